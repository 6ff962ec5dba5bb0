package rough

import (
	"fmt"
	"math"

	"github.com/manyfront/manyfront/internal/moo/random"
)

// rippled is a bowl with repeatable ripples, such as a mesh leaves, of that frequency and mean height.
func rippled(n int, seed uint64, frequency, height float64) model {
	rng := random.New(seed)
	centre, mix := inner(rng, n-1), mixer(rng, n-1, n-1)
	return lifted(fmt.Sprint("ripples-", frequency), centre, func(x []float64) (g float64) {
		for _, term := range mix(x, centre) {
			g += (8*term*term + 2*height*(1-math.Cos(frequency*term))) / float64(n-1)
		}
		return g
	})
}

// corrugated is a bowl with ripples along each variable.
func corrugated(n int, seed uint64) model {
	rng := random.New(seed)
	centre, weights := inner(rng, n-1), between(rng, n-1, 4, 16)
	return lifted("corrugated", centre, func(x []float64) (g float64) {
		for i, value := range x {
			gap := value - centre[i]
			g += (weights[i]*gap*gap + 0.06*(1-math.Cos(50*gap))) / float64(n-1)
		}
		return g
	})
}

// remeshed is a bowl with a sawtooth, as where an error grows with a size until the mesh gains an element.
func remeshed(n int, seed uint64) model {
	rng := random.New(seed)
	centre, mix := inner(rng, n-1), mixer(rng, n-1, n-1)
	return lifted("remeshed", centre, func(x []float64) (g float64) {
		for _, term := range mix(x, centre) {
			g += (10*term*term + 0.06*math.Mod(15*math.Abs(term), 1)) / float64(n-1)
		}
		return g
	})
}
