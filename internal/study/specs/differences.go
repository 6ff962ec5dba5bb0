package specs

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/problems"
)

const (
	maxDifferences = 8
	maxShownRunes  = 160
)

// Differences lists what would make two problems give different outcomes, calling
// them nameA and nameB. It is empty if there is nothing, and is cut short if long.
// Spec.Configuration only steers the search and units are only labels, so neither is compared.
func Differences(a, b problems.Spec, nameA, nameB string) []string {
	c := comparison{nameA: nameA, nameB: nameB}
	c.compare("the problem", quoted(a.Name), quoted(b.Name))
	keys := slices.AppendSeq(slices.Collect(maps.Keys(a.Identity)), maps.Keys(b.Identity))
	slices.Sort(keys)
	for _, key := range slices.Compact(keys) {
		c.compare(quoted(key), quoted(a.Identity[key]), quoted(b.Identity[key]))
	}
	compareLists(&c, "variable", a.Variables, b.Variables, describeVariable)
	compareLists(&c, "objective", a.Objectives, b.Objectives, describeObjective)
	compareLists(&c, "constraint", a.Constraints, b.Constraints, describeConstraint)
	compareLists(&c, "derived value", a.Derived, b.Derived, func(d problems.Derived) string { return quoted(d.Name) + formula(d.Formula) })
	compareLists(&c, "rule", a.Rules, b.Rules, func(rule string) string { return quoted(strings.Join(strings.Fields(rule), " ")) })
	// A problem may gain outputs from one release to the next, which changes no outcome.
	if len(a.Outputs) > 0 && len(b.Outputs) > 0 {
		compareLists(&c, "output", a.Outputs, b.Outputs, func(o problems.Output) string { return quoted(o.Name) })
	}
	if more := len(c.found) - maxDifferences; more > 0 {
		return append(c.found[:maxDifferences], fmt.Sprintf("and %d more", more))
	}
	return c.found
}

type comparison struct {
	nameA, nameB string
	found        []string
}

func (c *comparison) compare(subject, a, b string) {
	if a != b {
		c.found = append(c.found,
			fmt.Sprintf("%s is %s for %s but %s for %s", shortened(subject), shortened(a), c.nameA, shortened(b), c.nameB))
	}
}

func compareLists[T any](c *comparison, role string, a, b []T, describe func(T) string) {
	c.compare("the number of "+role+"s", fmt.Sprint(len(a)), fmt.Sprint(len(b)))
	for i := range min(len(a), len(b)) {
		c.compare(fmt.Sprintf("%s %d", role, i+1), describe(a[i]), describe(b[i]))
	}
}

func describeVariable(v problems.Variable) string {
	text := string(v.Kind)
	switch v.Kind {
	case problems.Choice:
		text += fmt.Sprintf(" of %q", v.Values)
		if v.Ordered {
			text += ", ordered"
		}
	case problems.Boolean:
		if len(v.Catalog) > 0 {
			text += " pinned to " + v.Format(v.Catalog[0])
		}
	case problems.Real, problems.Integer:
		if len(v.Catalog) > 0 {
			text += fmt.Sprintf(" of %v", v.Catalog)
			break
		}
		text += limits(&v.Min, &v.Max)
		if v.Step != 0 {
			text += fmt.Sprintf(" in steps of %g", v.Step)
		}
		if v.Log {
			text += ", log scale"
		}
	}
	if v.Array != "" {
		text += ", in an array"
	}
	for _, c := range v.When {
		text += fmt.Sprintf(", when variable %d is", c.Variable+1)
		if len(c.Values) > 0 {
			text += fmt.Sprintf(" one of %v", c.Values)
		}
		text += limits(c.Min, c.Max)
	}
	return fmt.Sprintf("%q (%s)", v.Name, text)
}

func describeObjective(o problems.Objective) string {
	goal := "minimize"
	if o.Maximize {
		goal = "maximize"
	}
	return fmt.Sprintf("%q (%s%s)%s", o.Name, goal, limits(o.Min, o.Max), formula(o.Formula))
}

func describeConstraint(c problems.Constraint) string {
	return fmt.Sprintf("%q (%s)%s", c.Name, strings.TrimSpace(limits(c.Min, c.Max)), formula(c.Formula))
}

func formula(text string) string {
	if text == "" {
		return ""
	}
	return " = " + strings.Join(strings.Fields(text), " ")
}

// limits adds zero to each so that -0, which JSON may drop, reads as 0.
func limits(least, most *float64) string {
	text := ""
	if least != nil {
		text += fmt.Sprintf(" from %g", *least+0)
	}
	if most != nil {
		text += fmt.Sprintf(" up to %g", *most+0)
	}
	return text
}

func quoted(value string) string {
	if value == "" {
		return "not set"
	}
	return fmt.Sprintf("%q", value)
}

func shortened(text string) string {
	if short := fmt.Sprintf("%.*s", maxShownRunes, text); short != text {
		return short + "…"
	}
	return text
}
