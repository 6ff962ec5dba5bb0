// Package drive runs an algorithm in tests and benchmarks as the coordinator
// would, without its store or its network.
package drive

import (
	"context"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/problems"
)

// A run ends after so many proposals in a row that were all repeats.
const maxRepeats = 500

// A Run is one algorithm at work on one problem.
type Run struct {
	Algorithm algorithms.Algorithm
	// Window is the most points that are out at once.
	Window int
	// Noisy evaluates a point again each time that it is proposed.
	Noisy bool
	// Shuffle, where set, picks the next point to come back; otherwise it is the oldest.
	Shuffle *rand.Rand
	// Between, where set, is called before each Ask and Tell. It may replace Algorithm.
	Between func()
	// Results holds the distinct evaluations. That of an ID is at the index ID-1.
	Results []algorithms.Result

	tb      testing.TB
	problem problems.Problem
	spec    problems.Spec
	ticket  algorithms.Ticket
	ids     map[string]uint64
	told    map[uint64]bool
	out     []algorithms.Result
}

// Start makes a run with one point out at a time.
func Start(tb testing.TB, factory algorithms.Factory, problem problems.Problem, seed uint64, budget int) *Run {
	tb.Helper()
	algorithm, err := factory(algorithms.Setup{Spec: problem.Spec(), Seed: seed, Budget: budget})
	if err != nil {
		tb.Fatal(err)
	}
	return &Run{
		Algorithm: algorithm, Window: 1,
		tb: tb, problem: problem, spec: problem.Spec(),
		ids: map[string]uint64{}, told: map[uint64]bool{},
	}
}

// Until goes on until there are that many distinct evaluations, all told, or
// until the algorithm has nothing new to propose.
func (r *Run) Until(evaluations int) *Run {
	r.tb.Helper()
	for repeats := 0; len(r.Results) < evaluations && repeats < maxRepeats; {
		if len(r.out) >= r.Window {
			r.tellOne()
			continue
		}
		r.between()
		r.ticket++
		x, status := r.Algorithm.Ask(r.ticket)
		switch {
		case status == algorithms.Done:
			repeats = maxRepeats
		case status == algorithms.Wait && len(r.out) == 0:
			r.tb.Fatal("the algorithm waits, but no point is out")
		case status == algorithms.Wait:
			r.tellOne()
		case r.submit(x):
			repeats = 0
		default:
			repeats++
		}
	}
	for len(r.out) > 0 {
		r.tellOne()
	}
	return r
}

// Inject tells the result of a point that was not asked for.
func (r *Run) Inject(x problems.Point) {
	result, _ := r.evaluate(x)
	r.told[result.ID] = true
	r.Algorithm.Tell(result)
}

// Told reports whether the algorithm has been given that evaluation.
func (r *Run) Told(id uint64) bool { return r.told[id] }

// Fronts returns the archive's evaluations by label.
func (r *Run) Fronts() map[int][]algorithms.Result {
	fronts := map[int][]algorithms.Result{}
	for _, member := range r.Algorithm.Archive() {
		fronts[member.Front] = append(fronts[member.Front], r.Results[member.ID-1])
	}
	return fronts
}

// submit reports whether the point is new.
func (r *Run) submit(x problems.Point) bool {
	result, fresh := r.evaluate(x)
	// The point is the caller's, so an algorithm that kept it is caught.
	for i := range x {
		x[i] = math.NaN()
	}
	result.Ticket = r.ticket
	if r.told[result.ID] {
		r.tell(result)
	} else {
		r.out = append(r.out, result)
	}
	return fresh
}

func (r *Run) evaluate(x problems.Point) (result algorithms.Result, fresh bool) {
	if err := r.spec.CheckPoint(x); err != nil {
		r.tb.Fatalf("proposal %d: %v", r.ticket, err)
	}
	x = slices.Clone(x)
	r.spec.Canonicalize(x)
	key := make([]byte, 0, 8*len(x))
	for _, value := range x {
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(value))
	}
	if id, known := r.ids[string(key)]; known && !r.Noisy {
		return r.Results[id-1], false
	}
	result = algorithms.Result{ID: uint64(len(r.Results) + 1), Point: x, Failed: true}
	if outcome, err := r.problem.Evaluate(context.Background(), x); err == nil {
		result.Failed = false
		result.Objectives = r.spec.Minimized(nil, outcome.Objectives)
		result.Violation = r.spec.Violation(outcome.Constraints)
		for i, value := range outcome.Constraints {
			result.Constraints = append(result.Constraints, r.spec.Constraints[i].Excess(value))
		}
	}
	r.ids[string(key)] = result.ID
	r.Results = append(r.Results, result)
	return result, true
}

func (r *Run) tellOne() {
	i := 0
	if r.Shuffle != nil {
		i = r.Shuffle.IntN(len(r.out))
	}
	result := r.out[i]
	r.out = slices.Delete(r.out, i, i+1)
	r.tell(result)
}

func (r *Run) tell(result algorithms.Result) {
	r.between()
	r.told[result.ID] = true
	r.Algorithm.Tell(result)
}

func (r *Run) between() {
	if r.Between != nil {
		r.Between()
	}
}
