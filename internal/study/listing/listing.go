// Package listing describes the catalog for a terminal.
package listing

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/study/catalog"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/problems"
)

// All lists the algorithms and the built-in problems.
func All() string {
	return table("Algorithms", summaries(catalog.Algorithms(), catalog.DefaultAlgorithm)) + "\n" +
		table("Problems", summaries(catalog.Problems(), "")) +
		"\nSee 'manyfront list NAME' for the options of one.\n"
}

// One describes the algorithm or the problem with that name.
func One(name string) (string, error) {
	if entry, ok := catalog.Find(catalog.Algorithms(), name); ok {
		return heading(entry, "algorithm"), nil
	}
	entry, ok := catalog.Find(catalog.Problems(), name)
	if !ok {
		names := slices.Concat(catalog.Names(catalog.Algorithms()), catalog.Names(catalog.Problems()))
		return "", fmt.Errorf("unknown algorithm or problem %q; %s", name, human.Remedy(name, names))
	}
	text := heading(entry, "problem.options")
	problem, err := entry.Make(entry.Options())
	if err != nil {
		return fmt.Sprintf("%s\nIts variables are known only once its options are set: %v\n", text, err), nil
	}
	return text + describeSpec(problem.Spec()), nil
}

func summaries[T any](entries []catalog.Entry[T], preset string) []string {
	var rows []string
	for _, entry := range entries {
		row := entry.Name + "\t" + entry.Summary
		if entry.Name == preset {
			row += " (default)"
		}
		rows = append(rows, row)
	}
	return rows
}

func heading[T any](entry catalog.Entry[T], key string) string {
	text := entry.Name + ": " + entry.Summary + "\n\n"
	var rows []string
	for _, setting := range study.Settings(entry.Options()) {
		rows = append(rows, setting.Key+"\t"+cmp.Or(setting.Default, "-")+"\t"+setting.Doc)
	}
	if rows == nil {
		return text + "It has no options.\n"
	}
	return text + table("Options under "+key+", with their defaults", rows)
}

func describeSpec(spec problems.Spec) string {
	var variables, objectives, constraints, outputs []string
	for _, v := range spec.Variables {
		variables = append(variables, v.Name+"\t"+string(v.Kind)+"\t"+domain(v)+conditions(v, spec.Variables))
	}
	for _, objective := range spec.Objectives {
		goal := "minimize"
		if objective.Maximize {
			goal = "maximize"
		}
		if objective.Unit != "" {
			goal += ", in " + objective.Unit
		}
		objectives = append(objectives, objective.Name+"\t"+goal)
	}
	for _, constraint := range spec.Constraints {
		constraints = append(constraints, constraint.Name+"\t"+human.WithUnit(limits(constraint.Min, constraint.Max), constraint.Unit))
	}
	for _, output := range spec.Outputs {
		outputs = append(outputs, output.Name+"\t"+cmp.Or(output.Unit, "-"))
	}
	text := counted("Variables", variables) + counted("Objectives", objectives) + counted("Constraints", constraints) + counted("Outputs", outputs)
	if len(spec.Configuration) > 0 {
		text += "\n" + table("Configuration", []string{strings.Join(spec.Configuration, ", ")})
	}
	return text
}

func domain(v problems.Variable) string {
	switch {
	case v.Kind == problems.Choice:
		return strings.Join(v.Values, ", ")
	case v.Kind == problems.Boolean:
		return "false, true"
	case v.Log:
		return human.WithUnit(limits(&v.Min, &v.Max), v.Unit) + ", log scale"
	default:
		return human.WithUnit(limits(&v.Min, &v.Max), v.Unit)
	}
}

func conditions(v problems.Variable, all []problems.Variable) string {
	var parts []string
	for _, condition := range v.When {
		tested := &all[condition.Variable]
		var accepted []string
		for _, value := range condition.Values {
			accepted = append(accepted, tested.Format(value))
		}
		parts = append(parts, tested.Name+" is "+cmp.Or(strings.Join(accepted, " or "), limits(condition.Min, condition.Max)))
	}
	if parts == nil {
		return ""
	}
	return ", when " + strings.Join(parts, " and ")
}

func limits(least, most *float64) string {
	switch {
	case least != nil && most != nil:
		return fmt.Sprintf("%g to %g", *least, *most)
	case least != nil:
		return fmt.Sprintf("at least %g", *least)
	case most != nil:
		return fmt.Sprintf("at most %g", *most)
	default:
		return "anything"
	}
}

func counted(title string, rows []string) string {
	if rows == nil {
		return ""
	}
	return "\n" + table(fmt.Sprintf("%s (%d)", title, len(rows)), fold(rows))
}

var numberInName = regexp.MustCompile(`^([^\t]*?)\d+\t`)

// fold joins three or more rows that differ only in the number of their name, such as x1 to x30.
func fold(rows []string) []string {
	pattern := func(row string) string { return numberInName.ReplaceAllString(row, "$1\t") }
	var folded []string
	for len(rows) > 0 {
		alike := 1
		for alike < len(rows) && pattern(rows[alike]) == pattern(rows[0]) {
			alike++
		}
		if alike < 3 {
			folded = append(folded, rows[:alike]...)
		} else {
			first, _, _ := strings.Cut(rows[0], "\t")
			folded = append(folded, first+" … "+rows[alike-1])
		}
		rows = rows[alike:]
	}
	return folded
}

func table(title string, rows []string) string {
	var text strings.Builder
	text.WriteString(title + "\n")
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(columns, "  "+row)
	}
	_ = columns.Flush() // A strings.Builder cannot fail.
	return text.String()
}
