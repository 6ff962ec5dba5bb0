package pecra

import (
	"cmp"

	"github.com/manyfront/manyfront/internal/study/options"
)

const (
	maxPopulation = 10_000
	maxCount      = 1_000_000
	leastSigma    = 1e-12
)

// Options are the settings of PECRA. Start from [Defaults].
type Options struct {
	Population  int     `yaml:"population" doc:"The number of random points to start from, and the most individuals that crossover may leave."`
	Generations int     `yaml:"generations" doc:"The generations before fine tuning, after which the run ends."`
	Sigma       float64 `yaml:"sigma" doc:"The standard deviation of a mutation, as a share of the bounds."`
	Radius      float64 `yaml:"radius" doc:"Of two points nearer than this share of the bounds, the worse is discarded."`
	Samples     int     `yaml:"samples" doc:"The most evaluations that fine tuning may use."`
	Epsilon     float64 `yaml:"epsilon" doc:"The margin of dominance in fine tuning, as a share of each objective's range on the front."`
}

// Defaults returns 100 individuals, 250 generations, a sigma and a radius of
// 0.004, and fine tuning with 2000 samples and an epsilon of 0.003.
func Defaults() Options {
	return Options{Population: 100, Generations: 250, Sigma: 0.004, Radius: 0.004, Samples: 2000, Epsilon: 0.003}
}

func (o Options) validate() error {
	return cmp.Or(
		options.InRange("population", o.Population, 2, maxPopulation),
		options.InRange("generations", o.Generations, 1, maxCount),
		options.InRange("sigma", o.Sigma, leastSigma, 1),
		options.InRange("radius", o.Radius, 0, 1),
		options.InRange("samples", o.Samples, 1, maxCount),
		options.InRange("epsilon", o.Epsilon, 0, 1),
	)
}
