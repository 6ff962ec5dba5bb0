package atrophy

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/run/appendix"
	"github.com/manyfront/manyfront/problems"
	"github.com/manyfront/manyfront/problems/atrophy/internal/confusion"
	"github.com/manyfront/manyfront/problems/atrophy/internal/parzen"
)

// mostJudged designs stand for the whole front.
const mostJudged = 100

// A verdict is how one placement of the planes classifies.
type verdict struct {
	training, heldOut confusion.Matrix
	// predicted holds the class given to each held-out person.
	predicted []int
}

func (m *model) judge(x problems.Point) verdict {
	c := m.cohort
	planes := place(x, c.Frame)
	classifier := m.train(planes)
	predicted := parzen.Decide(classifier.Classify(features(&c.HeldOut, planes), c.HeldOut.Persons))
	return verdict{
		training:  confusion.Count(len(c.Classes), c.Training.Classes, parzen.Decide(classifier.LeaveOneOut())),
		heldOut:   confusion.Count(len(c.Classes), c.HeldOut.Classes, predicted),
		predicted: predicted,
	}
}

// A validation judges a run's designs. It picks among them by their objectives
// alone, so the held-out subjects have no say.
type validation struct {
	*model
	// designs are ranked by their mean objective. The first is the chosen one.
	designs          []appendix.Design
	chosen, baseline verdict
	// front holds designs evenly spaced through that ranking.
	front []verdict
}

func (m *model) validate(ctx context.Context, designs []appendix.Design) (*validation, error) {
	v := &validation{model: m, designs: slices.Clone(designs), baseline: m.judge(m.standard)}
	slices.SortFunc(v.designs, func(a, b appendix.Design) int {
		return cmp.Or(cmp.Compare(floats.Sum(a.Objectives), floats.Sum(b.Objectives)), cmp.Compare(a.ID, b.ID))
	})
	count := min(len(designs), mostJudged)
	for i := range count {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		v.front = append(v.front, m.judge(v.designs[i*len(designs)/count].Point))
	}
	v.chosen = v.front[0]
	return v, nil
}

// specialist returns the design with the least training error in one class.
func (v *validation) specialist(class int) appendix.Design {
	return slices.MinFunc(v.designs, func(a, b appendix.Design) int { return cmp.Compare(a.Objectives[class], b.Objectives[class]) })
}

// frontMean averages the confusion matrices of the front.
func (v *validation) frontMean() verdict {
	var training, heldOut []confusion.Matrix
	for _, design := range v.front {
		training, heldOut = append(training, design.training), append(heldOut, design.heldOut)
	}
	return verdict{training: confusion.Mean(training), heldOut: confusion.Mean(heldOut)}
}

func (v *validation) hasHeldOut() bool { return len(v.cohort.HeldOut.Classes) > 0 }
