package simulation

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/manyfront/manyfront/algorithms/nsga2"
	"github.com/manyfront/manyfront/internal/coordinator/scheduler"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/work"
)

var schedules = flag.Int("schedules", 500, "the number of seeded fault schedules")

// focusedSchedules is the number for a test of one kind of fault.
func focusedSchedules() int { return min(*schedules/5, 2000) }

func drawScenario(seed uint64) scenario {
	random := rand.New(rand.NewPCG(seed, 0))
	sometimes := func(oneIn int) bool { return random.IntN(oneIn) == 0 }
	options := nsga2.Defaults()
	options.Population = 8
	s := scenario{
		seed: seed, factory: nsga2.New(options),
		budget: 20 + random.IntN(60), retries: random.IntN(3),
		nodes: 1 + random.IntN(4), slots: 1 + random.IntN(4),
		mean: []time.Duration{3 * time.Millisecond, time.Second, 20 * time.Second}[random.IntN(3)],
		hole: sometimes(3), poison: sometimes(6), brokenNode: sometimes(5),
		faults: random.IntN(12), kinds: everyMishap,
	}
	s.flaky = s.retries > 0 && sometimes(3)
	if sometimes(2) {
		s.window = 1 + random.IntN(12)
	}
	return s
}

// play runs a scenario and checks what must hold at its end.
func play(s scenario) (*world, error) {
	w := newWorld(s)
	if err := w.run(); err != nil {
		return w, err
	}
	if w.disk.reason != record.ReasonBudget || len(w.disk.rows) != s.budget {
		return w, fmt.Errorf("it stopped for %q with %d of %d evaluations", w.disk.reason, len(w.disk.rows), s.budget)
	}
	seen := map[[2]float64]bool{}
	for _, row := range w.disk.rows {
		if seen[[2]float64(row.Point)] {
			return w, fmt.Errorf("the point %v was evaluated twice", row.Point)
		}
		seen[[2]float64(row.Point)] = true
		if err := checkRow(&s, &row); err != nil {
			return w, fmt.Errorf("evaluation %+v: %w", row, err)
		}
	}
	return w, nil
}

func checkRow(s *scenario, row *record.Evaluation) error {
	mustFail := s.hole && inHole(row.Point) || s.poison && isPoison(row.Point)
	switch {
	case row.Status == record.Pending:
		return fmt.Errorf("it never ended")
	case row.Status == record.OK && (mustFail || !slices.Equal(row.Outcome.Objectives, truth(row.Point).Objectives)):
		return fmt.Errorf("it has invented values")
	case row.Status == record.Failed && row.Failures <= s.retries && row.Losses <= max(s.retries, 1):
		return fmt.Errorf("it was given up with tries to spare")
	case row.Losses > max(s.retries, 1)+1 && row.Status == record.Failed && s.faults == 0:
		return fmt.Errorf("it was not given up in time")
	}
	return nil
}

// unlucky counts the sound points that the faults made fail.
func (w *world) unlucky() int {
	count := 0
	for _, row := range w.disk.rows {
		doomed := w.hole && inHole(row.Point) || w.poison && isPoison(row.Point)
		if row.Status == record.Failed && !doomed {
			count++
		}
	}
	return count
}

func sameEvaluations(a, b *world) bool {
	return slices.EqualFunc(a.disk.rows, b.disk.rows, func(x, y record.Evaluation) bool {
		return x.Status == y.Status && slices.Equal(x.Point, y.Point) && slices.Equal(x.Outcome.Objectives, y.Outcome.Objectives)
	})
}

func TestFaultSchedules(t *testing.T) {
	compared, unlucky, evaluations := 0, 0, 0
	for seed := range uint64(*schedules) {
		s := drawScenario(seed)
		faulty, err := play(s)
		if err != nil {
			t.Errorf("seed %d: %v", seed, err)
			continue
		}
		unlucky, evaluations = unlucky+faulty.unlucky(), evaluations+s.budget
		if s.window == 0 || faulty.unlucky() > 0 {
			continue
		}
		s.faults, s.flaky, s.brokenNode, s.nodes, s.slots, s.mean = 0, false, false, 1, 1, time.Second
		clean, err := play(s)
		if err != nil {
			t.Fatalf("seed %d without faults: %v", seed, err)
		}
		if compared++; !sameEvaluations(faulty, clean) {
			t.Fatalf("seed %d: with a window, the faults changed the evaluations", seed)
		}
	}
	t.Logf("%d schedules, %d compared with a clean run; %d of %d evaluations given up by bad luck",
		*schedules, compared, unlucky, evaluations)
	if compared < *schedules/4 || unlucky > evaluations/100 {
		t.Errorf("too few runs were compared, or too many sound points given up")
	}
}

func TestKilledOrSuspendedCoordinatorPaysForNothingTwice(t *testing.T) {
	for seed := range uint64(focusedSchedules()) {
		s := drawScenario(seed)
		s.kinds, s.faults = []func(*world){killCoordinator, suspendCoordinator}, 10
		s.flaky, s.hole, s.poison, s.brokenNode = false, false, false, false
		w, err := play(s)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for id, calls := range w.calls {
			if calls != 1 {
				t.Fatalf("seed %d: the model was called %d times for evaluation %d", seed, calls, id)
			}
		}
	}
}

func TestBrokenNodeBurnsNoBudget(t *testing.T) {
	for seed := range uint64(focusedSchedules()) {
		s := drawScenario(seed)
		s.faults, s.flaky, s.poison, s.brokenNode = 0, false, false, true
		w, err := play(s)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if burnt := w.unlucky(); burnt > 0 {
			t.Fatalf("seed %d: %d sound points failed", seed, burnt)
		}
	}
}

func TestOutageLosesNoPoint(t *testing.T) {
	met := 0
	for seed := range uint64(focusedSchedules()) {
		s := drawScenario(seed)
		s.kinds, s.faults, s.retries = []func(*world){beginOutage}, 1, max(s.retries, 1)
		s.flaky, s.poison = false, false
		if seed%25 == 0 {
			s.nodes, s.slots, s.budget = 100, 1, 400
		}
		w, err := play(s)
		if err != nil || w.unlucky() > 0 {
			t.Fatalf("seed %d: %d sound points failed (%v)", seed, w.unlucky(), err)
		}
		met += min(w.outageCalls, 1)
	}
	if met < focusedSchedules()/2 {
		t.Errorf("only %d runs met their outage", met)
	}
}

// trusting knows work by its id and attempt alone, as the first release did.
type trusting struct{ machine }

func (u trusting) Handle(now time.Time, event work.Event) {
	switch news := event.(type) {
	case work.Joined:
		news.Digests = nil
		event = news
	case work.Finished:
		for i := range news.Results {
			news.Results[i].PointDigest = 0
		}
	}
	u.machine.Handle(now, event)
}

// forgetful never notices the work of a lost node.
type forgetful struct{ machine }

func (f forgetful) Handle(now time.Time, event work.Event) {
	if _, lost := event.(work.Lost); !lost {
		f.machine.Handle(now, event)
	}
}

// hasty sends its orders without waiting for the disk.
type hasty struct{ machine }

func (h hasty) Flush(now time.Time) scheduler.Output {
	output := h.machine.Flush(now)
	for _, dispatch := range output.Orders {
		dispatch.Link.Send(work.Order{Release: dispatch.Order.Release})
	}
	return output
}

// echoing stores a result again after a retry.
type echoing struct{ machine }

func (e echoing) Flush(now time.Time) scheduler.Output {
	output := e.machine.Flush(now)
	for _, row := range output.Rows {
		if row.Status == record.OK && row.Attempts > 1 {
			output.Rows = append(output.Rows, row)
		}
	}
	return output
}

func TestBrokenSchedulersAreCaught(t *testing.T) {
	for want, wrap := range map[string]func(machine) machine{
		"has not ended":                     func(m machine) machine { return forgetful{m} },
		"acknowledged before it was stored": func(m machine) machine { return hasty{m} },
		"outcome of another point":          func(m machine) machine { return trusting{m} },
		"counted twice":                     func(m machine) machine { return echoing{m} },
	} {
		caught := false
		for seed := uint64(0); seed < 500 && !caught; seed++ {
			s := drawScenario(seed)
			s.wrap, s.window = wrap, 0
			_, err := play(s)
			caught = err != nil && strings.Contains(err.Error(), want)
		}
		if !caught {
			t.Errorf("no schedule found %q", want)
		}
	}
}
