package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/indicators"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/problems"
)

const (
	// A run is cut into mostStages stages. Exact volumes are taken of fewer, but at
	// least fewestSteps, where the front's size times their number passes curveEffort.
	mostStages  = 60
	fewestSteps = 10
	curveEffort = 60_000
	// exactObjectives is the most for which a hypervolume takes O(n log n) time.
	exactObjectives = 3
	// referenceMargin puts the reference point beyond the fronts, as a share of their range.
	referenceMargin = 0.1
)

// The measures that a curve can follow.
const (
	byHypervolume = "hypervolume"
	byEstimate    = "estimate"
	byBest        = "best"
	byViolation   = "violation"
)

// A curve follows the quality of everything found so far.
type curve struct {
	Measure string `json:"measure"`
	// Points holds pairs of a number of evaluations and the measure by then.
	Points [][2]float64 `json:"points"`
	// Ideal and Reference span the box of which a hypervolume is a share, in the user's signs.
	Ideal     []float64 `json:"ideal"`
	Reference []float64 `json:"reference"`
}

// A history keeps the objectives of a run, since the reference point is known only at its end.
type history struct {
	spec   *problems.Spec
	stages []stage
	// current is the stage that is being filled.
	current int
}

// A stage holds the successful evaluations up to an id, after those of the stage before.
type stage struct {
	lastID uint64
	// costs holds the minimised objectives of the feasible ones, end to end.
	costs     []float64
	violation float64
}

func newHistory(spec *problems.Spec, last uint64) *history {
	h := &history{spec: spec, stages: make([]stage, min(last, mostStages))}
	for i := range h.stages {
		h.stages[i] = stage{lastID: last * uint64(i+1) / uint64(len(h.stages)), violation: math.Inf(1)}
	}
	return h
}

func (h *history) add(e *record.Evaluation) {
	for e.ID > h.stages[h.current].lastID {
		h.current++
	}
	s, violation := &h.stages[h.current], h.spec.Infeasibility(e.Outcome)
	s.violation = min(s.violation, violation)
	if violation == 0 {
		s.costs = h.spec.Minimized(s.costs, e.Outcome.Objectives)
	}
}

func (h *history) curve(answer *result.Answer) curve {
	c := curve{Points: [][2]float64{}}
	objectives := len(h.spec.Objectives)
	switch {
	case !answer.Feasible:
		c.Measure = byViolation
		h.followLeast(&c, 1, func(s *stage) []float64 { return []float64{s.violation} })
	case objectives == 1:
		c.Measure = byBest
		h.followLeast(&c, h.spec.Minimized(nil, []float64{1})[0], func(s *stage) []float64 { return s.costs })
	default:
		ideal, reference := h.box(answer)
		// Minimized is its own inverse.
		c.Ideal, c.Reference = h.spec.Minimized(nil, ideal), h.spec.Minimized(nil, reference)
		h.scale(ideal, reference)
		if objectives <= exactObjectives {
			h.followVolume(&c, answer)
		} else {
			h.followEstimate(&c)
		}
	}
	return c
}

func (c *curve) mark(s *stage, value float64) {
	c.Points = append(c.Points, [2]float64{float64(s.lastID), finite(value)})
}

func (h *history) followLeast(c *curve, sign float64, values func(*stage) []float64) {
	least := math.Inf(1)
	for i := range h.stages {
		for _, value := range values(&h.stages[i]) {
			least = min(least, value)
		}
		if !math.IsInf(least, 1) {
			c.mark(&h.stages[i], sign*least)
		}
	}
}

// box returns the minimised corners of a box around all the fronts.
func (h *history) box(answer *result.Answer) (ideal, reference []float64) {
	var corners [][]float64
	for _, front := range answer.Fronts {
		var low, high []float64
		for _, r := range front.Objectives {
			low, high = append(low, r.Min), append(high, r.Max)
		}
		corners = append(corners, h.spec.Minimized(nil, low), h.spec.Minimized(nil, high))
	}
	ideal, reference = indicators.Bounds(corners)
	for j, worst := range reference {
		reference[j] = finite(worst + referenceMargin*cmp.Or(worst-ideal[j], math.Abs(worst), 1))
	}
	return ideal, reference
}

// scale maps the box to the unit cube, and drops the costs outside it.
func (h *history) scale(ideal, reference []float64) {
	for i := range h.stages {
		s := &h.stages[i]
		kept := s.costs[:0]
		for cost := range slices.Chunk(s.costs, len(ideal)) {
			inside := true
			for j := range cost {
				cost[j] = (cost[j] - ideal[j]) / (reference[j] - ideal[j])
				inside = inside && cost[j] < 1
			}
			if inside {
				kept = append(kept, cost...)
			}
		}
		s.costs = kept
	}
}

func (h *history) followVolume(c *curve, answer *result.Answer) {
	c.Measure = byHypervolume
	global := 0
	for _, front := range answer.Fronts {
		global += front.Global
	}
	objectives := len(h.spec.Objectives)
	every := max(1, len(h.stages)/max(fewestSteps, curveEffort/global/(objectives-1)))
	corner := slices.Repeat([]float64{1}, objectives)
	var best [][]float64
	for i := range h.stages {
		best = slices.AppendSeq(best, slices.Chunk(h.stages[i].costs, objectives))
		if (len(h.stages)-1-i)%every != 0 {
			continue
		}
		indices := pareto.NonDominated(best)
		for to, from := range indices {
			best[to] = best[from]
		}
		best = best[:len(indices)]
		c.mark(&h.stages[i], indicators.Hypervolume(best, corner).Value)
	}
}

func (h *history) followEstimate(c *curve) {
	c.Measure = byEstimate
	objectives, points := len(h.spec.Objectives), 0
	for i := range h.stages {
		points += len(h.stages[i].costs) / objectives
	}
	fan := newFan(objectives, points)
	for i := range h.stages {
		for cost := range slices.Chunk(h.stages[i].costs, objectives) {
			fan.add(cost)
		}
		c.mark(&h.stages[i], fan.volume())
	}
}
