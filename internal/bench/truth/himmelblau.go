package truth

import "math"

// himmelblau traces the curve from each zero p of H to p/2. On it the gradients
// of H(x) and H(2x) are opposed, so their cross product is zero; it is found by
// bisection across the chord.
func himmelblau() (sets []Set) {
	const vertices, reach = 200, 0.07
	zeros := [][2]float64{{3, 2}, {-2.805118087, 3.131312518}, {-3.779310253, -3.283185991}, {3.584428340, -1.848126527}}
	for _, p := range zeros {
		var path Path
		for i := range vertices + 1 {
			along := 1 - 0.5*float64(i)/vertices
			at := func(across float64) (x, y float64) { return along*p[0] - across*p[1], along*p[1] + across*p[0] }
			x, y := at(bisect(-reach, reach, func(across float64) float64 { return gradientCross(at(across)) }))
			path = append(path, []float64{x, y})
		}
		sets = append(sets, Set{path})
	}
	return sets
}

func gradientCross(x, y float64) float64 {
	gradient := func(x, y float64) (dx, dy float64) {
		u, v := x*x+y-11, x+y*y-7
		return 2*x*u + v, u + 2*y*v
	}
	ax, ay := gradient(x, y)
	bx, by := gradient(2*x, 2*y)
	return ax*by - ay*bx
}

func bisect(low, high float64, f func(float64) float64) float64 {
	negative := math.Signbit(f(low))
	for range 50 {
		if middle := (low + high) / 2; math.Signbit(f(middle)) == negative {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
