package coordinator

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/coordinator/engine"
	"github.com/manyfront/manyfront/internal/coordinator/steering"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/report"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/text/human"
)

const (
	answerPoll = 20 * time.Millisecond
	// A command that waits looks this often whether the run still has a coordinator.
	holderPoll = 500 * time.Millisecond
	// answerPatience outlasts the time for which a killed coordinator on another host seems alive.
	answerPatience = 2 * time.Minute
)

// Steer leaves a request in the run's folder and returns its answer. While the run has
// no coordinator, it applies the waiting requests itself.
func Steer(ctx context.Context, dir string, request *steering.Request, logger *zap.Logger) (*steering.Answer, error) {
	var looked time.Time
	for began := time.Now(); time.Since(began) < answerPatience; {
		live := true
		var err error
		if time.Since(looked) >= holderPoll {
			if live, err = isLive(dir); err != nil {
				return nil, err
			}
			looked = time.Now()
		}
		answer, err := request.Post(dir)
		if answer == nil && err == nil && !live {
			if err = steerStopped(dir, logger); err == nil || errors.Is(err, store.ErrLocked) {
				answer, err = request.Post(dir)
			} else {
				request.Withdraw(dir)
			}
		}
		if answer != nil {
			err = answer.Err()
		}
		if answer != nil || err != nil {
			return answer, asRefusal(err)
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(answerPoll):
		}
	}
	return nil, fmt.Errorf("the coordinator of %s does not answer: it may be suspended, still starting, or of an older release. "+
		"The request waits in the folder, as %s, and 'manyfront status' shows it once it is applied; delete that file to withdraw it", dir, request.FileName())
}

func asRefusal(err error) error {
	if _, refused := errors.AsType[steering.Refusal](err); refused {
		return refusal(err)
	}
	return err
}

func openRun(dir string) (*store.Reader, error) {
	reader, err := store.Open(dir)
	if errors.Is(err, store.ErrNoRun) {
		return nil, refusal(err)
	}
	return reader, err
}

func isLive(dir string) (bool, error) {
	reader, err := openRun(dir)
	if err != nil {
		return false, err
	}
	return reader.Live(), reader.Close()
}

// hold takes a run that has no coordinator, without opening its model. The run of a Go
// program has no study.
func hold(dir string, logger *zap.Logger) (*Coordinator, error) {
	return prepare(Host{Dir: dir, Logger: logger}, func(c *Coordinator) error {
		before, err := c.openEarlierRun()
		if err != nil {
			return err
		}
		c.run = before.run
		if source, holdsStudy := steering.SourceOf(&c.run); holdsStudy {
			c.study, err = steering.WithLimits(source, c.run.Limits)
		}
		return err
	})
}

func steerStopped(dir string, logger *zap.Logger) error {
	c, err := hold(dir, logger)
	if err != nil {
		return err
	}
	outdated, err := c.serveStopped()
	if err = errors.Join(err, c.Close()); outdated {
		c.refreshPages()
	}
	return err
}

// serveStopped applies the waiting requests, and reports whether evaluations have changed.
func (c *Coordinator) serveStopped() (changed bool, err error) {
	err = steering.Serve(c.host.Dir, c.run.Requests, false, func(request *steering.Request) (*steering.Change, error) {
		run, limited := c.run, c.study
		change, err := c.applyStopped(request)
		if err != nil {
			c.run, c.study = run, limited
		}
		changed = changed || err == nil && len(change.Evaluations) > 0
		return change, err
	})
	return changed, err
}

func (c *Coordinator) applyStopped(request *steering.Request) (*steering.Change, error) {
	if request.Command == steering.Stop {
		request.Result = "the run is not running, so there is nothing to stop"
		return &steering.Change{Request: request.Request}, nil
	}
	progress, err := c.store.Progress()
	if err != nil {
		return nil, err
	}
	change, err := steering.NewChange(c.store, c.run, progress)
	if err == nil {
		err = change.Plan(request)
	}
	if err != nil || change.Empty() {
		return change, err
	}
	if c.run = *change.Run; change.Study != nil {
		c.study = change.Study
	}
	if c.run.Manual {
		return change, c.settleManual(&change.Batch)
	}
	if unfinish(change); change.Progress.Pending > 0 || change.Progress.Reason == record.ReasonInterrupted {
		change.Next = "manyfront resume " + human.ShellWord(c.host.Dir)
	}
	if change.DropSnapshot && c.study != nil {
		// Designs that a bad result had pushed out of the archive come back.
		found, err := engine.Recover(c.engineConfig(Control{}), &change.Batch)
		if err == nil {
			err = engine.Checkpoint(found, &change.Batch)
		}
		if err != nil {
			return nil, err
		}
	}
	return change, c.store.Commit(&change.Batch)
}

// unfinish makes a finished run resumable, if the change leaves it something to do.
func unfinish(change *steering.Change) {
	progress, idle := change.Progress, change.Progress.Pending == 0 && change.Study == nil
	switch progress.Reason {
	case "", record.ReasonInterrupted, record.ReasonModel, record.ReasonError, record.ReasonManual:
		return
	case record.ReasonBudget, record.ReasonExhausted, record.ReasonAlgorithm:
		if idle {
			return
		}
	case record.ReasonTime:
		if change.Study == nil && change.Request.Command == steering.Discard {
			return
		}
		if change.Study == nil {
			progress.TimeBase = progress.Seconds // as for any resume after this stop
		}
	}
	progress.Reason, progress.Detail = record.ReasonInterrupted, "it had finished before 'manyfront "+change.Request.Command+"'"
}

// refreshPages keeps what the folder says of the result from contradicting the evaluations.
func (c *Coordinator) refreshPages() {
	c.removeAppendix()
	if !isGone(report.Path(c.host.Dir)) {
		c.ReportFailures(io.Discard)
	}
}
