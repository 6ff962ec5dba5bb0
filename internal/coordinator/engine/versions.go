package engine

import (
	"slices"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/work"
)

// maxVersions bounds the run's list, should a model rewrite its own files for every point.
const maxVersions = 100

// noteVersions adds to the run the versions of the model that it has not met, and logs a mix.
func (e *engine) noteVersions(event work.Event) {
	finished, _ := event.(work.Finished)
	for i := range finished.Results {
		result, known := &finished.Results[i], e.config.Run.Versions
		if result.Model == "" || len(known) >= maxVersions ||
			slices.ContainsFunc(known, func(v work.ModelVersion) bool { return v.ID == result.Model }) {
			continue
		}
		version := work.ModelVersion{ID: result.Model, Parts: result.ModelParts}
		e.config.Run.Versions = append(slices.Clip(known), version)
		e.batch.Run = new(e.config.Run)
		if len(known) > e.bygoneVersions {
			previous := known[len(known)-1]
			e.config.Logger.Warn("the run now mixes versions of the model; 'manyfront retry DIR --model VERSION' redoes one",
				zap.String("version", version.ID), zap.String("node", finished.Node),
				zap.String("earlier", previous.ID), zap.Strings("differs", version.Differences(previous)))
		}
	}
}
