package breed

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
	"github.com/manyfront/manyfront/algorithms/internal/variation"
	"github.com/manyfront/manyfront/internal/moo/clustering"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/problems"
)

// A Breeder makes children of a front, by a mixture of operators that between
// them suit separable, rotated and rugged problems.
type Breeder struct {
	*Geometry
	RNG   *random.Generator
	Front *front.Front
	// Reserve holds further parents, which keep a small front from inbreeding.
	Reserve []*front.Design
	// Fixed lists the variables that a child always takes from its first parent.
	Fixed []int
	// Reach, if not 0, is the most that a child strays from that parent along an axis.
	Reach float64
}

// Child returns a new canonical point. The front must not be empty.
func (b *Breeder) Child() problems.Point {
	index := b.tournament()
	parent := b.Front.Members[index]
	if b.drawsOnReserve() {
		parent = b.Reserve[b.RNG.IntN(len(b.Reserve))]
	}
	var child problems.Point
	switch u := b.RNG.Float64(); {
	case b.Modular && b.RNG.Float64() < tuned.GraftShare:
		child = b.graft(parent.Point, b.mate(index, 0.3).Point)
	case b.Modular && b.RNG.Float64() < tuned.LeapShare:
		child = b.leap(parent.Point)
	case u < tuned.CrossShare:
		child = b.cross(parent, b.mate(index, 0.5))
	case u < tuned.CrossShare+tuned.MutateShare:
		child = b.mutate(parent)
	case u < tuned.CrossShare+tuned.MutateShare+tuned.InterpolateShare:
		child = b.interpolate(parent, b.mate(index, 1))
	case u < tuned.CrossShare+tuned.MutateShare+tuned.InterpolateShare+tuned.DifferShare:
		child = b.differ(parent, b.mate(index, 0.7), b.mate(index, 0.7))
	default:
		child = b.shake(parent, b.mate(index, 1))
	}
	b.Canonicalize(child)
	if slices.Equal(child, parent.Point) {
		child = b.mutate(parent)
	}
	return b.confine(child, parent)
}

func (b *Breeder) drawsOnReserve() bool {
	return len(b.Reserve) > 0 && b.RNG.Float64() < max(tuned.LeastReserve, tuned.MostReserve*(1-float64(len(b.Front.Members))/tuned.AmpleFront))
}

// tournament favours members that stand alone or ahead of their neighbours.
func (b *Breeder) tournament() int {
	n := len(b.Front.Members)
	best := b.RNG.IntN(n)
	for range min(3, n/20) {
		if i := b.RNG.IntN(n); b.Front.Worth(i) > b.Front.Worth(best) {
			best = i
		}
	}
	return best
}

// mate returns a neighbour of the member at an index with that probability, and otherwise anyone.
func (b *Breeder) mate(index int, neighbourly float64) *front.Design {
	members := b.Front.Members
	n := len(members)
	switch {
	case b.drawsOnReserve():
		return b.Reserve[b.RNG.IntN(len(b.Reserve))]
	case n < 3 || b.RNG.Float64() >= neighbourly:
		return members[b.RNG.IntN(n)]
	case len(members[0].Objectives) == 2:
		offset := (1 + int(2*b.RNG.ExpFloat64()*b.RNG.Float64())) * (1 - 2*b.RNG.IntN(2))
		if index+offset < 0 || index+offset >= n {
			offset = -offset
		}
		return members[min(max(index+offset, 0), n-1)]
	}
	var some [16]*front.Design
	for i := range some {
		some[i] = members[(index+1+b.RNG.IntN(n-1))%n]
	}
	return front.Nearest(some[:], members[index].Place)
}

// whole returns a copy of a parent with values for its inactive variables.
func (b *Breeder) whole(parent, donor problems.Point) problems.Point {
	return slices.Clone(b.Complete(b.RNG, parent, donor))
}

func (b *Breeder) cross(parent, mate *front.Design) problems.Point {
	child := b.whole(parent.Point, mate.Point)
	variation.SimulatedBinary(b.RNG, b.Space, child, b.whole(mate.Point, parent.Point), tuned.CrossoverIndex)
	variation.Mutate(b.RNG, b.Space, child, b.Free, 0.5/float64(len(b.Free)), tuned.MutationIndex)
	return child
}

// mutate changes one variable or a few, by steps of every size.
func (b *Breeder) mutate(parent *front.Design) problems.Point {
	child := b.whole(parent.Point, b.Front.Members[b.RNG.IntN(len(b.Front.Members))].Point)
	for again := len(b.Free) > 0; again; again = b.RNG.Float64() < tuned.FurtherMutation {
		i := b.Free[b.RNG.IntN(len(b.Free))]
		d, before := &b.Dimensions[i], child[i]
		if b.Spec.Variables[i].Kind == problems.Real {
			size := 0.5 * math.Exp(-7*b.RNG.Float64()*b.RNG.Float64())
			child[i] = d.Decode(d.Encode(before) + size*b.RNG.NormFloat64())
		}
		if child[i] == before {
			child[i] = variation.Perturb(b.RNG, d, before, tuned.MutationIndex)
		}
	}
	return child
}

// interpolate fills the gap between two neighbours, or goes on beyond the first.
func (b *Breeder) interpolate(parent, mate *front.Design) problems.Point {
	share := 0.25 + 0.5*b.RNG.Float64()
	if b.RNG.Float64() < tuned.ExtrapolateShare {
		share = -b.RNG.ExpFloat64()
	}
	return variation.Between(b.Space, b.whole(parent.Point, mate.Point), b.Complete(b.RNG, mate.Point, parent.Point), share)
}

// differ is differential evolution (Storn and Price 1997), in all variables or some.
func (b *Breeder) differ(parent, from, to *front.Design) problems.Point {
	child := b.whole(parent.Point, to.Point)
	factor, share := 0.2+0.7*b.RNG.Float64(), min(1, 0.1+2*b.RNG.Float64())
	for _, axis := range b.Axes {
		if k := axis.Column; to.Place[k] != from.Place[k] && b.RNG.Float64() < share {
			child[axis.Variable] = b.Value(axis, parent.Place[k]+factor*(to.Place[k]-from.Place[k]))
		}
	}
	return child
}

// shake takes a random step, of about the distance to a neighbour.
func (b *Breeder) shake(parent, mate *front.Design) problems.Point {
	child := b.whole(parent.Point, mate.Point)
	size := math.Sqrt(clustering.SquaredDistance(parent.Place, mate.Place) / float64(max(1, len(b.Axes))))
	if size == 0 {
		size = 0.1 * math.Exp(-6*b.RNG.Float64())
	}
	size *= math.Exp(b.RNG.NormFloat64() - 1)
	for _, axis := range b.Axes {
		child[axis.Variable] = b.Value(axis, parent.Place[axis.Column]+size*b.RNG.NormFloat64())
	}
	return child
}

// confine draws a child back to within reach of its parent, and canonicalises it.
func (b *Breeder) confine(child problems.Point, parent *front.Design) problems.Point {
	if b.Reach > 0 {
		farthest := 0.0
		for _, axis := range b.Axes {
			d := &b.Dimensions[axis.Variable]
			farthest = max(farthest, math.Abs(d.Encode(child[axis.Variable])-d.Encode(parent.Point[axis.Variable]))-axis.Step)
		}
		if farthest > b.Reach {
			child = variation.Between(b.Space, parent.Point, child, b.Reach/farthest*(0.5+b.RNG.Float64()/2))
		}
	}
	for _, i := range b.Fixed {
		child[i] = parent.Point[i]
	}
	b.Canonicalize(child)
	return child
}
