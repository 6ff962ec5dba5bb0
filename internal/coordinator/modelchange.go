package coordinator

import (
	"fmt"
	"maps"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/work"
)

// noteModelChange says what differs, and how to redo the earlier work. Users mend
// their own models, and only they can tell whether that changes outcomes.
func (b *earlierRun) noteModelChange(c *Coordinator) {
	was, now := b.run.OwnVersion, c.run.OwnVersion
	earlier, changes := record.UnknownModel, differences(b.run.Spec, c.run.Spec)
	switch {
	case was != nil && now != nil && was.ID != now.ID:
		earlier, changes = was.ID, now.Differences(*was)
	case was != nil || maps.Equal(b.run.Spec.Identity, c.run.Spec.Identity):
		return
	case len(c.run.Versions) == 0:
		// The results of a release that kept no versions are now known to be of another.
		c.run.Versions = []work.ModelVersion{{ID: record.UnknownModel}}
	}
	logger, dir := c.host.Logger, human.ShellWord(c.host.Dir)
	logger.Warn("the model has changed since the run began; the stored outcomes are kept", zap.Strings("differences", changes))
	// A run that a broken model stopped tries its suspects again by itself.
	if failed := b.progress.Failed - len(b.progress.Suspect); failed > 0 {
		logger.Info(fmt.Sprintf("to give the changed model the %s, at no cost to the budget: manyfront retry %s", human.Count(failed, "failed point"), dir))
	}
	if b.progress.OK > 0 {
		logger.Info(fmt.Sprintf("if the change alters outcomes, redo the earlier ones: manyfront retry %s --model %s", dir, earlier))
	}
}
