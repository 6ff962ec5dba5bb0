package engine

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/work"
)

// How long a stopping run waits for the algorithm's last state. Without it the
// run still resumes, from an earlier snapshot.
const lastStatePatience = 5 * time.Second

// beginStop hands out no more work. The first reason stands, unless an error follows.
func (e *engine) beginStop(reason record.Reason, failure error) {
	first := e.stop == ""
	if first || failure != nil && e.failure == nil {
		e.stop, e.failure = reason, failure
	}
	if !first {
		return
	}
	e.scheduler.Stop()
	e.searcher.inputs.Put(searchInput{stop: reason})
	if e.load.Running > 0 && reason != record.ReasonInterrupted {
		e.config.Logger.Info("stopping once the running evaluations have ended",
			zap.String("reason", string(reason)), zap.Int("running", e.load.Running))
	}
}

// conclude stores the last state and the reason for stopping.
func (e *engine) conclude() (record.Progress, error) {
	e.awaitSearcher()
	reason := e.stop
	if reason == "" || reason != record.ReasonError && reason != record.ReasonModel && e.reason == record.ReasonBudget {
		reason = e.reason // also when the last evaluations ended while the run was draining
	}
	if reason != record.ReasonError && reason != record.ReasonInterrupted && e.progress.OK == 0 && e.progress.Failed > 0 {
		reason = record.ReasonModel
	}
	if reason == record.ReasonModel && e.failure == nil {
		var lastError string
		lastError, e.progress.Suspect = e.scheduler.Trouble()
		e.progress.ModelStops++
		e.failure = modelFailure(e.progress.OK, lastError)
	}
	e.progress.Reason, e.progress.Detail = reason, Explain(e.config, reason)
	if e.progress.Detail == "" {
		e.progress.Detail = e.failure.Error()
	}
	e.scheduler.Disconnect()
	e.written = time.Time{}
	e.flush(e.clock.Now())
	if err := e.persister.close(); err != nil && e.failure == nil {
		e.progress.Reason, e.failure = record.ReasonError, err
	}
	return e.progress, e.failure
}

func (e *engine) awaitSearcher() {
	e.searcher.inputs.Put(searchInput{stop: e.stop, final: true})
	patience := time.NewTimer(lastStatePatience)
	defer patience.Stop()
	for !e.searched {
		select {
		case <-e.searcher.outputs.ready:
			e.takeSearchOutputs()
		case <-patience.C:
			return
		}
	}
}

func modelFailure(successes int, lastError string) error {
	if lastError != "" {
		lastError = ": " + lastError
	}
	if successes > 0 {
		return errors.New("the model has begun to fail on every point" + lastError)
	}
	if strings.Contains(lastError, work.ErrCannotStart.Error()) {
		return errors.New("the model failed on every point" + lastError)
	}
	return errors.New("the model failed on every point" + lastError + "\nIf it is sound, and only fails on most designs, " +
		"resume gets further without any mending. Raise stop.initial_failures to keep these failures and go on, as with --set stop.initial_failures=1000")
}

// Explain says in a sentence why a run has stopped. It is empty for a failure, which has its own words.
func Explain(config Config, reason record.Reason) string {
	switch reason {
	case record.ReasonBudget:
		if config.Run.Budget == 1 {
			return "the budget of 1 evaluation is used"
		}
		return fmt.Sprintf("the budget of %d evaluations is used", config.Run.Budget)
	case record.ReasonTime:
		return fmt.Sprintf("the time limit of %s is reached", config.Time)
	case record.ReasonStalled:
		return fmt.Sprintf("the front has not improved in %d evaluations", config.Stalled)
	case record.ReasonTarget:
		return "a design has reached the target"
	case record.ReasonExhausted:
		if len(config.Run.Spec.Rules) > 0 {
			return "no new design that meets the rules was found; the search for one is bounded, and can miss rare ones"
		}
		return "the space is exhausted: every possible point has been evaluated"
	case record.ReasonAlgorithm:
		return "the algorithm has finished"
	case record.ReasonInterrupted:
		return "the run was interrupted"
	default:
		return ""
	}
}
