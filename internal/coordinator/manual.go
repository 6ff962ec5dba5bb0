package coordinator

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/coordinator/engine"
	"github.com/manyfront/manyfront/internal/coordinator/manual"
	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/status"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/run/summary"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/problems"
)

// Asked is some pending designs of a manual run.
type Asked struct {
	Spec    problems.Spec
	Designs []record.Evaluation
}

// Ask hands out up to count designs of the manual run in dir. They are stored first, so
// [ListPending] finds them whatever becomes of the caller.
func Ask(ctx context.Context, dir string, count int, logger *zap.Logger) (*Asked, error) {
	if count < 1 || count > manual.MaxCount {
		return nil, refusal(fmt.Errorf("--count is %d; give from 1 to %d", count, manual.MaxCount))
	}
	asked := &Asked{}
	return asked, withManual(ctx, dir, logger, func(c *Coordinator, batch *record.Batch) error {
		found, err := engine.Recover(c.engineConfig(Control{}), batch)
		if err == nil {
			err = engine.Guarded(func() error { return manual.Ask(c.store, found, count, batch) })
		}
		if err == nil {
			err = c.commitManual(found, batch)
		}
		if err != nil {
			return err
		}
		asked.Spec, asked.Designs = c.run.Spec, batch.Evaluations
		if len(asked.Designs) < count {
			why := "the algorithm needs the outcome of a pending design first"
			if found.Closed() != "" {
				why = engine.Explain(c.engineConfig(Control{}), found.Closed())
			}
			logger.Info(fmt.Sprintf("%d of %s: %s", len(asked.Designs), human.Count(count, "design"), why), zap.Int("pending", batch.Progress.Pending))
		}
		return nil
	})
}

// ListPending returns the designs that [Ask] has handed out, and whose outcomes are still to come.
func ListPending(dir string) (*Asked, error) {
	reader, err := openManual(dir)
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	run, err := reader.Run()
	if err != nil {
		return nil, err
	}
	out, _, err := manual.Pending(reader)
	return &Asked{Spec: run.Spec, Designs: out}, err
}

// Tell gives the manual run in dir the outcomes in a file: all of them, or none.
func Tell(ctx context.Context, dir string, file *DesignFile, logger *zap.Logger) (told *manual.Told, err error) {
	err = withManual(ctx, dir, logger, func(c *Coordinator, batch *record.Batch) error {
		rows, err := file.read(&c.run.Spec, c.store, logger)
		if err != nil {
			return err
		}
		if told, err = manual.Tell(c.store, file.Name(), rows, time.Now(), batch); err != nil {
			return asRefusal(err)
		}
		if len(batch.Evaluations) > 0 {
			err = c.settleManual(batch)
		}
		told.Pending, told.Finished = batch.Progress.Pending, batch.Progress.Reason != record.ReasonManual
		return err
	})
	return told, err
}

func openManual(dir string) (*store.Reader, error) {
	reader, err := openRun(dir)
	if err != nil {
		return nil, err
	}
	run, err := reader.Run()
	if err == nil && !run.Manual {
		err = refusal(fmt.Errorf("%s is not a manual run; ask and tell need a study with evaluator: {protocol: manual}. "+
			"To give this run designs or outcomes, use 'manyfront add'", dir))
	}
	if err != nil {
		return nil, errors.Join(err, reader.Close())
	}
	return reader, nil
}

// withManual waits for its turn at the run, and lends it with a batch that holds its settings and totals.
func withManual(ctx context.Context, dir string, logger *zap.Logger, use func(*Coordinator, *record.Batch) error) error {
	reader, err := openManual(dir)
	if err != nil {
		return err
	}
	if err := reader.Close(); err != nil {
		return err
	}
	c, err := hold(dir, logger)
	for began := time.Now(); errors.Is(err, store.ErrLocked) && time.Since(began) < answerPatience && ctx.Err() == nil; {
		time.Sleep(answerPoll)
		c, err = hold(dir, logger)
	}
	if err != nil {
		return err
	}
	_, err = c.serveStopped()
	if err == nil {
		err = c.useManual(use)
	}
	return errors.Join(err, c.Close())
}

func (c *Coordinator) useManual(use func(*Coordinator, *record.Batch) error) error {
	progress, err := c.store.Progress()
	if err != nil {
		return err
	}
	return use(c, &record.Batch{Run: &c.run, Progress: &progress})
}

// beginManual is all that run and resume do with a manual study: they store its settings.
func (c *Coordinator) beginManual() (final record.Progress, err error) {
	err = c.useManual(func(c *Coordinator, batch *record.Batch) error {
		batch.DropSnapshot = c.rebuild
		err := c.settleManual(batch)
		final = *batch.Progress
		return err
	})
	return final, err
}

// settleManual commits a batch, with the search and the run's state as it leaves them.
func (c *Coordinator) settleManual(batch *record.Batch) error {
	found, err := engine.Recover(c.engineConfig(Control{}), batch)
	if err != nil {
		return err
	}
	return c.commitManual(found, batch)
}

func (c *Coordinator) commitManual(found *search.Search, batch *record.Batch) error {
	if err := engine.Checkpoint(found, batch); err != nil {
		return err
	}
	progress := batch.Progress
	progress.Updated, progress.Reason, progress.Detail = time.Now(), record.ReasonManual, "no design is pending"
	if reason := found.Ended(); reason != "" {
		progress.Reason, progress.Detail = reason, engine.Explain(c.engineConfig(Control{}), reason)
	} else if progress.Pending > 0 {
		progress.Detail = "for the outcomes of " + human.Count(progress.Pending, "design")
	}
	return c.store.Commit(batch)
}

// writeStatus stands in for a manual run's summary and report, which the next tell would outdate.
func (c *Coordinator) writeStatus(out io.Writer) error {
	reader, err := store.Open(c.host.Dir)
	if err != nil {
		return err
	}
	defer reader.Close()
	state, err := status.Read(reader)
	if err != nil {
		return err
	}
	return summary.WriteStatus(out, state)
}
