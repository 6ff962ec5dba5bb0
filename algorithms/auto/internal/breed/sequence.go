package breed

import (
	"math/big"
	"math/rand/v2"

	"github.com/manyfront/manyfront/problems"
)

// A Sequence is Halton's, with nested scrambling (Owen 1995). However many points
// are taken, they cover the space, and each variable's range, evenly.
type Sequence struct {
	geometry *Geometry
	seed     uint64
	bases    []uint64
}

// NewSequence returns the sequence of a seed.
func NewSequence(g *Geometry, seed uint64) *Sequence {
	s := &Sequence{geometry: g, seed: seed}
	for base := int64(2); len(s.bases) < len(g.Free); base++ {
		if big.NewInt(base).ProbablyPrime(0) {
			s.bases = append(s.bases, uint64(base))
		}
	}
	return s
}

// At returns the canonical point at an index.
func (s *Sequence) At(index int) problems.Point { return s.geometry.Decode(s.unit(s.seed, index)) }

// Inner is At for another sequence, which keeps a margin from the bounds of the axes.
func (s *Sequence) Inner(index int) problems.Point {
	const margin = 0.15
	unit := s.unit(^s.seed, index)
	for _, axis := range s.geometry.Axes {
		unit[axis.Variable] = margin + (1-2*margin)*unit[axis.Variable]
	}
	return s.geometry.Decode(unit)
}

func (s *Sequence) unit(seed uint64, index int) []float64 {
	unit := make([]float64, len(s.geometry.Dimensions))
	for k, i := range s.geometry.Free {
		base, rest := s.bases[k], uint64(index)
		var source rand.PCG
		source.Seed(seed, base)
		for width := 1.0; width > 1e-9; rest /= base {
			// The digits so far decide how this one is permuted.
			factor, shift, digit := 1+source.Uint64()%(base-1), source.Uint64(), rest%base
			width /= float64(base)
			unit[i] += width * float64((factor*digit+shift%base)%base)
			source.Seed(shift, digit)
		}
	}
	return unit
}
