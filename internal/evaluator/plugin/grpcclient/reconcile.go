package grpcclient

import (
	"fmt"
	"slices"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/problems"
)

// reconcile returns the problem to optimise. A study that declares one must ask
// only for points that the plug-in takes, and read its outputs in their order.
func reconcile(declared, described problems.Spec) (problems.Spec, error) {
	if len(declared.Variables) == 0 {
		return described, nil
	}
	const remedy = "correct the study, or leave out variables, objectives and constraints"
	if len(declared.Variables) != len(described.Variables) {
		return declared, options.Errorf("variables", "the study has %d variables and the plug-in %d; %s", len(declared.Variables), len(described.Variables), remedy)
	}
	for i, ours := range declared.Variables {
		theirs := described.Variables[i]
		if ours.Name != theirs.Name || ours.Kind != theirs.Kind || !slices.Equal(ours.Values, theirs.Values) || ours.Min < theirs.Min || ours.Max > theirs.Max {
			takes := fmt.Sprintf("%q", theirs.Values)
			if theirs.Kind != problems.Choice {
				lower, upper := theirs.Bounds()
				takes = fmt.Sprintf("from %s to %s", theirs.Format(lower), theirs.Format(upper))
			}
			return declared, options.Errorf(plugin.ItemKey("variables", i), "in this place the plug-in has the %s %q, %s; %s", theirs.Kind, theirs.Name, takes, remedy)
		}
	}
	if names, split := specs.OutputNames(&described), len(described.Objectives); !slices.Equal(specs.OutputNames(&declared), names) || len(declared.Objectives) != split {
		return declared, options.Errorf("objectives", "the plug-in has the objectives %q and the constraints %q; %s", names[:split], names[split:], remedy)
	}
	declared.Name = described.Name
	if declared.Configuration == nil {
		declared.Configuration = described.Configuration
	}
	return declared, nil
}
