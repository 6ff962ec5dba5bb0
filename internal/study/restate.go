package study

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/problems"
)

// Restates reports whether the study changes a problem that is described
// elsewhere: by a built-in problem, or by a plug-in.
func (s *Study) Restates() bool { return s.changes != nil }

// Restate returns such a problem with the study's changes. Entries go by name: a
// variable can be narrowed, an objective or a constraint given other limits, and
// anything but a variable added. Every error is an [*Error].
func (s *Study) Restate(own problems.Spec) (problems.Spec, error) {
	f := s.changes
	if f == nil {
		return own, s.CheckTarget(&own)
	}
	// Until the entries are in the problem, the paths of errors are the file's own.
	s.places = nil
	r := restatement{own: &own, spec: own, places: map[string]string{}}
	for _, step := range []func(*file) error{r.narrowVariables, r.restateObjectives, r.restateConstraints, r.restateOutputs, r.addFormulas, r.configure} {
		if err := step(f); err != nil {
			return own, s.Locate(err)
		}
	}
	s.places = r.places
	return r.spec, s.Locate(cmp.Or(checkFormulas(r.spec), s.CheckTarget(&r.spec)))
}

// A restatement makes spec out of own, whose lists it leaves as they are.
type restatement struct {
	own  *problems.Spec
	spec problems.Spec
	// places is as in Study.
	places map[string]string
	// promoted names the outputs that have become objectives or constraints.
	promoted []string
}

func (r *restatement) note(list string, inProblem, inStudy int) {
	r.places[fmt.Sprintf("%s.%d", list, inProblem)] = fmt.Sprintf("%s.%d", list, inStudy)
}

func (r *restatement) restateObjectives(f *file) error {
	r.spec.Objectives = slices.Clone(r.own.Objectives)
	for i, declared := range f.Objectives {
		path, place := fmt.Sprintf("objectives.%d", i), objectiveIndex(r.own.Objectives, declared.Name)
		unit, err := r.admit(path, declared.Name, declared.Formula, place >= 0)
		if err != nil {
			return err
		}
		if place < 0 {
			added := problems.Objective{Name: declared.Name, Formula: declared.Formula, Unit: unit}
			place, r.spec.Objectives = len(r.spec.Objectives), append(r.spec.Objectives, added)
		}
		o := &r.spec.Objectives[place]
		o.Min, o.Max, o.Unit = cmp.Or(declared.Min, o.Min), cmp.Or(declared.Max, o.Max), cmp.Or(declared.Unit, o.Unit)
		if declared.Goal != "" {
			o.Maximize = declared.objective().Maximize
		}
		r.note("objectives", place, i)
	}
	return nil
}

func (r *restatement) restateConstraints(f *file) error {
	r.spec.Constraints = slices.Clone(r.own.Constraints)
	for i, declared := range f.Constraints {
		path, place := fmt.Sprintf("constraints.%d", i), constraintIndex(r.own.Constraints, declared.Name)
		if objectiveIndex(r.own.Objectives, declared.Name) >= 0 {
			return options.Errorf(path+".name", "the problem has an objective %s; to limit it, give min or max under objectives", quote(declared.Name))
		}
		unit, err := r.admit(path, declared.Name, declared.Formula, place >= 0)
		if err != nil {
			return err
		}
		if place < 0 {
			added := problems.Constraint{Name: declared.Name, Formula: declared.Formula, Unit: unit}
			place, r.spec.Constraints = len(r.spec.Constraints), append(r.spec.Constraints, added)
		}
		c := &r.spec.Constraints[place]
		c.Min, c.Max, c.Unit = cmp.Or(declared.Min, c.Min), cmp.Or(declared.Max, c.Max), cmp.Or(declared.Unit, c.Unit)
		r.note("constraints", place, i)
	}
	return nil
}

// admit checks an objective or a constraint, which is either listed as such by the
// problem, or one of its outputs, or a formula. It returns the unit of an output.
func (r *restatement) admit(path, name, formula string, listed bool) (unit string, err error) {
	switch output := outputIndex(r.own.Outputs, name); {
	case formula != "" && (listed || output >= 0):
		return "", options.Errorf(path+".formula", "the problem computes %s itself; give the formula another name", quote(name))
	case listed:
		return "", nil
	case output >= 0:
		r.promoted = append(r.promoted, name)
		return r.own.Outputs[output].Unit, nil
	}
	if names := specs.OutputNames(r.own); formula == "" && !slices.Contains(names, name) {
		return "", options.Errorf(path+".name", "the problem declares no %s, so it needs a formula; %s", quote(name), human.Remedy(name, names))
	}
	return "", r.refuseTaken(path, name)
}

// refuseTaken blames a new entry for a name that the model answers under. Validation would blame the problem's.
func (r *restatement) refuseTaken(path, name string) error {
	var role string
	switch {
	case objectiveIndex(r.own.Objectives, name) >= 0:
		role = "an objective"
	case constraintIndex(r.own.Constraints, name) >= 0:
		role = "a constraint"
	case outputIndex(r.own.Outputs, name) >= 0:
		role = "an output"
	default:
		return nil
	}
	return options.Errorf(path+".name", "the problem has %s %s already; choose another name, and use that one in a formula", role, quote(name))
}

func (r *restatement) restateOutputs(f *file) error {
	r.spec.Outputs = slices.DeleteFunc(slices.Clone(r.own.Outputs), func(o problems.Output) bool { return slices.Contains(r.promoted, o.Name) })
	kept := len(r.spec.Outputs)
	for i, declared := range f.Outputs {
		if slices.Contains(r.promoted, declared.Name) {
			continue
		}
		place := outputIndex(r.spec.Outputs[:kept], declared.Name)
		if place < 0 {
			if err := r.refuseTaken(fmt.Sprintf("outputs.%d", i), declared.Name); err != nil {
				return err
			}
			place, r.spec.Outputs = len(r.spec.Outputs), append(r.spec.Outputs, problems.Output(declared))
		}
		r.spec.Outputs[place].Unit = cmp.Or(declared.Unit, r.spec.Outputs[place].Unit)
		r.note("outputs", place, i)
	}
	return nil
}

func (r *restatement) addFormulas(f *file) error {
	for i, declared := range f.Derived {
		if err := r.refuseTaken(fmt.Sprintf("derived.%d", i), declared.Name); err != nil {
			return err
		}
		r.note("derived", len(r.spec.Derived), i)
		r.spec.Derived = append(slices.Clip(r.spec.Derived), problems.Derived(declared))
	}
	for i := range f.Rules {
		r.note("rules", len(r.own.Rules)+i, i)
	}
	r.spec.Rules = slices.Concat(r.own.Rules, f.Rules)
	return nil
}

func (r *restatement) configure(f *file) (err error) {
	if f.Configuration != nil {
		r.spec.Configuration, err = f.configuration(r.spec.Variables)
	}
	return err
}

func objectiveIndex(list []problems.Objective, name string) int {
	return slices.IndexFunc(list, func(o problems.Objective) bool { return o.Name == name })
}

func constraintIndex(list []problems.Constraint, name string) int {
	return slices.IndexFunc(list, func(c problems.Constraint) bool { return c.Name == name })
}

func outputIndex(list []problems.Output, name string) int {
	return slices.IndexFunc(list, func(o problems.Output) bool { return o.Name == name })
}

func (f *file) saysOfProblem() bool {
	return len(f.Variables)+len(f.Derived)+len(f.Rules)+len(f.Outputs)+len(f.Objectives)+len(f.Constraints)+len(f.Configuration) > 0
}

func (s *Study) keepChanges(f *file) {
	if f.saysOfProblem() {
		s.changes = f
	}
}
