package warmstart

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/problems"
)

// A translation finds each value of the new study in an earlier run, by name.
type translation struct {
	earlier            *problems.Spec
	variables, outputs []int
}

func (g *gatherer) readRun(dir string) error {
	reader, err := store.Open(dir)
	if err != nil {
		return err
	}
	defer reader.Close()
	run, err := reader.Run()
	if err != nil {
		return err
	}
	t, unusable, err := g.translate(&run.Spec)
	if err != nil {
		return err
	}
	if unusable != "" {
		g.notice("the outcomes in %s cannot be used, since %s; the designs on its fronts are evaluated again", dir, unusable)
		return g.readFronts(reader, t)
	}
	for evaluation, err := range reader.Evaluations(1) {
		if err != nil {
			return err
		}
		if evaluation.Status == record.OK || evaluation.Status == record.Failed {
			g.addEarlier(t, &evaluation)
		}
	}
	return nil
}

// readFronts takes the knees first, in case the budget ends before the list.
func (g *gatherer) readFronts(reader *store.Reader, t *translation) error {
	answer, err := result.Read(reader)
	if err != nil {
		return err
	}
	var knees, others []*result.Design
	for _, front := range answer.Fronts {
		knees = append(knees, front.Knee)
		others = append(others, slices.DeleteFunc(front.Designs, func(d *result.Design) bool { return d == front.Knee })...)
	}
	for _, design := range append(knees, others...) {
		g.addEarlier(t, &record.Evaluation{ID: design.ID, Status: record.Pending, Point: design.Point})
	}
	return nil
}

// translate also says why the earlier outcomes are unusable, if they are.
func (g *gatherer) translate(earlier *problems.Spec) (t *translation, unusable string, err error) {
	t = &translation{earlier: earlier}
	for i := range g.Spec.Variables {
		variable := &g.Spec.Variables[i]
		at := slices.IndexFunc(earlier.Variables, func(v problems.Variable) bool { return v.Name == variable.Name })
		if at < 0 && variable.Levels() > 1 {
			return nil, "", fmt.Errorf("the run in %s has no variable %q; export it as CSV, add that column, and start from the file",
				g.Path, variable.Name)
		}
		t.variables = append(t.variables, at)
	}
	for i := range earlier.Variables {
		if variable := &earlier.Variables[i]; variable.Levels() > 1 && !slices.Contains(t.variables, i) {
			unusable = fmt.Sprintf("they depend on the variable %q, which the study lacks", variable.Name)
		}
	}
	// A new study may turn an objective into a constraint, or the reverse.
	earlierOutputs := specs.OutputNames(earlier)
	for _, name := range specs.OutputNames(&g.Spec) {
		at := slices.Index(earlierOutputs, name)
		if t.outputs = append(t.outputs, at); at < 0 {
			unusable = fmt.Sprintf("they lack %q", name)
		}
	}
	if earlier.Name != g.Spec.Name || !maps.Equal(earlier.Identity, g.Spec.Identity) {
		if g.Builtin {
			unusable = "they come from another problem, or other options or data"
		} else if unusable == "" {
			g.notice("the model differs from the one that made %s; its outcomes are used as they are", g.Path)
		}
	}
	return t, unusable, nil
}

func (g *gatherer) addEarlier(t *translation, earlier *record.Evaluation) {
	place := func() string { return fmt.Sprintf("evaluation %d", earlier.ID) }
	evaluation := record.Evaluation{Status: earlier.Status, Error: earlier.Error, Point: make(problems.Point, len(t.variables))}
	for i, at := range t.variables {
		variable := &g.Spec.Variables[i]
		switch {
		case at < 0:
			evaluation.Point[i], _ = variable.Bounds()
		case variable.Kind == problems.Choice || t.earlier.Variables[at].Kind == problems.Choice:
			var err error
			if evaluation.Point[i], err = variable.Parse(t.earlier.Variables[at].Format(earlier.Point[at])); err != nil {
				evaluation.Point[i] = math.NaN() // refused by add, unless the variable is inactive
			}
		default:
			evaluation.Point[i] = earlier.Point[at]
		}
	}
	if earlier.Status == record.OK {
		outputs := slices.Concat(earlier.Outcome.Objectives, earlier.Outcome.Constraints)
		values := make([]float64, len(t.outputs))
		for i, at := range t.outputs {
			values[i] = outputs[at]
		}
		evaluation.Outcome = g.outcome(values)
	}
	g.add(evaluation, place)
}

func (g *gatherer) outcome(outputs []float64) problems.Outcome {
	split := len(g.Spec.Objectives)
	return problems.Outcome{Objectives: outputs[:split:split], Constraints: outputs[split:]}
}
