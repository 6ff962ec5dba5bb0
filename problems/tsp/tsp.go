// Package tsp holds a travelling salesman problem with several objectives, on
// synthetic cities. Each objective is the length of the round trip on a map of
// its own, on which the cities lie at random in the unit square.
//
// A tour is coded by random keys (Bean 1994): each city has a real variable, and
// the cities are visited in the order of those. Equal keys keep the order of the cities.
package tsp

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/problems"
	"github.com/manyfront/manyfront/problems/internal/formula"
)

// Options chooses an instance.
type Options struct {
	Variables  int    `yaml:"variables" doc:"The number of synthetic cities."`
	Objectives int    `yaml:"objectives" doc:"The number of maps."`
	Seed       uint64 `yaml:"seed" doc:"The seed that places the cities."`
}

// Defaults returns 30 cities on two maps.
func Defaults() Options { return Options{Variables: 30, Objectives: 2, Seed: 1} }

type city struct{ x, y float64 }

// New makes the problem.
func New(o Options) (problems.Problem, error) {
	if err := cmp.Or(
		options.InRange("variables", o.Variables, 4, formula.MaxVariables),
		options.InRange("objectives", o.Objectives, 1, formula.MaxObjectives),
	); err != nil {
		return nil, err
	}
	generator := random.New(o.Seed)
	maps := make([][]city, o.Objectives)
	for m := range maps {
		for range o.Variables {
			maps[m] = append(maps[m], city{generator.Float64(), generator.Float64()})
		}
	}
	return formula.Definition{
		Box:        formula.Cube(o.Variables, 0, 1),
		Objectives: o.Objectives,
		Identity:   map[string]string{"cities": "synthetic", "seed": strconv.FormatUint(o.Seed, 10)},
		Evaluate: func(keys, f []float64) {
			tour := decode(keys)
			for m, cities := range maps {
				f[m] = length(tour, cities)
			}
		},
	}.Problem("tsp"), nil
}

// decode returns the tour from city 0 towards its lower neighbour, so that all
// codings of a round trip have the same length to the last bit.
func decode(keys []float64) []int {
	order := make([]int, len(keys))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
	home := slices.Index(order, 0)
	tour := slices.Concat(order[home:], order[:home])
	if tour[1] > tour[len(tour)-1] {
		slices.Reverse(tour[1:])
	}
	return tour
}

func length(tour []int, cities []city) (total float64) {
	from := cities[tour[len(tour)-1]]
	for _, next := range tour {
		to := cities[next]
		total += math.Sqrt(formula.Square(to.x-from.x) + formula.Square(to.y-from.y))
		from = to
	}
	return total
}
