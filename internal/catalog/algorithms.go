package catalog

import (
	"github.com/manyfront/manyfront/algorithms/nsga2"
)

// DefaultAlgorithm serves a study that names none.
const DefaultAlgorithm = "nsga2"

// Algorithms lists every algorithm.
func Algorithms() []Algorithm {
	return []Algorithm{
		algorithm("nsga2", "NSGA-II: the global front, by non-dominated sorting and crowding", nsga2.Defaults, nsga2.New),
	}
}
