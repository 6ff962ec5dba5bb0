package coordinator

import (
	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/coordinator/steering"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/text/human"
)

// Resume continues the run in the host's folder with the study that it holds,
// changed by the overrides.
func Resume(overrides []string, host Host) (*Coordinator, error) {
	return prepare(host, func(c *Coordinator) error {
		before, err := c.openEarlierRun()
		if err != nil {
			return err
		}
		if err := before.checkHoldsStudy(host.Dir); err != nil {
			return refusal(err)
		}
		followStudy(&before.run, host.Dir)
		source, mended := before.source()
		if source, err = source.With(overrides); err != nil {
			return refusal(err)
		}
		s, err := study.Parse(source)
		if err != nil {
			return refusal(err)
		}
		if mended {
			host.Logger.Info("the study file has changed since the model failed, so the new one is used", zap.String("study", source.Path))
		} else if before.studyEdited() {
			host.Logger.Warn("the study file has changed, but resume uses the text that the run holds; to use the file: manyfront run " +
				human.ShellWord(source.Path) + " --out " + human.ShellWord(host.Dir) + " --resume")
		}
		return c.takeOver(before, s, overrides)
	})
}

func (b *earlierRun) studyEdited() bool {
	present, err := study.Read(b.run.StudyPath, nil)
	return b.run.StudyPath != "" && err == nil && present.Text != b.run.StudyText
}

// StartOrResume is for a caller that gives the whole study each time, as a
// restarted job and a Go program do.
func StartOrResume(s *study.Study, host Host) (*Coordinator, error) {
	if store.CheckFree(host.Dir) == nil {
		return Start(s, host)
	}
	return prepare(host, func(c *Coordinator) error {
		before, err := c.openEarlierRun()
		if err != nil {
			return err
		}
		if s.Program != nil {
			return c.takeOver(before, s, nil)
		}
		if err := before.checkHoldsStudy(host.Dir); err != nil {
			return refusal(err)
		}
		if err := c.takeOver(before, s, nil); err != nil {
			return err
		}
		c.finished = before.completes(s.Source)
		return nil
	})
}

// takeOver continues an earlier run with the given study, which has those new overrides.
func (c *Coordinator) takeOver(before *earlierRun, s *study.Study, overrides []string) (err error) {
	steering.DropStops(c.host.Dir)
	if len(before.run.Limits) > 0 && s.Program == nil {
		before.run.Limits = steering.LastingLimits(&before.run, s, overrides)
		if s, err = steering.WithLimits(s.Source, before.run.Limits); err != nil {
			return refusal(err)
		}
		if len(before.run.Limits) > 0 {
			c.host.Logger.Info("the limits from 'manyfront set' still hold", zap.Strings("limits", before.run.Limits))
		}
	}
	if err := c.open(s); err != nil {
		return err
	}
	c.run = before.run
	if err := c.adoptStudy(); err != nil {
		return err
	}
	if err := before.checkContinues(c); err != nil {
		return refusal(err)
	}
	if err := before.compareStudies(c); err != nil {
		return refusal(err)
	}
	if c.rebuild = c.rebuild || before.changesAlgorithm(c); c.rebuild {
		c.host.Logger.Info("the algorithm's settings have changed, so it starts from the stored evaluations")
	}
	if s.Program == nil && !s.Ends() {
		// The first release allows this, so it cannot be refused as a new run is.
		c.host.Logger.Warn("the run has no limit left, and goes on until it is stopped; to give it one: manyfront set " +
			human.ShellWord(c.host.Dir) + " stop.evaluations=N")
	}
	return c.connect(before.knownNodes(c.host.Network.Requested()))
}
