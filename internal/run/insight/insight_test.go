package insight

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

// A run is a synthetic one, held in memory.
type run struct {
	settings record.Run
	rows     []record.Evaluation
	members  []algorithms.Member
	rng      *rand.Rand
	model    func(r *run, x problems.Point) []float64
}

func newRun(variables, objectives int, model func(r *run, x problems.Point) []float64) *run {
	r := &run{rng: rand.New(rand.NewPCG(5, 5)), model: model}
	spec := &r.settings.Spec
	for i := range variables {
		spec.Variables = append(spec.Variables, problems.Variable{Name: fmt.Sprint("x", i), Kind: problems.Real, Max: 1})
	}
	for j := range objectives {
		spec.Objectives = append(spec.Objectives, problems.Objective{Name: fmt.Sprint("f", j)})
	}
	return r
}

func (r *run) evaluate(x problems.Point) {
	values, split := r.model(r, x), len(r.settings.Spec.Objectives)
	r.rows = append(r.rows, record.Evaluation{
		ID: uint64(len(r.rows) + 1), Status: record.OK, Point: x,
		Outcome: problems.Outcome{Objectives: values[:split:split], Constraints: values[split:]},
	})
}

func (r *run) scatter(count int) *run {
	s := space.New(r.settings.Spec)
	unit := make([]float64, len(s.Dimensions))
	for range count {
		for i := range unit {
			unit[i] = r.rng.Float64()
		}
		r.evaluate(pointAt(s, unit))
	}
	return r
}

func (r *run) answer() *result.Answer           { return testkit.Must(result.Read(r)) }
func (r *run) Run() (record.Run, error)         { return r.settings, nil }
func (r *run) Archive() (record.Archive, error) { return record.Archive{Members: r.members}, nil }

func (r *run) Evaluations(uint64) iter.Seq2[record.Evaluation, error] {
	return func(yield func(record.Evaluation, error) bool) {
		for _, e := range r.rows {
			if !yield(e, nil) {
				return
			}
		}
	}
}

func near(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance }) {
		t.Errorf("%s: got %.3f, want %.3f", what, got, want)
	}
}

func ishigami(x problems.Point) float64 {
	at := func(i int) float64 { return math.Pi * (2*x[i] - 1) }
	return math.Sin(at(0))*(1+0.1*math.Pow(at(2), 4)) + 7*math.Pow(math.Sin(at(1)), 2)
}

// ishigamiTotals follow from the function's variances in closed form.
var ishigamiTotals = []float64{0.5576, 0.4424, 0.2437}

func TestSobolTotalsOfAKnownFunction(t *testing.T) {
	s := space.New(newRun(3, 1, nil).settings.Spec)
	near(t, "totals", sobolTotals(s, admissionOf(s).admit, s.Free, ishigami, 10_000), ishigamiTotals, 0.01)
}

func TestSobolTotalsKeepToTheRules(t *testing.T) {
	spec := newRun(2, 1, nil).settings.Spec
	spec.Rules = []string{"x0 <= 0.5"}
	s := space.New(spec)
	near(t, "totals", sobolTotals(s, admissionOf(s).admit, s.Free, func(x problems.Point) float64 { return x[0] + x[1] }, 8000), []float64{0.2, 0.8}, 0.03)

	spec = newRun(3, 1, nil).settings.Spec
	spec.Rules = []string{"x0 + x1 == 1"}
	s = space.New(spec)
	near(t, "totals on a plane", sobolTotals(s, admissionOf(s).admit, s.Free, func(x problems.Point) float64 { return x[0] + x[1] + x[2] }, 2000),
		[]float64{0, 0, 1}, 0.03)
}

func TestImportanceOfMixedVariablesAndKeptOutputs(t *testing.T) {
	r := newRun(6, 1, func(_ *run, x problems.Point) []float64 {
		return []float64{[]float64{0, 2, 1}[int(x[0])] + x[1]/2 + 4*x[2]*x[3], 7}
	})
	spec := &r.settings.Spec
	spec.Variables[0] = problems.Variable{Name: "kind", Kind: problems.Choice, Values: []string{"a", "b", "c"}}
	spec.Variables[1] = problems.Variable{Name: "bore", Kind: problems.Real, Catalog: []float64{1, 2, 6}}
	spec.Variables[2] = problems.Variable{Name: "on", Kind: problems.Boolean}
	spec.Variables[3].When = []problems.Condition{{Variable: 2, Values: []float64{1}}}
	spec.Variables[5].Max = 0
	spec.Constraints = []problems.Constraint{{Name: "fixed", Max: new(9.0)}}
	for i := range r.scatter(70).rows {
		r.rows[i].Outcome.Outputs = map[string]float64{"kept": r.rows[i].Point[4]}
	}
	r.rows[0].Outcome.Outputs["rare"] = 1
	answer := r.answer()
	models := Models(answer, nil)
	shares := Importance(answer.Learner().Space, models)
	// The terms have the variances 2/3, 7/6 and 5/3.
	near(t, "the objective", shares[0], []float64{2.0 / 3 / 3.5, 7.0 / 6 / 3.5, 4.0 / 3 / 3.5, 2.0 / 3 / 3.5, 0, 0}, 0.05)
	near(t, "a constant", shares[1], make([]float64, 6), 0)
	near(t, "a kept output", shares[2], []float64{0, 0, 0, 0, 1, 0}, 0.05)
	if caution := Caution(models); !math.IsNaN(shares[3][0]) || models[0].Fit < 0.95 {
		t.Errorf("the rare output has the shares %v, and the objective the fit %v", shares[3], models[0].Fit)
	} else {
		testkit.Contains(t, caution, "too few results to model rare")
	}
}

func TestAFitToChanceIsCalledPoor(t *testing.T) {
	for _, variables := range []int{20, 300} {
		r := newRun(variables, 1, func(r *run, _ problems.Point) []float64 { return []float64{r.rng.Float64()} })
		models := Models(r.scatter(40).answer(), nil)
		testkit.Contains(t, Caution(models), "too poor to trust for f0")
		if models[0].Fit > 0.2 {
			t.Errorf("with %d variables the fit is %v", variables, models[0].Fit)
		}
	}
}

func TestCloseupFindsTheEdge(t *testing.T) {
	r := newRun(3, 1, func(_ *run, x problems.Point) []float64 {
		return []float64{2*x[0] + (x[1]-0.5)*(x[1]-0.5), x[0], x[1], x[0]}
	})
	r.settings.Spec.Constraints = []problems.Constraint{
		{Name: "edge", Min: new(0.3)}, {Name: "slack", Max: new(0.9)}, {Name: "near", Min: new(0.28)},
	}
	r.scatter(40).evaluate(problems.Point{0.3, 0.5, 0.5})
	answer := r.answer()
	s, models, knee := answer.Learner().Space, Models(answer, nil), answer.Fronts[0].Knee
	c := Examine(s, knee, models, Importance(s, models))
	if !slices.Equal(c.Variables, []int{0, 1}) {
		t.Fatalf("the variables are %v", c.Variables)
	}
	rise := c.Responses[0].Rise
	near(t, "the worst slip", []float64{float64(rise.Variable), rise.To, rise.By}, []float64{0, 0.35, 0.1}, 0.003)
	for _, knot := range c.Responses[0].Curves[1] {
		truth := 0.6 + (knot.At-0.5)*(knot.At-0.5)
		near(t, "the curve", []float64{knot.Low, knot.Value, knot.High}, []float64{truth, truth, truth}, 0.01)
	}
	var standings []string
	for j, m := range models[1:] {
		limit := LimitOf(s.Spec, m, knee, &c.Responses[j+1])
		standings = append(standings, fmt.Sprint(limit.Reached, limit.Binds()))
	}
	if want := []string{"true true", "false false", "false true"}; !slices.Equal(standings, want) {
		t.Errorf("reached and binding: %q, want %q", standings, want)
	}
}

// BenchmarkReport does all that the models add to a report.
func BenchmarkReport(b *testing.B) {
	for _, c := range []struct{ evaluations, variables, constraints int }{
		{100, 5, 0}, {1000, 10, 1}, {200_000, 10, 1}, {20_000, 30, 22}, {5000, 300, 200}, {1000, 10_000, 0},
	} {
		for _, noisy := range []bool{false, true} {
			b.Run(fmt.Sprintf("%v/noisy=%v", c, noisy), func(b *testing.B) {
				r := newRun(c.variables, 2, func(r *run, x problems.Point) (values []float64) {
					for j := range 2 + c.constraints {
						value := math.Sin(3*x[j%len(x)]) + x[(j+1)%len(x)]*x[(j+2)%len(x)] + 0.05*r.rng.NormFloat64()
						if r.rng.IntN(50) == 0 {
							value += 5
						}
						values = append(values, value)
					}
					return values
				})
				for j := range c.constraints {
					r.settings.Spec.Constraints = append(r.settings.Spec.Constraints, problems.Constraint{Name: fmt.Sprint("g", j), Max: new(9.0)})
				}
				r.settings.Noisy = noisy
				r.scatter(c.evaluations)
				for b.Loop() {
					answer := r.answer()
					s, models := answer.Learner().Space, Models(answer, Reported(answer))
					shares := Importance(s, models)
					Doubts(answer, "")
					for range MostDesigns {
						Examine(s, answer.Fronts[0].Knee, models, shares)
					}
				}
			})
		}
	}
}
