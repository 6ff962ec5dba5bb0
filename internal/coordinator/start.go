package coordinator

import (
	"errors"
	"fmt"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/coordinator/engine"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/work"
)

// Start begins a run of the study in a folder that holds none. A study that is
// refused leaves no run behind.
func Start(s *study.Study, host Host) (*Coordinator, error) {
	return prepare(host, func(c *Coordinator) error { return c.start(s) })
}

func (c *Coordinator) start(s *study.Study) error {
	if err := c.open(s); errors.Is(err, work.ErrCannotStart) {
		return fmt.Errorf("%w\nNo run has begun. Once that is mended, repeat this command", err)
	} else if err != nil {
		return err
	}
	c.run = engine.NewRun()
	if err := c.adoptStudy(); err != nil {
		return err
	}
	first, err := c.warmStart()
	if err != nil {
		return err
	}
	if err := c.connect(nil); err != nil {
		return err
	}
	if c.store, err = store.Create(c.host.Dir, c.run, first); errors.Is(err, store.ErrExists) {
		return refusal(err)
	} else if err != nil {
		return fmt.Errorf("creating the run: %w", err)
	}
	return c.beginFiles(first)
}

// beginFiles gives the evaluations of a warm start the files that were collected for them.
func (c *Coordinator) beginFiles(first []record.Evaluation) error {
	if aside, err := c.files.SetAside(c.run.ID[:6]); err != nil {
		return fmt.Errorf("moving aside the files of an earlier run: %w", err)
	} else if aside != "" {
		c.host.Logger.Warn("the folder held collected files of an earlier run, which were renamed", zap.String("to", aside))
	}
	if err := c.files.Import(first); err != nil {
		c.host.Logger.Warn("not all the collected files of start_from could be copied", zap.Error(err))
	}
	return nil
}

// warmStart returns the evaluations that the study's start_from gives.
func (c *Coordinator) warmStart() ([]record.Evaluation, error) {
	start, err := loadWarmStart(c.study, c.run.Spec)
	if start == nil {
		return nil, err
	}
	for _, notice := range start.Notices {
		c.host.Logger.Warn(notice)
	}
	c.run.Seeded, c.run.Imported = len(start.Evaluations), start.Imported
	c.host.Logger.Info("warm start", zap.Int("known", c.run.Imported), zap.Int("to_evaluate", c.run.Seeded-c.run.Imported))
	return start.Evaluations, nil
}
