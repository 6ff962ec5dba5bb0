package catalog

import (
	"github.com/manyfront/manyfront/algorithms/cpea"
	"github.com/manyfront/manyfront/algorithms/nsga2"
)

// DefaultAlgorithm serves a study that names none.
const DefaultAlgorithm = "nsga2"

// Algorithms lists every algorithm.
func Algorithms() []Algorithm {
	return []Algorithm{
		algorithm("cpea", "CPEA: local fronts, one for each cluster of designs", cpea.Defaults, cpea.New),
		algorithm("nsga2", "NSGA-II: the global front, by non-dominated sorting and crowding", nsga2.Defaults, nsga2.New),
	}
}
