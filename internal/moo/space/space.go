// Package space gives the variables of a problem one geometry, whatever their
// kinds: a coding in the unit cube, sampling, and distance.
package space

import (
	"slices"

	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/problems"
)

// A Space is the set of a problem's points. It never changes once made.
type Space struct {
	Spec *problems.Spec
	// Dimensions has one entry per variable.
	Dimensions []Dimension
	// Free lists the variables that are not constant.
	Free []int

	conditional bool
}

// New returns the space of a valid description.
func New(spec problems.Spec) *Space {
	s := &Space{Spec: &spec}
	for i := range spec.Variables {
		d := newDimension(&spec.Variables[i])
		s.Dimensions = append(s.Dimensions, d)
		if d.Kind != Constant {
			s.Free = append(s.Free, i)
		}
		s.conditional = s.conditional || len(spec.Variables[i].When) > 0
	}
	return s
}

// Encode appends the unit coordinates of x to dst, one per variable.
func (s *Space) Encode(dst []float64, x problems.Point) []float64 {
	for i, value := range x {
		dst = append(dst, s.Dimensions[i].Encode(value))
	}
	return dst
}

// Decode returns the canonical point at those unit coordinates. It undoes Encode
// only to within rounding, so keep a point that has to recur exactly.
func (s *Space) Decode(unit []float64) problems.Point {
	x := make(problems.Point, len(unit))
	for i, u := range unit {
		x[i] = s.Dimensions[i].Decode(u)
	}
	s.Canonicalize(x)
	return x
}

// Canonicalize sets the inactive variables of x to their lower bounds.
func (s *Space) Canonicalize(x problems.Point) {
	if s.conditional {
		s.Spec.Canonicalize(x)
	}
}

// Sample returns a canonical point drawn uniformly from the unit cube.
func (s *Space) Sample(rng *random.Generator) problems.Point {
	x := make(problems.Point, len(s.Dimensions))
	for i := range x {
		x[i] = s.Dimensions[i].Decode(rng.Float64())
	}
	s.Canonicalize(x)
	return x
}

// Complete gives the inactive variables of x values worth inheriting: the
// donor's where they are active there, and random ones otherwise. Without that, a
// child that switches a plant on would always get its least size. The donor may
// be nil. The result may be x itself, so it is not to be changed.
func (s *Space) Complete(rng *random.Generator, x, donor problems.Point) problems.Point {
	if !s.conditional {
		return x
	}
	var given []bool
	if donor != nil {
		given = s.Spec.Active(donor)
	}
	whole := slices.Clone(x)
	for i, active := range s.Spec.Active(x) {
		switch {
		case active:
		case given != nil && given[i]:
			whole[i] = donor[i]
		default:
			whole[i] = s.Dimensions[i].Decode(rng.Float64())
		}
	}
	return whole
}

// active is nil where every variable is always active.
func (s *Space) active(x problems.Point) []bool {
	if !s.conditional {
		return nil
	}
	return s.Spec.Active(x)
}
