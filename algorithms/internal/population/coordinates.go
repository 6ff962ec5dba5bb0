package population

import "math"

// Coordinates overwrites a buffer with the objectives of one or more individuals,
// a row each, moved and shrunk into the unit cube so that no distance overflows.
// If normalize is set, each objective fills the cube; otherwise they keep their proportions.
func Coordinates(buffer []float64, individuals []Individual, normalize bool) []float64 {
	buffer = buffer[:0]
	for i := range individuals {
		for _, value := range individuals[i].Objectives {
			buffer = append(buffer, value/2)
		}
	}
	width, widest := len(individuals[0].Objectives), 0.0
	for j := range width {
		low, high := math.Inf(1), math.Inf(-1)
		for i := j; i < len(buffer); i += width {
			low, high = min(low, buffer[i]), max(high, buffer[i])
		}
		span := 1.0
		if normalize && high > low {
			span = high - low
		}
		for i := j; i < len(buffer); i += width {
			buffer[i] = (buffer[i] - low) / span
		}
		widest = max(widest, high-low)
	}
	if !normalize && widest > 0 {
		for i := range buffer {
			buffer[i] /= widest
		}
	}
	return buffer
}
