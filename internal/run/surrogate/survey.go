package surrogate

import (
	"math"
	"slices"
)

// A survey predicts one output of every design from the other designs.
type survey struct {
	*Learner
	output *Output
	// results holds each design's values that are not suspect, and values their mean, or NaN.
	results [][]float64
	values  []float64
	// rows lists the designs that have a value, in the learner's order.
	rows []int
	// spread is the range of the usual values over the space.
	spread              float64
	penalties, isolated []Suspect
	// tuning is nil where the values are too few, or all the same.
	tuning  *tuning
	blocks  [][]int
	guesses []guess
}

// A guess is the prediction of a design that leaves its own value out, in warped units.
type guess struct {
	warp            warp
	mean, residual  float64
	variance, noise float64
}

// score is the residual in standard deviations.
func (g *guess) score() float64 { return g.residual / math.Sqrt(g.variance+g.noise) }

// gather collects an output's values, less those that are suspect on their face.
func gather(l *Learner, output *Output) *survey {
	s := &survey{Learner: l, output: output, results: output.results(l.Designs)}
	penalized := output.penaltyTest(slices.Concat(s.results...))
	for i := range s.results {
		s.setAside(&s.penalties, i, math.NaN(), penalized)
	}
	s.average()
	if s.setAsideStrayRepeats() {
		s.average()
	}
	return s
}

func newSurvey(l *Learner, output *Output) *survey {
	s := gather(l, output)
	if len(s.rows) < leastRows || !varies(choose(s.values, s.rows)) {
		return s
	}
	remembered := s.recall()
	s.guess(nil, !remembered)
	if s.setAsideIsolated(!remembered) {
		s.average()
		s.guess(nil, !remembered)
	}
	if l.memory != nil {
		l.memory.tunings.Store(output.Name, s.tuning)
	}
	return s
}

func varies(values []float64) bool { return slices.Min(values) < slices.Max(values) }

func (s *survey) recall() bool {
	if s.memory != nil {
		if kept, found := s.memory.tunings.Load(s.output.Name); found {
			s.tuning = kept.(*tuning)
		}
	}
	return s.tuning != nil
}

func (s *survey) average() {
	s.values = make([]float64, len(s.results))
	for i, results := range s.results {
		switch {
		case len(results) == 0:
			s.values[i] = math.NaN()
		case varies(results):
			for _, value := range results {
				s.values[i] += value / float64(len(results)) // A sum could overflow.
			}
		default:
			s.values[i] = results[0] // A sum would round it.
		}
	}
	s.rows = filter(s.order, func(i int) bool { return len(s.results[i]) > 0 })
	if len(s.rows) > 0 {
		first := choose(s.values, s.rows[:min(len(s.rows), 100)])
		s.spread = quantile(first, 0.9) - quantile(first, 0.1)
	}
}

// guess fits a model to each block of neighbouring designs, so that its cost grows only
// as their number does. Doubted designs are predicted, but no model learns from them.
func (s *survey) guess(doubted map[int]bool, retune bool) {
	trusted := func(i int) bool { return !doubted[i] }
	if rows := filter(s.rows, trusted); retune {
		s.tuning = tune(choose(s.inputs, rows), choose(s.values, rows), s.tuningRows())
	}
	allowed := surveyShare * s.effort()
	if s.noisy {
		allowed *= 4
	}
	size := rowsWithin(allowed, func(rows int) effort {
		return fittingEffort(rows, s.width()) * effort(len(s.rows)) / effort(rows)
	})
	s.blocks, s.guesses = partition(s.inputs, s.rows, size), make([]guess, len(s.values))
	for _, block := range s.blocks {
		rows := filter(block, trusted)
		if len(rows) < 2 {
			rows = block
		}
		r := s.tuning.regress(choose(s.inputs, rows), choose(s.values, rows))
		w, noise := r.warp(), r.noise()*r.noise()
		for _, i := range block {
			if doubted[i] {
				mean, deviation := r.predict(s.inputs[i])
				s.guesses[i] = guess{w, mean, w.apply(s.values[i]) - mean, deviation * deviation, noise}
			}
		}
		residuals, deviations := r.leaveOneOut()
		for j, i := range rows {
			variance := max(deviations[j]*deviations[j]-noise, noise/float64(len(rows)))
			s.guesses[i] = guess{w, w.apply(s.values[i]) - residuals[j], residuals[j], variance, noise}
		}
	}
}

// miss returns by how much a design's value exceeds its guess, in the output's units.
func (s *survey) miss(i int) float64 { return s.values[i] - s.guesses[i].warp.undo(s.guesses[i].mean) }
