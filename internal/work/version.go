package work

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"

	"github.com/manyfront/manyfront/problems"
)

// A ModelVersion is one state of all that decides a model's outcomes. It does not change.
type ModelVersion struct {
	// ID is short enough to type, and the same for the same parts on any machine.
	ID string `json:"id"`
	// Parts gives a digest or a short value for each thing that counts, such as "file model.py".
	Parts map[string]string `json:"parts"`
}

// NewModelVersion keeps the parts.
func NewModelVersion(parts map[string]string) ModelVersion {
	hash := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		fmt.Fprintf(hash, "%q%q", name, parts[name])
	}
	// The letter keeps a spreadsheet from reading 12e34567 as a number.
	return ModelVersion{ID: fmt.Sprintf("m%x", hash.Sum(nil))[:8], Parts: parts}
}

// VersionOf returns the version of a problem that is evaluated in this process.
func VersionOf(spec *problems.Spec) ModelVersion {
	parts := map[string]string{}
	maps.Copy(parts, spec.Identity)
	parts["problem name"] = spec.Name
	return NewModelVersion(parts)
}

// ReportVersion tells the worker which version of the model makes the attempt.
// A model that does not call it has the version of its Spec.
func (t *Task) ReportVersion(version ModelVersion) {
	if t.Version != nil {
		*t.Version = version
	}
}

// Differences names the parts that are not the same in both versions.
func (v ModelVersion) Differences(other ModelVersion) []string {
	all := maps.Clone(v.Parts)
	if all == nil || other.Parts == nil {
		return nil // a node did not say
	}
	maps.Copy(all, other.Parts)
	return slices.DeleteFunc(slices.Sorted(maps.Keys(all)), func(name string) bool { return v.Parts[name] == other.Parts[name] })
}
