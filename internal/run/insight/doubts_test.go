package insight

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

func tradeOff(x problems.Point) []float64 {
	g := 2 * (x[1] - 0.4) * (x[1] - 0.4)
	return []float64{x[0] + g, (1-x[0])*(1-x[0]) + g}
}

// spoiled has designs all over the square, and some in close pairs as a search would make.
func spoiled(spoil func(r *run, x problems.Point, value float64) float64) *run {
	r := newRun(2, 2, func(r *run, x problems.Point) []float64 {
		f := tradeOff(x)
		return []float64{f[0], spoil(r, x, f[1])}
	}).scatter(55)
	for _, e := range r.rows[:25] {
		r.evaluate(problems.Point{e.Point[0] * 0.998, e.Point[1] * 0.998})
	}
	return r
}

func noise(r *run, _ problems.Point, value float64) float64 { return value + 0.05*r.rng.NormFloat64() }

func TestDoubts(t *testing.T) {
	type point = problems.Point
	for name, c := range map[string]struct {
		spoil func(*run, point, float64) float64
		want  string
	}{
		"clean":   {func(_ *run, _ point, v float64) float64 { return v }, ""},
		"rippled": {func(_ *run, x point, v float64) float64 { return v + 0.05*math.Sin(70*x[0]+50*x[1]) }, ""},
		"stepped": {func(_ *run, _ point, v float64) float64 { return math.Round(10*v) / 10 }, ""},
		"a cliff": {func(_ *run, x point, v float64) float64 { return v + 3*math.Floor(x[0]+0.2) }, ""},
		"noisy":   {noise, "they scatter, f1 by about 0.0"},
		"a penalty": {func(_ *run, x point, v float64) float64 { return max(v, 1e10*math.Floor(x[1]+0.2)) },
			"f1 has what looks like a penalty, such as 1e+10"},
		"outliers": {func(r *run, _ point, v float64) float64 {
			if id := len(r.rows) + 1; id == 30 || id == 41 {
				return v + 4
			}
			return v
		}, "manyfront retry run 30 41"},
	} {
		answer := spoiled(c.spoil).answer()
		doubts := Doubts(answer, "run")
		if len(doubts) != min(len(c.want), 1) || c.want != "" && !strings.Contains(doubts[0].Finding+doubts[0].Remedy, c.want) {
			t.Errorf("%s: %q, want %q", name, doubts, c.want)
		}
		if c.want != "" {
			x := point{0.3, 0.5}
			near(t, name+", a prediction", []float64{Models(answer, []int{1})[0].Predict(x).Value}, tradeOff(x)[1:], 0.04)
		}
	}
}

func TestTheEndOfASteepTailIsNoOutlier(t *testing.T) {
	// As a beam's deflection does where it is thinnest.
	r := newRun(2, 2, func(_ *run, x problems.Point) []float64 {
		width, height := 0.25+x[0], 0.25+x[1]
		return []float64{x[0] + x[1], 1 / (width * height * height * height)}
	})
	for range 40 {
		r.evaluate(problems.Point{r.rng.Float64(), 0.2 + 0.8*r.rng.Float64()})
	}
	r.evaluate(problems.Point{0, 0})
	if doubts := Doubts(r.answer(), "run"); len(doubts) > 0 {
		t.Errorf("the doubts are %q", doubts)
	}
}

func TestAPenaltyOnTheFrontSetsNoScale(t *testing.T) {
	r := spoiled(func(_ *run, x problems.Point, v float64) float64 { return max(v, 1e10*math.Floor(1.05-x[0])) })
	r.evaluate(problems.Point{0, 0.4})
	answer := r.answer()
	front := answer.Fronts[0]
	if front.Designs[0].Outcome.Objectives[1] != 1e10 || front.Objectives[1].Max > 2 || front.Knee.Point[0] < 0.3 || front.Pick([]float64{1, 1}).Point[0] < 0.3 {
		t.Errorf("the front starts at %v, spans %v and has its knee at %v", front.Designs[0].Outcome, front.Objectives, front.Knee.Point)
	}
	testkit.Contains(t, strings.Join(Misgivings(answer, []problems.Point{{0.5, 0.5}, {0, 0.41}}), ""), "for 1 design, first for number 2")
}

func TestNoisyFrontsGoByEstimatedMeans(t *testing.T) {
	r := spoiled(noise)
	r.settings.Noisy = true
	best, poor := problems.Point{0.5, 0.4}, problems.Point{0.5, 0.65}
	for range 8 {
		r.evaluate(best)
	}
	r.evaluate(poor)
	r.evaluate(best)
	r.rows[88].Outcome.Objectives[1], r.rows[89].Status = tradeOff(poor)[1]-0.15, record.Discarded
	r.members = []algorithms.Member{{ID: 83}, {ID: 85}, {ID: 89}}
	answer := r.answer()
	var ids []uint64
	for _, design := range answer.Fronts[0].Designs {
		ids = append(ids, design.ID)
	}
	if !slices.Contains(ids, 81) || slices.Max(ids) > 81 || answer.Place(r.rows[82]).Estimates.Repeats != 8 || len(Doubts(answer, "")) > 0 {
		t.Errorf("the front is %v, the repeats are %+v, and the doubts %q", ids, answer.Place(r.rows[82]).Estimates, Doubts(answer, ""))
	}
	held, estimated, raw := 0, 0.0, 0.0
	for _, e := range r.rows[:80] {
		design, truth := answer.Place(e), tradeOff(e.Point)
		exact, mean := design.Estimates.Means[0], design.Estimates.Means[1]
		near(t, "the objective without noise", []float64{exact.Low, exact.Value, exact.High}, slices.Repeat(truth[:1], 3), 0)
		if mean.Low <= truth[1] && truth[1] <= mean.High {
			held++
		}
		estimated, raw = estimated+math.Abs(design.Outcome.Objectives[1]-truth[1]), raw+math.Abs(design.Raw.Objectives[1]-truth[1])
	}
	if held < 60 || estimated > raw/2 {
		t.Errorf("%d of 80 intervals hold the truth, and the errors come to %v against %v raw", held, estimated, raw)
	}
}

func TestFewDesignsGoByTheirRepeats(t *testing.T) {
	values := []float64{1, 2, 3, 0.5, 4, 4.5}
	r := newRun(1, 1, func(r *run, _ problems.Point) []float64 { return []float64{values[len(r.rows)]} })
	r.settings.Noisy = true
	for i := range values {
		r.evaluate(problems.Point{float64(i / 3)})
	}
	// The pooled variance is 2.875, and Student's t for 4 degrees of freedom is 2.132.
	mean, half := r.answer().Fronts[0].Knee.Estimates.Means[0], 2.132*math.Sqrt(2.875/3)
	near(t, "the best mean", []float64{mean.Low, mean.Value, mean.High}, []float64{2 - half, 2, 2 + half}, 1e-3)
}

func TestOddValuesGiveNoInfinity(t *testing.T) {
	odd := [][]float64{{math.MaxFloat64, -math.MaxFloat64, 1e308}, {0, 5e-324}, {0, 1, math.NaN()}, {math.NaN()}, {3}}
	for i, values := range odd {
		for _, count := range []int{1, 9, 30} {
			r := newRun(2, 1, func(r *run, x problems.Point) []float64 {
				value := values[r.rng.IntN(len(values))]
				if math.IsNaN(value) {
					return []float64{value, 1 + x[0]}
				}
				return []float64{value, -x[0]}
			})
			r.settings.Spec.Constraints = []problems.Constraint{{Name: "g", Max: new(0.0)}}
			r.settings.Noisy = (i+count)%2 == 1
			r.scatter(count).evaluate(r.rows[0].Point)
			answer := r.answer()
			s, models, knee := answer.Learner().Space, Models(answer, nil), answer.Fronts[0].Knee
			shares, predicted := Importance(s, models), models[0].Predict(knee.Point)
			Examine(s, knee, models, shares)
			Doubts(answer, "")
			figures := append(shares[0], models[0].Fit, predicted.Value, predicted.Low, predicted.High, knee.Outcome.Objectives[0])
			if slices.ContainsFunc(figures, func(v float64) bool { return math.IsInf(v, 0) }) || knee.Feasible && math.IsNaN(knee.Outcome.Objectives[0]) {
				t.Errorf("%d of %v give %v, and the knee %+v", count, values, figures, knee)
			}
		}
	}
}

func TestAWildConstraintIsAnOutlierOnlyWhereItDecides(t *testing.T) {
	for _, c := range []struct {
		limit, floor float64
		want         int
	}{{2, 0, 1}, {-1, 0, 0}, {2, 0.4, 0}} {
		r := spoiled(func(_ *run, _ problems.Point, v float64) float64 { return v })
		r.settings.Spec.Constraints = []problems.Constraint{{Name: "stress", Max: &c.limit}}
		for i := range r.rows {
			r.rows[i].Outcome.Constraints = []float64{max(c.floor, r.rows[i].Point[0])}
		}
		r.rows[40].Outcome.Constraints[0] += 5
		if doubts := Doubts(r.answer(), "run"); len(doubts) != c.want {
			t.Errorf("%+v: %q", c, doubts)
		}
		if _, isolated := Suspects(r.answer(), len(r.settings.Spec.Objectives)); len(isolated) != c.want {
			t.Errorf("%+v: the charts would mark %v", c, isolated)
		}
	}
}
