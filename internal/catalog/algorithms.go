package catalog

// DefaultAlgorithm serves a study that names none.
const DefaultAlgorithm = "nsga2"

// Algorithms lists every algorithm.
func Algorithms() []Algorithm {
	return []Algorithm{}
}
