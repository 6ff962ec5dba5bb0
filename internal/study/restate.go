package study

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/study/options"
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
	r := restatement{spec: own, places: map[string]string{}}
	err := cmp.Or(r.narrowVariables(f), r.restateResults(f))
	if err != nil {
		return own, s.Locate(err)
	}
	added := f.additions()
	for i := range added.Derived {
		r.note("derived", len(own.Derived)+i, i)
	}
	for i := range added.Rules {
		r.note("rules", len(own.Rules)+i, i)
	}
	r.spec.Derived, r.spec.Rules = slices.Concat(own.Derived, added.Derived), slices.Concat(own.Rules, added.Rules)
	for i, output := range added.Outputs {
		if !slices.ContainsFunc(own.Outputs, func(o problems.Output) bool { return o.Name == output.Name }) {
			r.note("outputs", len(r.spec.Outputs), i)
			r.spec.Outputs = append(slices.Clip(r.spec.Outputs), output)
		}
	}
	// An output that has become an objective or a constraint is no longer listed as one.
	r.spec.Outputs = slices.DeleteFunc(slices.Clone(r.spec.Outputs), func(o problems.Output) bool {
		return slices.Contains(r.promoted, o.Name)
	})
	if f.Configuration != nil {
		r.spec.Configuration = f.Configuration
	}
	s.places = r.places
	return r.spec, s.Locate(cmp.Or(checkFormulas(r.spec), s.CheckTarget(&r.spec)))
}

type restatement struct {
	spec problems.Spec
	// places is as in Study.
	places   map[string]string
	promoted []string
}

func (r *restatement) note(list string, inProblem, inStudy int) {
	r.places[fmt.Sprintf("%s.%d", list, inProblem)] = fmt.Sprintf("%s.%d", list, inStudy)
}

func (r *restatement) narrowVariables(f *file) error {
	own := r.spec.Variables
	r.spec.Variables = slices.Clone(own)
	index := indexOf(own)
	for i, declared := range f.Variables {
		path := fmt.Sprintf("variables.%d", i)
		places, err := index.find(declared.Name)
		if err != nil {
			return options.Within(path+".name", err)
		}
		if slices.ContainsFunc(f.Variables[:i], func(v variable) bool { return v.Name == declared.Name }) {
			return options.Errorf(path+".name", "%s is listed twice; join the two entries", quote(declared.Name))
		}
		for _, place := range places {
			if err := declared.narrow(&r.spec.Variables[place]); err != nil {
				return options.Within(path, err)
			}
			r.note("variables", place, i)
		}
	}
	for i := range r.spec.Variables {
		v := &r.spec.Variables[i]
		v.When = slices.Clone(v.When)
		for j, when := range v.When {
			v.When[j] = recoded(when, &own[when.Variable], &r.spec.Variables[when.Variable])
		}
	}
	return nil
}

// narrow applies an entry to a variable of the model, which must be able to take all the values that are left.
func (v variable) narrow(target *problems.Variable) error {
	own := *target
	switch {
	case v.Type != "" && v.Type != own.Kind:
		return options.Errorf("type", "the problem's %s is of the type %s; remove this key", quote(v.Name), own.Kind)
	case v.When != nil:
		return options.Errorf("when", "the problem says when %s matters; remove this key, and use a rule to keep designs out", quote(v.Name))
	case v.Count != 0:
		return options.Errorf("count", "the problem says how many variables it has; remove this key")
	case own.Kind == problems.Boolean && (v.Min != nil || v.Max != nil):
		return options.Errorf("", "%s is a boolean; pin it with values: [false] or values: [true]", quote(v.Name))
	}
	v.Type, v.Values = own.Kind, slices.Clone(v.Values)
	for i, text := range v.Values {
		value, err := own.Parse(text)
		if err != nil {
			return options.Within(fmt.Sprintf("values.%d", i), err)
		}
		v.Values[i] = own.Format(value)
	}
	if own.Kind == problems.Boolean && len(v.Values) > 0 {
		if len(slices.Compact(v.Values)) == 1 {
			value, _ := own.Parse(v.Values[0]) // it has been parsed above
			target.Catalog = []float64{value}
		}
		v.Values = nil
	}
	if err := cmp.Or(v.refuseForeignKeys(), v.applyTo(target)); err != nil || !isNumeric(own.Kind) {
		return err
	}
	if (own.Step != 0 || own.Catalog != nil) && v.Values == nil && (v.Min != nil || v.Max != nil || v.Step != nil) {
		return options.Errorf("", "the problem's %s takes only certain values; list those that you want under values", quote(v.Name))
	}
	for i, bound := range []float64{target.Min, target.Max} {
		if lower, upper := own.Bounds(); (bound < lower || bound > upper) && target.Catalog == nil {
			return options.Errorf([]string{"min", "max"}[i], "the problem takes %s only from %g to %g; stay within that", quote(v.Name), lower, upper)
		}
	}
	return nil
}

// recoded restates a condition for a variable that has lost some of its values.
func recoded(when problems.Condition, was, now *problems.Variable) problems.Condition {
	if len(when.Values) == 0 && isNumeric(was.Kind) {
		return when
	}
	accepted := when.Values
	if !isNumeric(was.Kind) {
		accepted = nil
		for code, last := was.Bounds(); code <= last; code++ {
			accepted = append(accepted, code)
		}
	}
	result := problems.Condition{Variable: when.Variable}
	for _, value := range accepted {
		if code, err := now.Parse(was.Format(value)); err == nil && when.Holds(value) {
			result.Values = append(result.Values, code)
		}
	}
	if _, upper := now.Bounds(); result.Values == nil {
		result.Min = new(upper + max(1, upper, -upper)) // it never holds
	}
	return result
}

func (r *restatement) restateResults(f *file) error {
	own := r.spec
	r.spec.Objectives, r.spec.Constraints = slices.Clone(own.Objectives), slices.Clone(own.Constraints)
	var known []string
	for _, o := range own.Objectives {
		known = append(known, o.Name)
	}
	for _, c := range own.Constraints {
		known = append(known, c.Name)
	}
	// admit checks an entry that the problem lacks. Without a formula it must be an output of the model.
	admit := func(path, name, formula string) error {
		listed := slices.ContainsFunc(own.Outputs, func(o problems.Output) bool { return o.Name == name })
		if listed {
			r.promoted = append(r.promoted, name)
		} else if formula == "" && !slices.Contains(known, name) {
			names := slices.Clone(known)
			for _, o := range own.Outputs {
				names = append(names, o.Name)
			}
			return options.Errorf(path+".name", "the problem declares no %s, so it needs a formula; %s", quote(name), human.Remedy(name, names))
		}
		return nil
	}
	for i, declared := range f.Objectives {
		path, place := fmt.Sprintf("objectives.%d", i), slices.Index(known[:len(own.Objectives)], declared.Name)
		if place < 0 {
			if err := admit(path, declared.Name, declared.Formula); err != nil {
				return err
			}
			place, r.spec.Objectives = len(r.spec.Objectives), append(r.spec.Objectives, declared.objective())
		} else if declared.Formula != "" {
			return options.Errorf(path+".formula", ownValue, quote(declared.Name))
		}
		o := &r.spec.Objectives[place]
		o.Min, o.Max, o.Unit = cmp.Or(declared.Min, o.Min), cmp.Or(declared.Max, o.Max), cmp.Or(declared.Unit, o.Unit)
		if declared.Goal != "" {
			o.Maximize = strings.HasPrefix(declared.Goal, "max")
		}
		r.note("objectives", place, i)
	}
	for i, declared := range f.Constraints {
		path, place := fmt.Sprintf("constraints.%d", i), slices.Index(known[len(own.Objectives):], declared.Name)
		if place < 0 {
			if err := admit(path, declared.Name, declared.Formula); err != nil {
				return err
			}
			place, r.spec.Constraints = len(r.spec.Constraints), append(r.spec.Constraints, problems.Constraint(declared))
		} else if declared.Formula != "" {
			return options.Errorf(path+".formula", ownValue, quote(declared.Name))
		}
		c := &r.spec.Constraints[place]
		c.Min, c.Max, c.Unit = cmp.Or(declared.Min, c.Min), cmp.Or(declared.Max, c.Max), cmp.Or(declared.Unit, c.Unit)
		r.note("constraints", place, i)
	}
	return nil
}

const ownValue = "the problem computes %s itself; give the formula another name"

func (f *file) saysOfProblem() bool {
	return len(f.Variables)+len(f.Derived)+len(f.Rules)+len(f.Outputs)+len(f.Objectives)+len(f.Constraints)+len(f.Configuration) > 0
}

func (s *Study) keepChanges(f *file) {
	if f.saysOfProblem() {
		s.changes = f
	}
}
