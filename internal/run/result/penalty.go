package result

import (
	"slices"

	"github.com/manyfront/manyfront/problems"
)

// Penalized reports whether an objective of an outcome looks like a penalty, such as 1e10.
func (a *Answer) Penalized(outcome *problems.Outcome) bool { return a.penalized(outcome) }

// overlookPenalties takes each front's ranges and picks from its other designs. A design with a
// penalty in one objective can be the best in another, and would then set the scale.
func (a *Answer) overlookPenalties() {
	for _, front := range a.Fronts {
		usual := slices.DeleteFunc(slices.Clone(front.Designs), func(d *Design) bool { return a.Penalized(&d.Outcome) })
		if len(usual) > 0 && len(usual) < len(front.Designs) {
			front.usual = newFront(&a.Spec, usual)
			front.Objectives, front.Knee = front.usual.Objectives, front.usual.Knee
		}
	}
}
