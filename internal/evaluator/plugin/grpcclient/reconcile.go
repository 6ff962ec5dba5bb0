package grpcclient

import (
	"fmt"
	"slices"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/formula/sheet"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

const remedy = "correct the study, or leave out variables, objectives and constraints"

// OwnSpec returns what the plug-in of a model that [Open] made takes and gives.
func OwnSpec(model work.Model) problems.Spec { return sheet.ModelSpec(*model.(*grpcModel).described) }

// reconcile returns the problem to optimise. A study that declares one must ask
// only for points that the plug-in takes, and for values that it gives.
func reconcile(declared, described problems.Spec) (problems.Spec, error) {
	if len(declared.Variables) == 0 {
		return described, nil
	}
	ours, theirs := sheet.ModelSpec(declared), sheet.ModelSpec(described)
	// A plug-in need not take the derived values.
	if count := len(theirs.Variables); count < len(declared.Variables) || count > len(ours.Variables) {
		return declared, options.Errorf("variables", "the study has %d variables and the plug-in %d; %s", len(ours.Variables), count, remedy)
	}
	for i, v := range theirs.Variables {
		if !takes(&v, &ours.Variables[i], i >= len(declared.Variables)) {
			values := fmt.Sprintf("%q", v.Values)
			if v.Kind != problems.Choice {
				lower, upper := v.Bounds()
				values = fmt.Sprintf("from %s to %s", v.Format(lower), v.Format(upper))
			}
			if v.Step != 0 || len(v.Catalog) > 0 {
				values += ", with only certain values"
			}
			return declared, options.Errorf(plugin.ItemKey("variables", i), "in this place the plug-in has the %s %q, %s; %s", v.Kind, v.Name, values, remedy)
		}
	}
	if names, split := specs.OutputNames(&theirs), len(theirs.Objectives); !gives(&theirs, &declared) {
		return declared, options.Errorf("objectives", "the plug-in has the objectives %q and the constraints %q; %s",
			names[:split], names[split:split+len(theirs.Constraints)], remedy)
	}
	declared.Name = described.Name
	if declared.Configuration == nil {
		declared.Configuration = described.Configuration
	}
	for _, rule := range described.Rules {
		if !slices.Contains(declared.Rules, rule) {
			declared.Rules = append(slices.Clip(declared.Rules), rule)
		}
	}
	return declared, nil
}

// takes reports whether the plug-in's variable can have every value of the study's.
func takes(theirs, ours *problems.Variable, derived bool) bool {
	if ours.Name != theirs.Name || ours.Kind != theirs.Kind || !slices.Equal(ours.Values, theirs.Values) {
		return false
	}
	if derived {
		return true
	}
	if theirs.Step == 0 && len(theirs.Catalog) == 0 {
		return ours.Min >= theirs.Min && ours.Max <= theirs.Max
	}
	refused := func(value float64) bool {
		_, err := theirs.Parse(theirs.Format(value))
		return err != nil
	}
	lower, upper := ours.Bounds()
	switch {
	case len(ours.Catalog) > 0:
		return !slices.ContainsFunc(ours.Catalog, refused)
	case lower == upper:
		return !refused(lower)
	}
	return ours.Step > 0 && theirs.Step > 0 && !slices.ContainsFunc([]float64{lower, lower + ours.Step, upper}, refused)
}

// gives reports whether the plug-in has the study's objectives and constraints: in their
// order, or if the study has formulas or outputs, under their names.
func gives(theirs, declared *problems.Spec) bool {
	ours := sheet.ModelSpec(*declared)
	wanted, given := specs.OutputNames(&ours)[:len(ours.Objectives)+len(ours.Constraints)], specs.OutputNames(theirs)
	if specs.Plain(declared) && specs.Plain(theirs) {
		return slices.Equal(wanted, given) && len(ours.Objectives) == len(theirs.Objectives)
	}
	return !slices.ContainsFunc(wanted, func(name string) bool { return !slices.Contains(given, name) })
}
