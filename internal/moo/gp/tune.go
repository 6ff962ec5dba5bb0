package gp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/moo/gp/internal/simd"
)

// Settings are the hyperparameters of a model. The zero value is untuned.
type Settings struct {
	// Logs holds the logarithm of each input's length, then those of the noise and of the
	// trend's weights, and then those of a rough part.
	Logs  []float64
	Shape int
	// Rows is their number when the tuning last began afresh.
	Rows int
	// With lists what tuning may use beside the usual parts, and Without what it must not, to show what that earns.
	With, Without Parts
}

// Parts is a set of the optional parts of a model.
type Parts uint

// The optional parts.
const (
	// These are usual. GradedTrend is the trend's isotropic, separable and additive terms.
	GradedTrend Parts = 1 << iota
	Warps
	// RoughPart follows kinks and ripples, and would follow noise too.
	RoughPart
	// MoreWarps adds the square, and takes a warp on less evidence. That helps a search, but biases estimates of means.
	MoreWarps
)

// Fits reports whether the settings could be those of a model with that many inputs.
func (s *Settings) Fits(inputs int) bool {
	return slices.Contains([]int{0, inputs + extras, inputs + extras + roughExtras}, len(s.Logs)) && s.Shape >= 0 && s.Shape < len(shapes)
}

// Tune moves the settings towards the most probable ones, by that many steps. At first, and whenever
// the rows have grown by much, it also starts afresh with twice the steps: what few rows could not
// show, such as noise, is out of reach of the settings that suited them.
func (s *Settings) Tune(x [][]float64, y []float64, steps int) {
	t, cost := newTuner(x, y), math.Inf(1)
	t.eager = s.With&MoreWarps != 0
	if len(s.Logs) > 0 {
		*s, cost = t.descend(*s, steps, 1)
	}
	if len(s.Logs) == 0 || float64(t.n) >= restartGrowth*float64(s.Rows) {
		fresh := Settings{Logs: slices.Repeat([]float64{t.usual}, t.d), With: s.With, Without: s.Without}
		for _, b := range extraBounds(s.With&RoughPart != 0) {
			fresh.Logs = append(fresh.Logs, b.first)
		}
		if fresh, freshCost := t.descend(fresh, 2*steps, 2); !(freshCost >= cost) || len(s.Logs) == 0 {
			*s = fresh
		}
		s.Rows = t.n
	}
}

// extraBounds returns the bounds of what follows the lengths.
func extraBounds(rough bool) []bound {
	if rough {
		return slices.Concat(bounds[:], roughBounds[:])
	}
	return bounds[:]
}

type tuner struct {
	*Model
	y []float64
	// eager says that the settings have [MoreWarps].
	eager bool
	// usual is the log length that the prior expects.
	usual float64
	// These hold the upper halves of each term's kernel, and of the Matérn's slopes.
	grams           [terms]matrix
	slopes, inverse matrix
	// roughGrams holds those of the rough part's derivatives by its logarithms, over its weight.
	roughGrams [roughExtras]matrix
}

func newTuner(x [][]float64, y []float64) *tuner {
	n, model := len(x), newModel(x)
	t := &tuner{
		Model: model, y: y, usual: max(math.Log(math.Sqrt2*model.trend.spread), lengthBound.least),
		slopes: newMatrix(n, n), inverse: newMatrix(n, n),
	}
	for term := range terms {
		var only [terms]float64
		t.grams[term], only[term] = newMatrix(n, n), 1
		for i := range n {
			t.trend.moveToRow(i)
			t.trend.addKernel(t.grams[term].row(i)[i:], &only)
		}
	}
	return t
}

// descend is resilient propagation (Riedmiller and Braun 1993). It returns the best settings that it met,
// and their cost. Haste multiplies the first strides of the lengths.
func (t *tuner) descend(from Settings, steps int, haste float64) (best Settings, least float64) {
	logs, shape := slices.Clone(from.Logs), from.Shape
	limits := append(slices.Repeat([]bound{lengthBound}, t.d), extraBounds(len(logs) > t.d+extras)...)
	for k := range t.d {
		limits[k].stride *= haste
	}
	if from.Without&GradedTrend != 0 {
		for k := t.d + trendAt + isotropic; k < t.d+trendAt+coupled; k++ {
			logs[k], limits[k].most = trendBound.least, trendBound.least
		}
	}
	gradient, common := make([]float64, len(logs)), stepper{stride: lengthBound.stride * haste}
	steppers := make([]stepper, len(logs))
	for k, b := range limits {
		steppers[k].stride = b.stride
	}
	best, least = from, math.Inf(1)
	var z []float64
	var warp Warp
	for step := range steps {
		t.factorize(logs, t.addTrend)
		logs[t.d+noiseAt] = math.Log(t.noise)
		if step%5 == 0 {
			if from.Without&Warps == 0 {
				shape = t.likeliestShape()
			}
			warp = newWarp(shape, t.y)
			z = warp.all(t.y)
		}
		clear(gradient)
		if cost := t.condition(z) + warp.cost(z) + t.warpPrice(warp) + prior(logs, gradient, t.d, t.usual); cost < least {
			best.Logs, best.Shape, least = slices.Clone(logs), shape, cost
		}
		if step == steps-1 {
			break
		}
		t.addGradient(gradient)
		// The lengths also move as one, since the prior that holds them together would stop each alone.
		shared := floats.Sum(gradient[:t.d]) / float64(t.d)
		floats.AddConst(-shared, gradient[:t.d])
		floats.AddConst(common.step(shared), logs[:t.d])
		for k, slope := range gradient {
			logs[k] = min(max(logs[k]+steppers[k].step(slope), limits[k].least), limits[k].most)
		}
	}
	return best, least
}

// A stepper goes downhill along one coordinate, in strides that grow until the slope turns.
type stepper struct{ stride, slope float64 }

func (s *stepper) step(slope float64) float64 {
	if turn := slope * s.slope; turn > 0 {
		s.stride = min(1.3*s.stride, 2)
	} else if turn < 0 {
		s.stride /= 2
	}
	if s.slope = slope; slope == 0 {
		return 0
	}
	return -math.Copysign(s.stride, slope)
}

// addTrend also keeps the slopes of the row's correlations.
//
//go:norace
func (t *tuner) addTrend(i int, row []float64) {
	copy(t.slopes.row(i)[i:], t.kernel.slopes)
	for term, gram := range t.grams {
		gram.combine(row, t.trend.weights[term:term+1], i, i)
	}
	if r, n := &t.kernel.rough, len(row); r.weight > 0 {
		if t.roughGrams[0].values == nil {
			t.roughGrams = [roughExtras]matrix{newMatrix(t.n, t.n), newMatrix(t.n, t.n)}
		}
		copy(t.roughGrams[weightAt].row(i)[i:], r.values)
		floats.Scale(-1, floats.MulTo(t.roughGrams[factorAt].row(i)[i:], r.squares[:n], r.slopes[:n]))
	}
}

func (t *tuner) warpPrice(w Warp) float64 {
	switch {
	case w.form == plain:
		return 0
	case t.eager:
		return eagerWarpCost * float64(20+t.n)
	}
	return warpCost * float64(20+t.n)
}

func (t *tuner) likeliestShape() int {
	best, least, sorted := 0, math.Inf(1), slices.Sorted(slices.Values(t.y))
	for shape := range shapes {
		if shapes[shape].form == square && !t.eager {
			continue
		}
		warp := warpOfSorted(shape, sorted)
		z := warp.all(t.y)
		if cost := t.condition(z) + warp.cost(z) + t.warpPrice(warp); cost < least {
			best, least = shape, cost
		}
	}
	return best
}

// addGradient adds that of the conditioned model's negative log likelihood (Rasmussen and Williams 2006, equation 5.9).
//
//go:norace
func (t *tuner) addGradient(gradient []float64) {
	t.factor.invert(t.inverse)
	others, totals := gradient[t.d:], make([]float64, t.n)
	for i := range t.n {
		misfits := t.row[i:]
		t.factor.inverseRow(misfits, t.inverse, i)
		floats.AddScaled(misfits, -t.weights[i]/t.variance, t.weights[i:])
		misfits[0] /= 2
		others[noiseAt] += t.noise * misfits[0]
		for term, gram := range t.grams {
			others[trendAt+term] += t.trend.weights[term] * simd.Dot(misfits, gram.row(i)[i:])
		}
		if weight := t.kernel.rough.weight; weight > 0 {
			for k, gram := range t.roughGrams {
				others[extras+k] += weight * simd.Dot(misfits, gram.row(i)[i:])
			}
		}
		// The sum of pull·(a − b)² over pairs is taken as that of pull·(a² + b² − 2ab).
		pulls := misfits[1:]
		floats.Mul(pulls, t.slopes.row(i)[i+1:])
		totals[i] += floats.Sum(pulls)
		floats.Add(totals[i+1:], pulls)
		for k := range t.d {
			inputs := t.kernel.inputs.row(k)
			gradient[k] += inputs[i] * (inputs[i]*totals[i] - 2*simd.Dot(pulls, inputs[i+1:]))
		}
	}
}
