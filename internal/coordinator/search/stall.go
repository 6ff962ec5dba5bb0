package search

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms"
)

// A gain must exceed this share of the front's extent to count.
const stallTolerance = 0.005

// A stallMeter counts the evaluations since the last real gain. Its fields are
// exported for the snapshot.
type stallMeter struct {
	Idle int
	// Violation is the least that counted as a gain; it is valid once Started.
	Started   bool
	Violation float64
	// Front holds the non-dominated feasible points that counted as gains.
	Front [][]float64
}

func (m *stallMeter) observe(result *algorithms.Result) {
	m.Idle++
	if result.Failed {
		return
	}
	if result.Violation > 0 {
		if !m.Started || result.Violation < m.Violation*(1-stallTolerance) {
			m.Idle, m.Started, m.Violation = 0, true, result.Violation
		}
		return
	}
	m.Started, m.Violation = true, 0
	margins := m.margins(result.Objectives)
	if slices.ContainsFunc(m.Front, func(known []float64) bool { return covers(known, result.Objectives, margins) }) {
		return
	}
	m.Idle = 0
	clear(margins)
	m.Front = slices.DeleteFunc(m.Front, func(known []float64) bool { return covers(result.Objectives, known, margins) })
	m.Front = append(m.Front, result.Objectives)
}

// margins gives the smallest gain that counts in each objective. A front of one
// point has no extent, so a thousandth of the value stands in for it.
func (m *stallMeter) margins(objectives []float64) []float64 {
	margins := make([]float64, len(objectives))
	for i, value := range objectives {
		least, most := math.Inf(1), math.Inf(-1)
		for _, known := range m.Front {
			least, most = min(least, known[i]), max(most, known[i])
		}
		margins[i] = stallTolerance * max(most-least, 1e-3*math.Abs(value))
	}
	return margins
}

// covers reports whether b beats a in no objective by more than the margin.
func covers(a, b, margins []float64) bool {
	for i := range a {
		if b[i] < a[i]-margins[i] {
			return false
		}
	}
	return true
}
