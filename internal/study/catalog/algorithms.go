package catalog

import (
	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/auto"
	"github.com/manyfront/manyfront/algorithms/cpea"
	"github.com/manyfront/manyfront/algorithms/mocs"
	"github.com/manyfront/manyfront/algorithms/movnga"
	"github.com/manyfront/manyfront/algorithms/nsga2"
	"github.com/manyfront/manyfront/algorithms/paes"
	"github.com/manyfront/manyfront/algorithms/pecra"
	"github.com/manyfront/manyfront/algorithms/pesa2"
	"github.com/manyfront/manyfront/algorithms/random"
	"github.com/manyfront/manyfront/algorithms/spea2"
)

// DefaultAlgorithm serves a study that names none.
const DefaultAlgorithm = "auto"

// Algorithms lists every algorithm.
func Algorithms() []Algorithm {
	return []Algorithm{
		algorithm("auto", "Models, then evolution: few evaluations, and every local front", auto.Defaults, auto.New),
		algorithm("cpea", "CPEA: local fronts, one for each cluster of designs", cpea.Defaults, cpea.New),
		mocsVariant("mocs1", "MOCS-1: mates from a random x-means cluster, by crowding", mocs.MOCS1),
		mocsVariant("mocs2", "MOCS-2: mates from small x-means clusters, by crowding", mocs.MOCS2),
		mocsVariant("mocs3", "MOCS-3: random mates from small x-means clusters", mocs.MOCS3),
		algorithm("movnga", "MOVNGA: mating between Voronoi neighbours; with one objective, a front for each valley", movnga.Defaults, movnga.New),
		algorithm("nsga2", "NSGA-II: the global front, by non-dominated sorting and crowding", nsga2.Defaults, nsga2.New),
		algorithm("paes", "PAES: local search by mutation, with an archive on a grid", paes.Defaults, paes.New),
		algorithm("pecra", "PECRA: the Pareto set of one real variable, as intervals and points", pecra.Defaults, pecra.New),
		algorithm("pesa2", "PESA-II: mates from the emptier boxes of a grid", pesa2.Defaults, pesa2.New),
		algorithm("random", "Uniform random search, as a baseline", random.Defaults, random.New),
		algorithm("spea2", "SPEA2: an evenly spaced front, by strength and nearest neighbours", spea2.Defaults, spea2.New),
	}
}

func mocsVariant(name, summary string, variant mocs.Variant) Algorithm {
	return algorithm(name, summary, mocs.Defaults, func(o mocs.Options) algorithms.Factory { return mocs.New(variant, o) })
}

// EndsByItself reports whether the algorithm with those options needs no limit to stop it.
func EndsByItself(options any) bool {
	switch options := options.(type) {
	case *pecra.Options:
		return true
	case *movnga.Options:
		return options.Generations > 0
	}
	return false
}
