package surrogate

import (
	"runtime"

	"golang.org/x/sync/errgroup"
)

// An effort is a count of operations, each of which takes about a nanosecond.
type effort float64

// The effort for a whole report, and the most for one output.
const (
	wholeEffort  effort = 1.3e9
	outputEffort effort = 0.6e9
)

// The shares of an output's effort. Tuning is done again where results are suspect.
const (
	tuningShare     = 0.25
	surveyShare     = 0.08
	modelShare      = 0.05
	predictionShare = 0.25
)

const (
	// leastRows are the fewest designs that a model is made from.
	leastRows = 8
	// However little the effort, a model may have fewRows; however much, mostRows.
	fewRows, mostRows = 40, 800
)

func effortFor(outputs int) effort { return min(outputEffort, wholeEffort/effort(outputs)) }

// fittingEffort is that of one factorisation with its inverse, or one step of tuning.
func fittingEffort(rows, inputs int) effort {
	n := effort(rows)
	return n * n * (n/8 + 20 + effort(min(inputs, mostInputs)))
}

// rowsWithin returns the most rows whose cost is within the effort.
func rowsWithin(limit effort, cost func(rows int) effort) int {
	rows := fewRows
	for rows < mostRows && cost(rows+1) <= limit {
		rows++
	}
	return rows
}

// InParallel calls do with each index below n, on every core.
func InParallel(n int, do func(i int)) {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range n {
		group.Go(func() error { do(i); return nil })
	}
	_ = group.Wait() // No call fails.
}
