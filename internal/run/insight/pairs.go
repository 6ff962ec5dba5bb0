package insight

import (
	"math/big"
	"math/rand/v2"
)

// haltonVariables is the most variables for which quasi-random points beat random ones.
const haltonVariables = 16

// pairs gives pairs of points in the unit cube. In the leading variables they follow a Halton
// sequence with permuted digits (Owen 2017), and in the others they are random.
type pairs struct {
	taken   int
	leading []int
	// digits holds, for each coordinate of the sequence, a permutation for each place.
	digits       [][][]int
	rng          *rand.Rand
	first, again []float64
}

func newPairs(width int, variables []int) *pairs {
	p := &pairs{
		leading: variables[:min(len(variables), haltonVariables)], rng: rand.New(rand.NewPCG(1, 2)),
		first: make([]float64, width), again: make([]float64, width),
	}
	for base := 2; len(p.digits) < 2*len(p.leading); base++ {
		if big.NewInt(int64(base)).ProbablyPrime(0) {
			var places [][]int
			for reach := 1; reach < 1<<24; reach *= base {
				places = append(places, p.rng.Perm(base))
			}
			p.digits = append(p.digits, places)
		}
	}
	return p
}

// next returns points that hold until it is called again.
func (p *pairs) next() (first, again []float64) {
	for i := range p.first {
		p.first[i], p.again[i] = p.rng.Float64(), p.rng.Float64()
	}
	for k, i := range p.leading {
		p.first[i], p.again[i] = p.coordinate(k), p.coordinate(len(p.leading)+k)
	}
	p.taken++
	return p.first, p.again
}

func (p *pairs) coordinate(k int) float64 {
	value, scale, rest := 0.0, 1.0, p.taken
	for _, permutation := range p.digits[k] {
		base := len(permutation)
		scale /= float64(base)
		value, rest = value+scale*float64(permutation[rest%base]), rest/base
	}
	return value
}
