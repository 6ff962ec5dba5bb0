package gp

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
)

func table(seed uint64, rows int, f func(x []float64) float64) (x [][]float64, y []float64) {
	rng := rand.New(rand.NewPCG(seed, 1))
	for range rows {
		row := []float64{rng.Float64(), rng.Float64(), rng.Float64()}
		x, y = append(x, row), append(y, f(row))
	}
	return x, y
}

func wave(x []float64) float64 { return math.Sin(5*x[0]) + x[1]*x[1] }

func TestPredictsUnseenPoints(t *testing.T) {
	tail := func(x []float64) float64 { return math.Exp(3 * wave(x)) }
	for name, f := range map[string]func([]float64) float64{"smooth": wave, "long-tailed": tail} {
		var settings Settings
		x, y := table(1, 70, f)
		settings.Tune(x, y, 12)
		model := New(&settings, x, y)
		if warped := model.Warp.form != plain; warped != (name == "long-tailed") || settings.Logs[2] < settings.Logs[0]+1 {
			t.Errorf("%s: the warp or the unused input's length is wrong in %+v", name, settings)
		}
		x, y = table(2, 100, f)
		miss, covered := 0.0, 0
		for i := range x {
			mean, deviation := model.Predict(x[i])
			value, _ := model.Warp.Undo(mean)
			miss += math.Abs(value-y[i]) / (1 + math.Abs(y[i])) / 100
			if math.Abs(mean-model.Warp.Apply(y[i])) < 3*deviation {
				covered++
			}
		}
		if miss > 0.03 || covered < 85 {
			t.Errorf("%s: the mean error is %.3g, and %d of 100 lie within three deviations", name, miss, covered)
		}
	}
}

func TestGradientsMatchDifferences(t *testing.T) {
	x, y := table(3, 45, wave)
	settings, central := Settings{Logs: []float64{-1, 0, 0.5, -5, -1, -2, 0, -1, 0.5, -1, 0.7}}, &fd.Settings{Formula: fd.Central}
	model, at, got := New(&settings, x, y), []float64{0.3, 0.6, 0.2}, make([]float64, 3)
	value := model.Gradient(at, got)
	if want := fd.Gradient(nil, model.Mean, at, central); !floats.EqualApprox(got, want, 1e-5) || math.Abs(value-model.Mean(at)) > 1e-10 {
		t.Errorf("the mean's gradient is %v, want %v", got, want)
	}
	tuner, got := newTuner(x, y), make([]float64, len(settings.Logs))
	cost := func(logs []float64) float64 {
		clear(got)
		tuner.factorize(logs, tuner.addTrend)
		return tuner.condition(y) + prior(logs, got, 3, 0)
	}
	want := fd.Gradient(nil, cost, settings.Logs, central)
	cost(settings.Logs)
	if tuner.addGradient(got); !floats.EqualApprox(got, want, 1e-5) {
		t.Errorf("the posterior's gradient is %v, want %v", got, want)
	}
}

// meanError is that of a model of f at unseen points.
func meanError(settings Settings, rows int, f func([]float64) float64) (miss float64) {
	x, y := table(1, rows, f)
	settings.Tune(x, y, 12)
	model := New(&settings, x, y)
	x, y = table(2, 300, f)
	for i := range x {
		value, _ := model.Warp.Undo(model.Mean(x[i]))
		miss += math.Abs(value-y[i]) / 300
	}
	return miss
}

func TestARoughPartFollowsRipplesAndSparesASmoothOutput(t *testing.T) {
	rippled := func(x []float64) float64 { return math.Sin(3*x[0]*(1+x[1])) + 0.05*math.Abs(math.Sin(9*x[0]+7*x[1])) }
	if rough, smooth := meanError(Settings{With: RoughPart}, 120, rippled), meanError(Settings{}, 120, rippled); rough > 0.95*smooth {
		t.Errorf("the error on ripples is %.3g with a rough part, and %.3g without", rough, smooth)
	}
	if rough, smooth := meanError(Settings{With: RoughPart}, 70, wave), meanError(Settings{}, 70, wave); rough > 1.5*smooth {
		t.Errorf("the error on a wave is %.3g with a rough part, and %.3g without", rough, smooth)
	}
}

func TestASquareMakesABowlOfACone(t *testing.T) {
	cone := func(x []float64) float64 { return floats.Distance(x, []float64{0.4, 0.5, 0.7}, 2) }
	if warped, plain := meanError(Settings{With: MoreWarps}, 40, cone), meanError(Settings{Without: Warps}, 40, cone); warped > plain/2 {
		t.Errorf("the error is %.3g with warps, and %.3g without", warped, plain)
	}
}

func TestEachWarpHasItsInverseAndItsCost(t *testing.T) {
	y, central := []float64{1, 1.5, 2, 3, 5, 8, 13}, &fd.Settings{Formula: fd.Central}
	for shape := range shapes {
		warp, want := newWarp(shape, y), 0.0
		for _, value := range append([]float64{-4, 30}, y...) {
			back, slope := warp.Undo(warp.Apply(value))
			if math.Abs(back-value) > 1e-9 || math.Abs(slope*fd.Derivative(warp.Apply, value, central)-1) > 1e-3 {
				t.Errorf("%+v returns %v as %v, with a slope of %v", warp, value, back, slope)
			}
		}
		for _, value := range y {
			want -= math.Log(fd.Derivative(warp.Apply, value, central))
		}
		if got := warp.cost(warp.all(y)); math.Abs(got-want) > 1e-3 {
			t.Errorf("%+v costs %v, want %v", warp, got, want)
		}
	}
}

func TestRepeatsWithNoiseAreAveraged(t *testing.T) {
	x, y := table(4, 20, wave)
	for i := range 20 {
		x, y = append(x, x[i]), append(y, y[i]-0.1)
		y[i] += 0.1
	}
	var settings Settings
	settings.Tune(x, y, 12)
	model := New(&settings, x, y)
	if value, _ := model.Warp.Undo(model.Mean(x[0])); math.Abs(value-wave(x[0])) > 0.08 {
		t.Errorf("the prediction is %v, want about %v", value, wave(x[0]))
	}
}

func TestUnclippingSharpensTheEdge(t *testing.T) {
	margin := func(x []float64) float64 { return x[0] + 0.5*x[1] - 0.8 }
	x, y := table(5, 60, func(x []float64) float64 { return max(0, margin(x)) })
	unseen, margins := table(6, 1000, margin)
	// misjudged counts the unseen points that a model puts on the wrong side of 0.
	misjudged := func(outputs func(*Settings) []float64) (count int) {
		var settings Settings
		for range 6 {
			settings.Tune(x, outputs(&settings), 8)
		}
		model := New(&settings, x, outputs(&settings))
		for i, place := range unseen {
			if value, _ := model.Warp.Undo(model.Mean(place)); value > 0.001 != (margins[i] > 0.001) {
				count++
			}
		}
		return count
	}
	clipped, unclipped := misjudged(func(*Settings) []float64 { return y }), misjudged(func(s *Settings) []float64 { return s.Unclip(x, y) })
	if unclipped > 30 || 3*unclipped > clipped {
		t.Errorf("%d of 1,000 points are misjudged, and %d with the clipped values", unclipped, clipped)
	}
}

func TestTailMeanIsTheIntegral(t *testing.T) {
	for _, bound := range []float64{-3, 0, 2, 19, 25} {
		density := func(u float64) float64 { return math.Exp((bound*bound - u*u) / 2) }
		moment := quad.Fixed(func(u float64) float64 { return u * density(u) }, bound, bound+12, 400, nil, 0)
		if got, want := tailMean(bound), moment/quad.Fixed(density, bound, bound+12, 400, nil, 0); math.Abs(got-want) > 1e-3 {
			t.Errorf("beyond %v the mean is %v, want %v", bound, got, want)
		}
	}
}
