package auto

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/descent"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/problems"
)

// A stage is what a task is finding out.
type stage int

const (
	// surveying: which variables matter, and how rough are the objectives?
	surveying stage = iota
	// modelling and descending: where is the bottom of best's basin? The first asks Gaussian processes, the second finite differences.
	modelling
	descending
	// approaching: is the descent heading for other?
	approaching
	// tracing: where does the front through other end?
	tracing

	// The rest are hill-valley tests between best and other.

	// vetting: is a start in another basin than the nearest better design?
	vetting
	// confirming: is a bottom parted from the nearest front?
	confirming
	// linking: does a traced end belong to the front that it was traced from?
	linking
	// parting: are two members of the global front parted from each other?
	parting
	// retesting: is a niche still parted from the nearest front?
	retesting
)

// A task is a search for one new niche, or a check of one. It goes in rounds:
// some points are proposed, and it moves on once they have all come back.
type task struct {
	id          int
	stage       stage
	best, other *front.Design
	// counts says that it is a descent from a start, whose end goes into the account.
	counts bool

	// The round's results are in the order of its points, and nil where missing. Of the
	// points, sent have been dealt with and out are awaited.
	points    []problems.Point
	results   []*front.Design
	sent, out int

	// repeated says that a test has found no ridge once already, and ridge is the one that is being replicated.
	repeated bool
	ridge    *front.Design
	// step, if not 0, is the step of the niche that the task may found.
	step float64

	trust   *trustRegion
	descent *descent.Descent
	// start is where the descent began, or the end that was last linked, and known a sample of the global front at that time.
	start *front.Design
	known []*front.Design
	// crested says that the ground rises between the descent and the nearest front, so it is not heading there.
	crested bool
}

// lay begins a round.
func (t *task) lay(points []problems.Point) {
	t.points, t.results, t.sent = points, make([]*front.Design, len(points)), 0
}

func (t *task) receive(x problems.Point, d *front.Design) {
	t.out = max(t.out-1, 0)
	if i := slices.IndexFunc(t.points, func(y problems.Point) bool { return slices.Equal(x, y) }); i >= 0 {
		t.results[i] = d
	}
}

// received returns the round's results that are not missing.
func (t *task) received() []*front.Design {
	return slices.DeleteFunc(slices.Clone(t.results), func(d *front.Design) bool { return d == nil })
}

// measured returns the round's results, with nil also for those whose values are stand-ins, which would pass for slopes.
func (t *task) measured() []*front.Design {
	results := slices.Clone(t.results)
	for i, d := range results {
		if d != nil && d.Partial {
			results[i] = nil
		}
	}
	return results
}

// probing reports whether the round's points all but repeat a design, so that they would crowd a model's rows.
func (t *task) probing() bool {
	return t.ridge != nil || t.stage == surveying || (t.stage == descending || t.stage == tracing) && t.descent.Probing()
}

func (s *search) task(id int) *task {
	for _, t := range s.tasks {
		if t.id == id {
			return t
		}
	}
	return nil
}

// addTask takes on a task whose first round is laid, unless there are too many.
func (s *search) addTask(t *task) {
	if len(s.tasks) < mostTasks {
		t.id = s.newID()
		s.tasks = append(s.tasks, t)
	}
}

func (s *search) hasTask(stages ...stage) bool {
	return slices.ContainsFunc(s.tasks, func(t *task) bool { return slices.Contains(stages, t.stage) })
}

// A lane is the share of the points that a task's round waits for.
type lane int

const (
	// urgent is for tasks that have many rounds in a row, or that others wait for. They run ahead of the search's share.
	urgent lane = iota
	searchLane
	nicheLane
)

func (s *search) laneOf(t *task) lane {
	switch {
	case t.stage == tracing && t.descent.Iterations > 0 && s.account.SinceNew < patientTracing:
		return nicheLane
	case t.descent != nil || t.stage == surveying || t.stage == linking:
		return urgent
	}
	return searchLane
}

// taskPoint returns the next point of the oldest task in a lane that has one.
func (s *search) taskPoint(l lane) (proposal, bool) {
	for _, t := range s.tasks {
		for s.laneOf(t) == l && t.sent < len(t.points) {
			x := t.points[t.sent]
			if t.sent++; s.fresh(x) {
				t.out++
				return proposal{point: x, owner: t.id}, true
			}
		}
	}
	return proposal{}, false
}

// advanceTasks ends the rounds that are complete in a lane.
func (s *search) advanceTasks(l lane) {
	for _, t := range slices.Backward(slices.Clone(s.tasks)) {
		if s.laneOf(t) == l && t.out == 0 && t.sent == len(t.points) && !s.proceed(t) {
			s.tasks = slices.DeleteFunc(s.tasks, func(other *task) bool { return other == t })
		}
	}
}

// proceed ends a task's round, and reports whether it has another.
func (s *search) proceed(t *task) bool {
	switch t.stage {
	case surveying:
		s.endSurvey(t)
		return false
	case modelling:
		return s.proceedOnModels(t)
	case descending:
		return s.proceedDescent(t)
	case approaching:
		return s.proceedApproach(t)
	case tracing:
		return s.proceedTracing(t)
	default:
		return s.proceedTest(t)
	}
}
