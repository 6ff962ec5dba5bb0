package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/internal/run/insight"
	"github.com/manyfront/manyfront/internal/run/surrogate"
	"github.com/manyfront/manyfront/problems"
)

// A known function has exact Sobol totals.
type known struct {
	name   string
	spec   problems.Spec
	f      func(x problems.Point) float64
	totals []float64
}

func ishigami() known {
	const a, b = 7, 0.1
	p4 := math.Pow(math.Pi, 4)
	v1, v2, v13 := square(1+b*p4/5)/2, a*a/8.0, b*b*p4*p4*8/225
	return known{"Ishigami", unitSpec(3, 1), func(x problems.Point) float64 {
		at := func(i int) float64 { return math.Pi * (2*x[i] - 1) }
		return math.Sin(at(0))*(1+b*math.Pow(at(2), 4)) + a*math.Pow(math.Sin(at(1)), 2)
	}, sharesOf(v1+v2+v13, v1+v13, v2, v13)}
}

// sobolG is Sobol's g-function, a product of kinks.
func sobolG(a ...float64) known {
	product := 1.0
	for _, own := range a {
		product *= 1 + 1/(3*(1+own)*(1+own))
	}
	totals := make([]float64, len(a))
	for i, own := range a {
		v := 1 / (3 * (1 + own) * (1 + own))
		totals[i] = v * product / (1 + v) / (product - 1)
	}
	return known{fmt.Sprint("Sobol's g, ", len(a), " variables"), unitSpec(len(a), 1), func(x problems.Point) float64 {
		value := 1.0
		for i, own := range a {
			value *= (math.Abs(4*x[i]-2) + own) / (1 + own)
		}
		return value
	}, totals}
}

// fading sums squares whose weights fall by a constant ratio.
func fading(variables int, ratio float64) known {
	variances, total := make([]float64, variables), 0.0
	for i := range variances {
		variances[i] = math.Pow(ratio, 2*float64(i))
		total += variances[i]
	}
	return known{fmt.Sprint("Fading squares, ", variables, " variables"), unitSpec(variables, 1), func(x problems.Point) (sum float64) {
		for i, value := range x {
			sum += math.Pow(ratio, float64(i)) * value * value
		}
		return sum
	}, sharesOf(total, variances...)}
}

// mixed adds an offset for a choice, an integer, and a size that counts only where a switch is on.
func mixed() known {
	spec := unitSpec(5, 1)
	spec.Variables[0] = problems.Variable{Name: "kind", Kind: problems.Choice, Values: []string{"a", "b", "c"}}
	spec.Variables[1] = problems.Variable{Name: "count", Kind: problems.Integer, Min: 1, Max: 5}
	spec.Variables[2] = problems.Variable{Name: "on", Kind: problems.Boolean}
	spec.Variables[3].When = []problems.Condition{{Variable: 2, Values: []float64{1}}}
	return known{"Choice, integer, conditional", spec, func(x problems.Point) float64 {
		return []float64{0, 2, 1}[int(x[0])] + x[1]/2 + 4*x[2]*x[3]
	}, sharesOf(2.0/3+0.5+5.0/3, 2.0/3, 0.5, 4.0/3, 2.0/3, 0)}
}

func square(value float64) float64 { return value * value }

func sharesOf(total float64, parts ...float64) []float64 {
	for i := range parts {
		parts[i] /= total
	}
	return parts
}

// held returns the share of fresh random points whose predicted intervals hold the truth.
func (k known) held(s *space.Space, m *surrogate.Model) (share float64) {
	const points = 500
	rng := random.New(1 << 40)
	for range points {
		x := s.Sample(rng)
		if predicted := m.Predict(x); predicted.Low <= k.f(x) && k.f(x) <= predicted.High {
			share += 1.0 / points
		}
	}
	return share
}

func importance() {
	fmt.Println("| Function | Search | Evaluations | Greatest error: median, worst | Least fit | Predictions held |\n|---|---|---|---|---|---|")
	g := sobolG(0, 1, 4.5, 9, 99, 99, 99, 99)
	for _, c := range []struct {
		known
		search string
		budget int
	}{
		{ishigami(), "random", 300}, {ishigami(), "auto", 300}, {ishigami(), "nsga2", 5000}, {g, "random", 300},
		{fading(20, 0.7), "random", 300}, {fading(200, 0.7), "random", 1000}, {mixed(), "random", 100},
	} {
		if !wanted(c.name + " " + c.search) {
			continue
		}
		errors, fit, held := make([]float64, *seeds), 1.0, 0.0
		for run := range errors {
			config := search.Config{Factory: searches[c.search], Seed: *first + uint64(run), Budget: c.budget}
			answer := answerOf(c.spec, func(x problems.Point) []float64 { return []float64{c.f(x)} }, config)
			models := insight.Models(answer, nil)
			for i, share := range insight.Importance(answer.Learner().Space, models)[0] {
				errors[run] = max(errors[run], math.Abs(share-c.totals[i]))
			}
			fit, held = min(fit, models[0].Fit), held+c.held(answer.Learner().Space, models[0])/float64(*seeds)
		}
		slices.Sort(errors)
		fmt.Printf("| %s | %s | %d | %.3f, %.3f | %.2f | %.0f%% |\n",
			c.name, c.search, c.budget, errors[len(errors)/2], slices.Max(errors), fit, 100*held)
	}
}
