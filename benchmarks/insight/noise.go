package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/run/insight"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/problems"
)

// A model has two objectives whose fronts run from about 0 to 1.
type model struct {
	name      string
	variables int
	truth     func(x problems.Point) []float64
}

// front makes a model whose other variables add a cost for their distance from the best values.
func front(name string, variables int, cost func(gaps []float64) float64) model {
	return model{name, variables, func(x problems.Point) []float64 {
		gaps := make([]float64, len(x)-1)
		for i := range gaps {
			gaps[i] = x[i+1] - 0.5 - 0.2*math.Sin(2.4*float64(i+1))
		}
		return []float64{x[0] + cost(gaps), 1 - math.Sqrt(x[0]) + cost(gaps)}
	}}
}

func sumOf(term func(gap float64) float64) func([]float64) float64 {
	return func(gaps []float64) (sum float64) {
		for _, gap := range gaps {
			sum += term(gap)
		}
		return sum
	}
}

var (
	squares = sumOf(func(gap float64) float64 { return 2 * gap * gap })
	small   = front("Bowl, 3 variables", 3, squares)
	bowl    = front("Bowl, 8 variables", 8, squares)
	kinked  = front("Maximum of terms", 6, func(gaps []float64) (most float64) {
		for _, gap := range gaps {
			most = max(most, 2*math.Abs(gap))
		}
		return most
	})
	rippled = front("Ripples", 6, sumOf(func(gap float64) float64 { return 2*gap*gap + 0.02*(1-math.Cos(50*gap)) }))
	tilted  = front("Tilted ripples", 4, func(gaps []float64) float64 {
		return squares(gaps) + 0.04*math.Sin(40*(gaps[0]+gaps[1]-gaps[2]))
	})
	stepped = model{"Steps", 6, func(x problems.Point) []float64 {
		f := bowl.truth(x)
		return []float64{math.Round(f[0]*20) / 20, math.Round(f[1]*20) / 20}
	}}
	terraced = front("Terraces", 6, sumOf(func(gap float64) float64 { return math.Round(10*math.Abs(gap)) / 10 }))
	wells    = model{"Fonseca and Fleming", 4, func(x problems.Point) []float64 {
		var a, b float64
		for _, value := range x {
			a, b = a+square(3*value-2), b+square(3*value-1)
		}
		return []float64{1 - math.Exp(-a), 1 - math.Exp(-b)}
	}}
	beam = model{"Long tail", 4, func(x problems.Point) []float64 {
		width, height := 0.1+x[0], 0.1+x[1]
		return []float64{width * height * (1 + x[2]), 0.02 * (1 + x[3]) / (width * height * height)}
	}}
)

// A fault spoils a true value.
type fault struct {
	name  string
	spoil func(rng *rand.Rand, x problems.Point, value float64) float64
}

func additive(size float64) fault {
	return fault{fmt.Sprint("noise ", size), func(rng *rand.Rand, _ problems.Point, v float64) float64 { return v + size*rng.NormFloat64() }}
}

var (
	clean    = fault{"none", func(_ *rand.Rand, _ problems.Point, v float64) float64 { return v }}
	relative = fault{"noise 10% of the value", func(rng *rand.Rand, _ problems.Point, v float64) float64 { return v * (1 + 0.1*rng.NormFloat64()) }}
	penalty  = fault{"1e10", func(_ *rand.Rand, x problems.Point, v float64) float64 {
		if x[1]+x[2] > 1.2 {
			return 1e10
		}
		return v
	}}
	spikes = fault{"1 in 20 too high", func(_ *rand.Rand, x problems.Point, v float64) float64 {
		if _, chance := math.Modf(1e5 * (x[0] + math.Pi*x[1] + math.E*x[2] + 0.123456)); chance < 0.05 {
			return v + 2 + 60*chance
		}
		return v
	}}
)

type trial struct {
	model  model
	fault  fault
	search string
	budget int
}

func (t trial) title() string {
	return fmt.Sprintf("| %s | %s | %s, %d |", t.model.name, t.fault.name, t.search, t.budget)
}

func (t trial) answer(run int, noisy bool) *result.Answer {
	seed := *first + uint64(run)
	rng := rand.New(rand.NewPCG(seed, 7))
	return answerOf(unitSpec(t.model.variables, 2), func(x problems.Point) []float64 {
		f := t.model.truth(x)
		return []float64{t.fault.spoil(rng, x, f[0]), t.fault.spoil(rng, x, f[1])}
	}, search.Config{Factory: searches[t.search], Seed: seed, Budget: t.budget, Noisy: noisy})
}

// A score counts the intervals that hold the truth, and sums the squared errors.
type score struct{ count, held, estimated, raw float64 }

func (s *score) add(d *result.Design, truth []float64) {
	for j, mean := range d.Estimates.Means {
		if s.count++; mean.Low <= truth[j] && truth[j] <= mean.High {
			s.held++
		}
		s.estimated += square(mean.Value - truth[j])
		s.raw += square(d.Raw.Objectives[j] - truth[j])
	}
}

func coverage() {
	fmt.Println("| Model | Noise | Search | Held: all designs | Held: on the fronts | Error there, against raw |\n|---|---|---|---|---|---|")
	for _, t := range []trial{
		{small, additive(0.05), "auto", 200}, {bowl, additive(0.02), "auto", 200}, {bowl, additive(0.1), "auto", 200},
		{bowl, relative, "auto", 200}, {kinked, additive(0.05), "auto", 200}, {rippled, additive(0.05), "auto", 200},
		{wells, additive(0.05), "auto", 200}, {beam, relative, "auto", 200},
		{small, additive(0.1), "random", 40}, {bowl, additive(0.1), "nsga2", 2000},
	} {
		if !wanted(t.title()) {
			continue
		}
		var all, chosen score
		for run := range *seeds {
			answer := t.answer(run, true)
			for _, sampled := range answer.Learner().Designs {
				design := answer.Place(sampled.Evaluations[0])
				if all.add(&design, t.model.truth(design.Point)); design.Front > 0 {
					chosen.add(&design, t.model.truth(design.Point))
				}
			}
		}
		fmt.Printf("%s %.0f%% | %.0f%% | %.2f |\n", t.title(), 100*all.held/all.count, 100*chosen.held/chosen.count, math.Sqrt(chosen.estimated/chosen.raw))
	}
}

func doubts() {
	fmt.Println("| Model | Fault | Search | Runs called noisy | With penalties | With outliers |\n|---|---|---|---|---|---|")
	trials := []trial{
		{small, additive(0.05), "auto", 200}, {bowl, additive(0.02), "auto", 200}, {bowl, additive(0.1), "auto", 200},
		{beam, relative, "auto", 200}, {bowl, additive(0.1), "nsga2", 1000},
		{bowl, penalty, "auto", 100}, {bowl, spikes, "auto", 200}, {wells, spikes, "nsga2", 1000},
	}
	for _, m := range []model{bowl, kinked, rippled, tilted, stepped, terraced, wells, beam} {
		trials = append(trials, trial{m, clean, "auto", 200}, trial{m, clean, "nsga2", 1000}, trial{m, clean, "random", 20})
	}
	for _, t := range trials {
		if !wanted(t.title()) {
			continue
		}
		var findings string
		for run := range *seeds {
			for _, doubt := range insight.Doubts(t.answer(run, false), "DIR") {
				findings += doubt.Finding
			}
		}
		fmt.Printf("%s %d | %d | %d |\n", t.title(),
			strings.Count(findings, "look noisy"), strings.Count(findings, "a penalty"), strings.Count(findings, "an outlier"))
	}
}
