package model

import (
	"context"
	"errors"
	"maps"
	"time"

	"github.com/manyfront/manyfront/internal/evaluator/slots"
	"github.com/manyfront/manyfront/internal/formula/sheet"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// A formulaModel evaluates a study's problem on a model that has a problem of
// its own. It matches the two by name, and computes the formulas.
type formulaModel struct {
	work.Model
	sheet *sheet.Sheet
	// own is what the model takes and gives.
	own    problems.Spec
	inputs []input
}

// An input says where a variable of the model comes from.
type input struct {
	// place is among the study's variables, followed by its derived values.
	place int
	// codes, for a choice, holds the model's code for each of the study's values.
	codes []float64
}

// withFormulas makes a model of spec from one that takes and gives what own describes.
// Each variable of own must be in spec, and able to take its values.
func withFormulas(inner work.Model, own, spec problems.Spec) (work.Model, error) {
	formulas, err := sheet.New(spec)
	if err != nil {
		return nil, errors.Join(err, inner.Close())
	}
	m := &formulaModel{Model: inner, sheet: formulas, own: own}
	offered, places := sheet.ModelSpec(spec).Variables, map[string]int{}
	for place, v := range offered {
		places[v.Name] = place
	}
	for _, v := range own.Variables {
		in := input{place: places[v.Name]}
		for _, value := range offered[in.place].Values {
			code, _ := v.Parse(value)
			in.codes = append(in.codes, code)
		}
		m.inputs = append(m.inputs, in)
	}
	if batcher, ok := inner.(slots.Batcher); ok {
		return formulaBatcher{m, batcher}, nil
	}
	return m, nil
}

// OfProgram makes a model of a Go program's problem.
func OfProgram(problem problems.Problem) (work.Model, error) {
	spec := problem.Spec()
	if specs.Plain(&spec) {
		return work.FromProblem(problem), nil
	}
	if err := spec.Validate(); err != nil {
		return nil, err
	}
	return withFormulas(work.FromProblem(problem), sheet.ModelSpec(spec), spec)
}

// Unwrap returns the model that lies behind the formulas, and x as a point of it.
func Unwrap(model work.Model, x problems.Point) (work.Model, problems.Point, error) {
	if wrapper, ok := model.(interface{ formulas() *formulaModel }); ok {
		m := wrapper.formulas()
		point, err := m.ownPoint(x)
		return m.Model, point, err
	}
	return model, x, nil
}

func (m *formulaModel) formulas() *formulaModel { return m }

func (m *formulaModel) Spec() problems.Spec { return m.sheet.Spec }

func (m *formulaModel) Audit() *work.Retraction { return work.Audit(m.Model) }

func (m *formulaModel) Evaluate(ctx context.Context, slot int, task work.Task) (outcome problems.Outcome, err error) {
	x := task.Point
	if task.Point, err = m.ownPoint(x); err != nil {
		return outcome, err
	}
	if outcome, err = m.Model.Evaluate(ctx, slot, task); err != nil {
		return outcome, err
	}
	return m.complete(x, outcome)
}

func (m *formulaModel) ownPoint(x problems.Point) (problems.Point, error) {
	offered, err := m.sheet.ModelPoint(x)
	point := make(problems.Point, len(m.inputs))
	for i, in := range m.inputs {
		if point[i] = offered[in.place]; in.codes != nil {
			point[i] = in.codes[int(point[i])]
		}
	}
	return point, err
}

func (m *formulaModel) complete(x problems.Point, given problems.Outcome) (problems.Outcome, error) {
	given = work.Padded(&m.own, given)
	if len(given.Objectives) != len(m.own.Objectives) || len(given.Constraints) != len(m.own.Constraints) {
		return given, m.own.CheckOutcome(given)
	}
	values := map[string]float64{}
	maps.Copy(values, given.Outputs)
	for i, value := range given.Objectives {
		values[m.own.Objectives[i].Name] = value
	}
	for i, value := range given.Constraints {
		values[m.own.Constraints[i].Name] = value
	}
	return m.sheet.Complete(x, values)
}

// A formulaBatcher is a formulaModel of a model that takes batches.
type formulaBatcher struct {
	*formulaModel
	slots.Batcher
}

func (m formulaBatcher) EvaluateBatch(ctx context.Context, slot int, tasks []work.Task, deliver func([]work.Result)) {
	fail := func(result *work.Result, err error) {
		result.Outcome, result.Error, result.Final = problems.Outcome{}, work.ClipError(err.Error()), errors.Is(err, work.ErrFinal)
	}
	points, sent := make(map[work.Key]problems.Point, len(tasks)), make([]work.Task, 0, len(tasks))
	for _, task := range tasks {
		var err error
		points[task.Key] = task.Point
		if task.Point, err = m.ownPoint(task.Point); err == nil {
			sent = append(sent, task)
			continue
		}
		result := work.Result{Key: task.Key, Started: time.Now()}
		fail(&result, err)
		deliver([]work.Result{result})
	}
	if len(sent) == 0 {
		return
	}
	m.Batcher.EvaluateBatch(ctx, slot, sent, func(results []work.Result) {
		for i := range results {
			if result := &results[i]; !result.Failed() {
				var err error
				if result.Outcome, err = m.complete(points[result.Key], result.Outcome); err != nil {
					fail(result, err)
				}
			}
		}
		deliver(results)
	})
}
