// Package result works out what a run has found: its fronts, their knees and their regions.
package result

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"sync"

	"github.com/manyfront/manyfront/internal/moo/multistart"
	"github.com/manyfront/manyfront/internal/moo/nearoptimal"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/surrogate"
	"github.com/manyfront/manyfront/problems"
)

// An Answer holds the feasible non-dominated evaluations and the local fronts kept.
type Answer struct {
	Spec problems.Spec
	// Feasible is false where no evaluation is. The fronts then hold those that
	// violate the constraints least.
	Feasible bool
	// Fronts are the alternatives, best first. There are none until an evaluation succeeds.
	Fronts []*Front
	// Outputs names the derived values and declared outputs, then the others that any evaluation has.
	Outputs []string
	// Noisy says that designs are judged by their estimated means.
	Noisy bool
	Goal  nearoptimal.Goal

	space     *space.Space
	outsiders Outsiders
	// designs indexes the fronts by id.
	designs map[uint64]*Design
	// archive holds the algorithm's own answer, and regions its own regions.
	archive []Design
	regions []Region
	search  *multistart.Account
	options *Options

	learner   func() *surrogate.Learner
	penalized func(*problems.Outcome) bool
	// estimates and raw go by id, in a noisy run.
	estimates map[uint64]*Estimates
	raw       map[uint64]problems.Outcome
}

// A Design is an evaluation and its place in the answer.
type Design struct {
	record.Evaluation
	Feasible bool
	// Global says that no evaluation dominates it, feasibility coming first.
	Global bool
	// Front is the number of its local front, or 0 for none.
	Front int
	// Raw is what the evaluation gave. So is Outcome, unless there are Estimates: it then holds their values.
	Raw       problems.Outcome
	Estimates *Estimates
}

// A Front is one alternative: designs of one kind, none dominating another.
type Front struct {
	// Number counts from 1.
	Number int
	// Designs are in the order of their objectives, best in the first one first.
	Designs []*Design
	// Global counts the designs that are on the global front.
	Global int
	// Objectives holds the range of each, in the user's signs.
	Objectives []Range
	// Distance is the share of each objective's range by which the median design
	// would have to improve, in all objectives at once, to reach the global front.
	Distance float64
	// Knee is the design at which a gain in one objective costs most in the others.
	Knee *Design
	// Description sums up the variables that set the front apart from the others.
	Description string

	// costs holds the minimised objectives of Designs.
	costs [][]float64
	// usual holds the designs without a penalty, if any has one.
	usual *Front
}

// GlobalShare returns the share of the front's designs that are on the global front.
func (f *Front) GlobalShare() float64 { return float64(f.Global) / float64(len(f.Designs)) }

// A Range holds the least and the greatest of some values.
type Range struct{ Min, Max float64 }

// A Source is a run: a store.Reader, or one held in memory.
type Source interface {
	Run() (record.Run, error)
	Archive() (record.Archive, error)
	Evaluations(fromID uint64) iter.Seq2[record.Evaluation, error]
}

// Read works out the answer in one pass. It keeps only the evaluations that are
// in the archive or not yet dominated, and a sample for the models.
func Read(r Source) (*Answer, error) { return ReadAgain(r, nil) }

// ReadAgain is Read for a live run, whose models are carried over in the memory.
func ReadAgain(r Source, memory *surrogate.Memory) (*Answer, error) {
	run, err := r.Run()
	if err != nil {
		return nil, err
	}
	archive, err := r.Archive()
	if err != nil {
		return nil, err
	}
	a := &Answer{Spec: run.Spec, Noisy: run.Noisy, Goal: run.Goal, space: space.New(run.Spec), designs: map[uint64]*Design{}}
	a.search = archive.Search
	if a.outsiders, err = OutsidersOf(&run); err != nil {
		return nil, err
	}
	labels := make(map[uint64]int, len(archive.Members))
	for _, member := range slices.Backward(archive.Members) {
		labels[member.ID] = member.Front
	}
	best, members := newSieve(&a.Spec), map[uint64]*Design{}
	outputs, sample := outputNames{}, surrogate.NewSample(&a.Spec, a.Noisy)
	for e, err := range r.Evaluations(1) {
		if err != nil {
			return nil, err
		}
		outputs.add(e.Outcome.Outputs)
		_, member := labels[e.ID]
		if member && (e.Status == record.OK || e.Status == record.Failed) {
			members[e.ID] = new(a.Place(e))
		}
		if e.Status == record.OK && !a.outsiders.Has(&e) {
			sample.Add(&e, member && a.Noisy)
			if !a.Noisy {
				best.add(e)
			}
		}
	}
	a.penalized = sample.Penalized()
	a.learner = sync.OnceValue(func() *surrogate.Learner { return a.learn(sample, memory) })
	if a.Noisy {
		a.estimate(best, members, labels)
	}
	a.Outputs = outputs.list(&a.Spec)
	a.assemble(best.survivors(), members, labels)
	for _, region := range archive.Regions {
		a.regions = append(a.regions, Region{Region: region})
	}
	return a, nil
}

// Place returns any evaluation of the run with its place in the answer.
func (a *Answer) Place(e record.Evaluation) Design {
	if design := a.designs[e.ID]; design != nil {
		return *design
	}
	if a.outsiders.Has(&e) {
		return Design{Evaluation: e, Raw: e.Outcome}
	}
	design := a.estimated(e)
	design.Feasible = e.Status == record.OK && a.Spec.Infeasibility(design.Outcome) == 0
	return design
}

// Archive returns the algorithm's own answer, front by front. A member that has
// since been dominated keeps the number of its front here.
func (a *Answer) Archive() []Design { return a.archive }

func (a *Answer) assemble(global []record.Evaluation, members map[uint64]*Design, labels map[uint64]int) {
	groups := map[int][]*Design{}
	for _, id := range slices.Sorted(maps.Keys(members)) {
		if members[id].Feasible {
			groups[labels[id]] = append(groups[labels[id]], members[id])
		}
	}
	nearest := newLocator(a.space, a.telling(), groups)
	for _, e := range global {
		design := members[e.ID]
		if design == nil || !design.Feasible {
			design = new(a.Place(e))
			label := nearest.label(e.Point)
			groups[label] = append(groups[label], design)
		}
		design.Global, a.Feasible = true, design.Feasible
	}
	fronts := map[int]*Front{}
	for label, designs := range groups {
		fronts[label] = newFront(&a.Spec, designs)
		a.Fronts = append(a.Fronts, fronts[label])
	}
	a.overlookPenalties()
	a.rank()
	a.describe()
	for id, member := range members {
		design := a.Place(member.Evaluation)
		if front := fronts[labels[id]]; front != nil && design.Feasible {
			design.Front = front.Number
		}
		a.archive = append(a.archive, design)
	}
	slices.SortFunc(a.archive, func(x, y Design) int {
		// As unsigned numbers, less one, those on no front come last.
		return cmp.Or(cmp.Compare(uint(x.Front-1), uint(y.Front-1)), cmp.Compare(x.ID, y.ID))
	})
}

// rank orders the fronts and numbers them and their designs.
func (a *Answer) rank() {
	measureDistances(a.Fronts)
	slices.SortFunc(a.Fronts, func(x, y *Front) int {
		return cmp.Or(cmp.Compare(y.Global, x.Global), cmp.Compare(x.Distance, y.Distance),
			cmp.Compare(x.Designs[0].ID, y.Designs[0].ID))
	})
	for i, front := range a.Fronts {
		front.Number = i + 1
		for _, design := range front.Designs {
			design.Front = front.Number
			a.designs[design.ID] = design
		}
	}
}
