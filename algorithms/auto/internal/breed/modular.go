package breed

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
	"github.com/manyfront/manyfront/algorithms/internal/variation"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

// The operators of a modular problem change one part of a design at a time.

// graft copies a few variables in which the mate differs, each with those that depend on it.
func (b *Breeder) graft(parent, mate problems.Point) problems.Point {
	child, given := b.whole(parent, mate), b.Spec.Active(mate)
	differing := slices.DeleteFunc(slices.Clone(b.Free), func(i int) bool { return !given[i] || child[i] == mate[i] })
	for again := len(differing) > 0; again; again = b.RNG.Float64() < tuned.FurtherGraft {
		i := differing[b.RNG.IntN(len(differing))]
		child[i] = mate[i]
		for k, v := range b.Spec.Variables {
			if given[k] && slices.ContainsFunc(v.When, func(c problems.Condition) bool { return c.Variable == i }) {
				child[k] = mate[k]
			}
		}
	}
	return child
}

// leap moves one active axis a long way, if there is one.
func (b *Breeder) leap(parent problems.Point) problems.Point {
	child, active := b.whole(parent, nil), b.Spec.Active(parent)
	axes := slices.DeleteFunc(slices.Clone(b.Axes), func(a Axis) bool { return !active[a.Variable] || slices.Contains(b.Fixed, a.Variable) })
	if len(axes) == 0 {
		return child
	}
	i := axes[b.RNG.IntN(len(axes))].Variable
	// A step may round away, or end at the bound where it began.
	for try := 0; try < 5 && child[i] == parent[i]; try++ {
		child[i] = b.Dimensions[i].Decode(b.Dimensions[i].Encode(child[i]) + tuned.LeapSize*b.RNG.NormFloat64())
	}
	return child
}

// anyChoice returns a choice that is active at x, or -1.
func (b *Breeder) anyChoice(x problems.Point) int {
	active := b.Spec.Active(x)
	choices := slices.DeleteFunc(slices.Clone(b.Choices), func(i int) bool { return !active[i] })
	if len(choices) == 0 {
		return -1
	}
	return choices[b.RNG.IntN(len(choices))]
}

// switched gives a choice another value. Sizes that this brings into play tend to
// be small, since the rest of the design was made without them.
func (b *Breeder) switched(parent problems.Point, choice int) problems.Point {
	child := slices.Clone(parent)
	for i, active := range b.Spec.Active(parent) {
		if d := &b.Dimensions[i]; !active {
			u := b.RNG.Float64()
			if d.Kind != space.Categorical {
				u *= u
			}
			child[i] = d.Decode(u)
		}
	}
	child[choice] = variation.Perturb(b.RNG, &b.Dimensions[choice], child[choice], tuned.MutationIndex)
	return child
}

// Variants switches one choice of one member of the front, and returns that many
// canonical points that complete the switch in different ways. It ignores Fixed and Reach.
func (b *Breeder) Variants(count int) (children []problems.Point) {
	parent := b.Front.Members[b.tournament()].Point
	choice := b.anyChoice(parent)
	if choice < 0 {
		return nil
	}
	first := b.switched(parent, choice)
	for range count {
		child := b.switched(parent, choice)
		for _, i := range b.Choices {
			child[i] = first[i]
		}
		b.Canonicalize(child)
		for b.RNG.Float64() < tuned.FurtherChange {
			if next := b.alter(child); next[choice] == first[choice] {
				child = next
			}
		}
		children = append(children, child)
	}
	return children
}

// alter returns a canonical point with one change, along an axis or to a choice.
func (b *Breeder) alter(x problems.Point) (altered problems.Point) {
	if choice := b.anyChoice(x); choice >= 0 && b.RNG.Float64() < tuned.ChoiceShare {
		altered = b.switched(x, choice)
	} else {
		altered = b.leap(x)
	}
	b.Canonicalize(altered)
	return altered
}
