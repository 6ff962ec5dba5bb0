package study

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/problems"
)

func (r *restatement) narrowVariables(f *file) error {
	own := r.own.Variables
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
