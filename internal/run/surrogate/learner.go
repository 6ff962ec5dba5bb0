package surrogate

import (
	"math/rand/v2"
	"sync"

	"github.com/manyfront/manyfront/internal/moo/space"
)

const (
	// ReportedOutputs is the most outputs that a report can afford to model.
	ReportedOutputs = 24
	// refitGrowth is the factor by which a live run grows before its models are tuned again.
	refitGrowth = 1.25
)

// A Learner holds what is learned from a sample. It works on demand, and keeps what it has worked out.
type Learner struct {
	Space   *space.Space
	Outputs []Output
	// Designs are those of the sample that the models can use.
	Designs []*Design
	// Kept counts their evaluations, and Seen all the run's successful ones.
	Kept, Seen int

	noisy  bool
	inputs [][]float64
	// order lists the designs so that the first few cover both the space and the places where designs crowd.
	order   []int
	surveys []func() *survey
	memory  *Memory
}

// A Memory carries tuned models from one reading of a live run to the next. The zero value is ready.
type Memory struct {
	seen    int
	tunings sync.Map
	// Generation counts how often the models were tuned.
	Generation int
}

// Learn starts on a sample, which must not change afterwards. The memory may be nil.
func Learn(s *Sample, noisy bool, memory *Memory) *Learner {
	l := &Learner{Space: space.New(*s.spec), Seen: s.seen, noisy: noisy, memory: memory}
	for _, design := range s.designs {
		if inputs := encode(l.Space, design.Point()); modellable(l.Space, design.Point(), inputs) {
			l.Designs, l.inputs = append(l.Designs, design), append(l.inputs, inputs)
			l.Kept += len(design.Evaluations)
		}
	}
	l.Outputs, l.order = outputsOf(s.spec, l.Designs), tuningOrder(l.inputs)
	for i := range l.Outputs {
		l.surveys = append(l.surveys, sync.OnceValue(func() *survey { return newSurvey(l, &l.Outputs[i]) }))
	}
	if memory != nil && (s.seen < memory.seen || float64(s.seen) > refitGrowth*float64(memory.seen)) {
		memory.seen = s.seen
		memory.tunings.Clear()
		memory.Generation++
	}
	return l
}

// tuningOrder takes turns between the design that is furthest from the others and one at random.
func tuningOrder(x [][]float64) []int {
	spread, taken := spreadOut(x, nil, 150), make([]bool, len(x))
	var order []int
	take := func(i int) {
		if !taken[i] {
			order, taken[i] = append(order, i), true
		}
	}
	for turn, i := range rand.New(rand.NewPCG(1, 1)).Perm(len(x)) {
		if turn < len(spread) {
			take(spread[turn])
		}
		take(i)
	}
	return order
}

// effort is that for one output. A noisy run needs every objective and constraint for its fronts.
func (l *Learner) effort() effort {
	outputs := min(len(l.Outputs), ReportedOutputs)
	if l.noisy {
		outputs = max(outputs, l.judged())
	}
	return effortFor(outputs)
}

// judged counts the objectives and constraints, which come first among the outputs.
func (l *Learner) judged() int { return len(l.Space.Spec.Objectives) + len(l.Space.Spec.Constraints) }

func (l *Learner) width() int { return len(l.inputs[0]) }

func (l *Learner) tuningRows() int {
	return rowsWithin(tuningShare*l.effort(), func(rows int) effort { return 2 * tuneSteps * fittingEffort(rows, l.width()) })
}

// Spread returns the range of an output's usual values, without a model.
func (l *Learner) Spread(output int) float64 { return gather(l, &l.Outputs[output]).spread }
