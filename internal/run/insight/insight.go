// Package insight says why a run's designs are as they are: which variables matter, how the outputs
// respond around a design, and which results are not to be believed. All of it is predicted, by package surrogate.
package insight

import (
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/surrogate"
	"github.com/manyfront/manyfront/problems"
)

// MostDesigns is how many of the recommended designs are looked at closely.
const MostDesigns = 8

// Recommended returns the knees of the best fronts.
func Recommended(answer *result.Answer) []*result.Design {
	var knees []*result.Design
	for _, front := range answer.Fronts[:min(len(answer.Fronts), MostDesigns)] {
		knees = append(knees, front.Knee)
	}
	return knees
}

// Models returns those of some outputs, or with nil of all.
func Models(answer *result.Answer, outputs []int) []*surrogate.Model {
	learner := answer.Learner()
	if outputs == nil {
		for i := range learner.Outputs {
			outputs = append(outputs, i)
		}
	}
	var focus []problems.Point
	for _, knee := range Recommended(answer) {
		focus = append(focus, knee.Point)
	}
	return learner.Models(outputs, focus)
}
