package status

import (
	"fmt"
	"maps"
	"slices"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/work"
)

// The bounds on what is listed for people.
const mostVersions, mostDifferences = 8, 5

// A ModelVersion is one of the versions of a model whose results a run mixes.
type ModelVersion struct {
	Version     string `json:"version"`
	Evaluations int    `json:"evaluations"`
	// Differs names what is not as in the version before it.
	Differs []string `json:"differs"`
}

// readMix returns the versions behind the results, oldest first, or none if there is only one.
func readMix(r *store.Reader, run *record.Run) ([]ModelVersion, error) {
	mix := []ModelVersion{}
	if len(run.Versions) < 2 {
		return mix, nil
	}
	counts, err := r.ModelCounts()
	if err != nil {
		return nil, err
	}
	counts[record.UnknownModel] = counts[""]
	delete(counts, "")
	var previous work.ModelVersion
	for _, version := range run.Versions {
		if count := counts[version.ID]; count > 0 {
			mix = append(mix, ModelVersion{version.ID, count, append([]string{}, version.Differences(previous)...)})
			previous = version
		}
		delete(counts, version.ID)
	}
	delete(counts, record.UnknownModel)
	for _, id := range slices.Sorted(maps.Keys(counts)) { // beyond those whose parts are kept
		mix = append(mix, ModelVersion{id, counts[id], []string{}})
	}
	if len(mix) < 2 {
		return mix[:0], nil
	}
	return mix, nil
}

// DescribeMix words the mix as a finding, a line for each version, and a remedy for the run in dir.
// It returns nothing if there is no mix.
func (s *Status) DescribeMix(dir string) []string {
	if len(s.MixedModels) == 0 {
		return nil
	}
	lines := []string{fmt.Sprintf("The results mix %d versions of the model:", len(s.MixedModels))}
	for _, v := range s.MixedModels[:min(len(s.MixedModels), mostVersions)] {
		line := v.Version + ": " + human.Count(v.Evaluations, "evaluation")
		if len(v.Differs) > 0 {
			line += "; differs from the one before in " + human.FirstFew(v.Differs, mostDifferences)
		}
		lines = append(lines, human.Line(line))
	}
	if more := len(s.MixedModels) - mostVersions; more > 0 {
		lines = append(lines, "and "+human.Count(more, "more version"))
	}
	return append(lines, fmt.Sprintf("If that changes outcomes, redo a version, as with: manyfront retry %s --model %s",
		dir, human.ShellWord(s.MixedModels[0].Version)))
}
