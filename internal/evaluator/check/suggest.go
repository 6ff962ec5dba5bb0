package check

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/executable"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// suggest lists what is allowed but probably not meant. repeat is a second result of good[0], or nil.
func suggest(s *study.Study, spec *problems.Spec, good []trial, repeat *work.Result) []string {
	var notes []string
	if !s.Stop.IsSet() {
		notes = append(notes, "There is no limit on the run. Add one, such as stop: {evaluations: 1000}, or give --evaluations.")
	}
	if s.Builtin != "" {
		return notes
	}
	if s.Evaluator.Timeout == 0 && len(good) > 0 {
		notes = append(notes, fmt.Sprintf("There is no timeout, so a point that hangs holds its slot for ever. Set evaluator.timeout, perhaps to %.0fm.",
			math.Ceil(10*slowest(good).Minutes())))
	}
	notes = slices.Concat(notes, suggestScales(spec), suggestOrder(s, spec), suggestLimits(s, spec, good), suggestOutputs(spec, good))
	if repeat != nil && repeat.Failed() {
		notes = append(notes, "A point that worked failed when it was repeated. Keep evaluator.retries above 0.")
	} else if repeat != nil && !s.Noisy && !sameResults(repeat.Outcome, good[0].Outcome) {
		notes = append(notes, "A repeated point gave another outcome. Seed the model, or set noisy: true if it is meant to vary.")
	}
	if seconds := slowest(good).Seconds(); s.Evaluator.Protocol == plugin.JSON && len(good) > 0 && seconds*float64(s.Stop.Evaluations) > 600 && seconds < 2 {
		notes = append(notes, fmt.Sprintf("An evaluation takes %s. If most of that is starting the program, the protocols grpc and lines start it only once.",
			human.Duration(seconds)))
	}
	return notes
}

// sameResults leaves out the outputs, which may hold a timing or the like. NaN equals NaN.
func sameResults(a, b problems.Outcome) bool {
	return slices.Compare(a.Objectives, b.Objectives) == 0 && slices.Compare(a.Constraints, b.Constraints) == 0
}

// Warn prints what is valid, but would probably waste a run.
func (c *Checker) Warn(spec *problems.Spec) {
	var numeric []string
	for _, v := range spec.Variables {
		if len(v.Values) > 1 && !v.Ordered && !slices.ContainsFunc(v.Values, func(text string) bool {
			value, err := strconv.ParseFloat(text, 64)
			return err != nil || math.IsNaN(value)
		}) {
			numeric = append(numeric, v.Name)
		}
	}
	for _, warning := range slices.Concat(specs.Warnings(spec), aboutNames(numeric,
		"the values of the choice %s are all numbers, but a choice is searched in no order and sent as text; "+
			"if they are sizes, set type: real (or integer) and keep values")) {
		c.printf("Warning: %s.\n", warning)
	}
}

func suggestScales(spec *problems.Spec) []string {
	var wide []string
	for _, v := range spec.Variables {
		if v.Kind == problems.Real && !v.Log && v.Catalog == nil && v.Min > 0 && v.Max >= 1000*v.Min {
			wide = append(wide, v.Name)
		}
	}
	return aboutNames(wide, "The bounds of %s span three orders of magnitude or more. If small values matter, set scale: log.")
}

// suggestOrder names the first place at which a Dakota parameters file departs from the study.
func suggestOrder(s *study.Study, spec *problems.Spec) []string {
	if s.Evaluator.Protocol != plugin.Dakota || s.Evaluator.VariableOrder != "" {
		return nil
	}
	for place, index := range executable.DakotaOrder(spec.Variables, &s.Evaluator) {
		if place != index {
			return []string{fmt.Sprintf("The parameters file goes by type, so its variable %d is %q, where the study has %q. "+
				"If the driver reads by position, list the variables as Dakota wrote them and set evaluator.variable_order: study.",
				place+1, spec.Variables[index].Name, spec.Variables[place].Name)}
		}
	}
	return nil
}

// suggestLimits doubts min: 0, max: 0 for a constraint that never was 0.
func suggestLimits(s *study.Study, spec *problems.Spec, good []trial) []string {
	var names []string
	for i, c := range spec.Constraints {
		if s.Evaluator.Protocol == plugin.Lines && len(good) > 1 && c.Min != nil && c.Max != nil && *c.Min == 0 && *c.Max == 0 &&
			!slices.ContainsFunc(good, func(t trial) bool { return t.Outcome.Constraints[i] == 0 }) {
			names = append(names, c.Name)
		}
	}
	return aboutNames(names, "The value of %s was never 0. min: 0, max: 0 suits a model that reports a violation; "+
		"if it reports the quantity itself, give that quantity's limits.")
}

func suggestOutputs(spec *problems.Spec, good []trial) []string {
	if len(good) < 2 {
		return nil
	}
	always := func(holds func(*problems.Outcome) bool) bool {
		return !slices.ContainsFunc(good, func(t trial) bool { return !holds(&t.Outcome) })
	}
	var constant, copies, violated []string
	for i, objective := range spec.Objectives {
		if always(func(o *problems.Outcome) bool { return o.Objectives[i] == good[0].Outcome.Objectives[i] }) {
			constant = append(constant, objective.Name)
		} else if always(func(o *problems.Outcome) bool { return slices.Contains(o.Objectives[:i], o.Objectives[i]) }) {
			copies = append(copies, objective.Name)
		}
	}
	for i, constraint := range spec.Constraints {
		if always(func(o *problems.Outcome) bool { return constraint.Excess(o.Constraints[i]) > 0 }) {
			violated = append(violated, constraint.Name)
		}
	}
	return slices.Concat(
		aboutNames(constant, "The value of %s never changed. Check that the variables reach the model, and that the right number is read."),
		aboutNames(copies, "The value of %s always equalled an earlier objective's. Check that the right number is read."),
		aboutNames(violated, "No point satisfied %s. That may be chance; check its sign, unit and limits."))
}

// aboutNames words one note about all the names, if there are any.
func aboutNames(names []string, format string) []string {
	switch len(names) {
	case 0:
		return nil
	case 1:
		return []string{fmt.Sprintf(format, fmt.Sprintf("%q", names[0]))}
	default:
		return []string{fmt.Sprintf(format, fmt.Sprintf("%q and %s", names[0], human.Count(len(names)-1, "other")))}
	}
}
