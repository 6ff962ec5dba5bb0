package engine

import (
	"time"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/coordinator/scheduler"
)

const (
	// A shorter suspension cannot have made a node hang up.
	longSuspension = 3 * time.Second
	// A model that keeps saying "not now" is logged this often.
	notNowLogPeriod = 5 * time.Minute
)

// now returns the time on the run's own clock, which leaves out suspensions.
func (e *engine) now() time.Time {
	now := e.clock.Now()
	if slept := e.clock.Suspended() - e.slept; slept >= longSuspension {
		e.scheduler.Woke(now)
		e.config.Logger.Info("the coordinator was held up, and that time does not count", zap.Duration("for", slept.Round(time.Second)))
	}
	e.slept = e.clock.Suspended()
	return now
}

// noteWaiting says in the log and the store what the run waits for, and keeps the
// wait for nodes off its time limit.
func (e *engine) noteWaiting() {
	if e.load.Connected == 0 {
		e.progress.TimeBase += e.progress.Seconds - e.ticked
	}
	e.ticked = e.progress.Seconds
	detail := ""
	if e.stop == "" {
		detail = waitsFor(&e.load)
	}
	logger := e.config.Logger
	if e.load.NotNow != "" && time.Since(e.saidNotNow) >= notNowLogPeriod {
		e.saidNotNow = time.Now()
		logger.Info("the model says not now, so points wait at no cost", zap.String("cause", e.load.NotNow))
	}
	if inOutage := e.load.Outage != ""; inOutage && !e.inOutage && e.stop == "" {
		e.inOutage = true
		logger.Warn("the model fails on every worker, so the run waits for it to work again, at no cost to the budget", zap.String("cause", e.load.Outage))
	} else if e.inOutage && e.load.Nodes > 0 {
		e.inOutage = false
		logger.Info("the run goes on")
	}
	if detail != e.progress.Detail {
		e.progress.Detail, e.written = detail, time.Time{}
		if detail == waitingForNode {
			logger.Info(detail)
		}
	}
}

const waitingForNode = "waiting for a node that can evaluate points"

func waitsFor(load *scheduler.Load) string {
	switch {
	case load.Outage != "":
		return "waiting for the model to work again: " + load.Outage
	case load.Nodes == 0:
		return waitingForNode
	case load.NotNow != "" && load.Running == 0:
		return "waiting because the model says not now: " + load.NotNow
	}
	return ""
}
