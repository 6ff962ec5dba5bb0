// Package pareto compares and sorts objective vectors. Every objective is
// minimised and none is NaN; the vectors of one call have the same length.
package pareto

// Dominates reports whether a is nowhere worse than b and somewhere better.
func Dominates(a, b []float64) bool {
	better := false
	for i, value := range a {
		if value > b[i] {
			return false
		}
		better = better || value < b[i]
	}
	return better
}

// Compare applies feasibility-first dominance (Deb 2000): the smaller violation
// wins, and equal violations are settled by the objectives. It returns -1 if a
// wins, +1 if b does, and 0 if neither.
func Compare(a []float64, violationA float64, b []float64, violationB float64) int {
	switch {
	case violationA < violationB:
		return -1
	case violationA > violationB:
		return 1
	case Dominates(a, b):
		return -1
	case Dominates(b, a):
		return 1
	}
	return 0
}

// Covers reports whether a is nowhere worse than b.
func Covers(a, b []float64) bool {
	b = b[:len(a)]
	for i, value := range a {
		if value > b[i] {
			return false
		}
	}
	return true
}
