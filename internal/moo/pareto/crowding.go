package pareto

import "math"

// A Crowder measures crowding and keeps its buffers between calls. The zero value is ready.
type Crowder struct {
	keys      []key
	distances []float64
}

// Distances returns the crowding distance (Deb et al. 2002) of each point of one
// front: the sum over the objectives of the gap between its two neighbours, as a
// share of the range. An end has infinity, and an objective that does not vary
// adds nothing. The next call reuses the result.
func (c *Crowder) Distances(front [][]float64) []float64 {
	c.distances = resized(c.distances, len(front))
	clear(c.distances)
	if len(front) == 0 {
		return c.distances
	}
	c.keys = resized(c.keys, len(front))
	keys, last := c.keys, len(front)-1
	for objective := range front[0] {
		for i, point := range front {
			// Halved, so that no difference overflows.
			keys[i] = key{point[objective] / 2, i}
		}
		sortKeys(keys)
		span := keys[last].value - keys[0].value
		if span == 0 && last > 0 {
			continue
		}
		c.distances[keys[0].index], c.distances[keys[last].index] = math.Inf(1), math.Inf(1)
		for i := 1; i < last; i++ {
			c.distances[keys[i].index] += (keys[i+1].value - keys[i-1].value) / span
		}
	}
	return c.distances
}

// Descending returns the indices of the values, the greatest value first. It
// appends them to dst.
func (c *Crowder) Descending(dst []int, values []float64) []int {
	c.keys = resized(c.keys, len(values))
	for i, value := range values {
		c.keys[i] = key{-value, i}
	}
	sortKeys(c.keys)
	for _, k := range c.keys {
		dst = append(dst, k.index)
	}
	return dst
}
