// Package atrophy places the planes that divide the cranium into twelve boxes,
// so that the cerebrospinal fluid in them best tells diagnoses apart. It is the
// application for which MOVNGA was made. That paper does not give its five
// variables, so those here are a reconstruction. docs/guide/atrophy.md has the method.
//
// There is one objective for each diagnosis: its leave-one-out error rate among
// the people in training. This is a research tool, not a diagnostic device.
package atrophy

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/mri/boxes"
	"github.com/manyfront/manyfront/internal/mri/cohort"
	"github.com/manyfront/manyfront/internal/mri/synthetic"
	"github.com/manyfront/manyfront/internal/run/appendix"
	"github.com/manyfront/manyfront/problems"
	"github.com/manyfront/manyfront/problems/atrophy/internal/parzen"
)

// New reads the cohort that the options name and returns the problem.
func New(o Options) (problems.Problem, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	list, loaded, err := o.load()
	if err != nil {
		return nil, err
	}
	m := &model{list: list, cohort: loaded, smooth: o.Smooth, synthetic: loaded.Description == synthetic.Description}
	m.bandwidth = cmp.Or(o.Bandwidth, parzen.Bandwidth(len(loaded.Training.Classes), len(loaded.Classes), featureCount))
	m.spec = problems.Spec{Name: "atrophy", Identity: o.identity(loaded)}
	if m.synthetic {
		m.spec.Name += " (synthetic cohort)"
	}
	m.spec.Variables, m.standard = variables(o.MaxTilt)
	for _, class := range loaded.Classes {
		m.spec.Objectives = append(m.spec.Objectives, problems.Objective{Name: "error_" + class})
	}
	return m, nil
}

type model struct {
	list              *cohort.List
	cohort            *cohort.Cohort
	spec              problems.Spec
	standard          problems.Point
	bandwidth         float64
	smooth, synthetic bool
}

var (
	_ appendix.Author = (*model)(nil)
	_ appendix.Warner = (*model)(nil)
)

func (m *model) Spec() problems.Spec { return m.spec }

func (m *model) Warnings() []string {
	return slices.DeleteFunc(slices.Concat([]string{m.list.Omitted}, m.list.Warnings, m.cohort.Suspects), func(line string) bool { return line == "" })
}

func (m *model) Evaluate(_ context.Context, x problems.Point) (problems.Outcome, error) {
	if err := m.spec.CheckPoint(x); err != nil {
		return problems.Outcome{}, err
	}
	posteriors := m.train(place(x, m.cohort.Frame)).LeaveOneOut()
	predicted := parzen.Decide(posteriors)
	errors, sizes := make([]float64, len(m.cohort.Classes)), make([]float64, len(m.cohort.Classes))
	for i, class := range m.cohort.Training.Classes {
		sizes[class]++
		if m.smooth {
			errors[class] += 1 - posteriors[i][class]
		} else if predicted[i] != class {
			errors[class]++
		}
	}
	for class, size := range sizes {
		errors[class] /= size
	}
	return problems.Outcome{Objectives: errors}, nil
}

func (m *model) train(planes *boxes.Planes) *parzen.Classifier {
	training := &m.cohort.Training
	return parzen.New(features(training, planes), training.Persons, training.Classes, m.bandwidth)
}

const featureCount = 5

// features returns each scan's five relative variables.
func features(group *cohort.Group, planes *boxes.Planes) [][]float64 {
	all := make([][]float64, len(group.Ages))
	for i, fluid := range group.Fluid(planes) {
		var thirds [3]float64
		var sides, levels [2]float64
		for third := range fluid {
			for side := range fluid[third] {
				for level, share := range fluid[third][side] {
					thirds[third], sides[side], levels[level] = thirds[third]+share, sides[side]+share, levels[level]+share
				}
			}
		}
		// Fluid is taken to grow in proportion to age.
		root := func(share float64) float64 { return math.Sqrt(share / group.Ages[i]) }
		front, middle, back := root(thirds[boxes.Front]), root(thirds[boxes.Middle]), root(thirds[boxes.Back])
		left, right, lower, upper := root(sides[0]), root(sides[1]), root(levels[0]), root(levels[1])
		all[i] = []float64{middle - front, middle - back, front + middle + back, left - right, upper - lower}
	}
	return all
}
