// Package algorithms defines the ask/tell interface. The algorithms themselves
// live in the packages below it.
//
// Inside an algorithm every objective is minimised, and a constraint holds at
// or below zero.
package algorithms

import (
	"encoding"

	"github.com/manyfront/manyfront/problems"
)

// An Algorithm proposes points and learns from their results.
//
// It is a deterministic state machine: it reads no clock, does no I/O, leaves no
// goroutine running, and keeps its random generator in its state. Its methods
// are never called concurrently.
type Algorithm interface {
	// Ask proposes a point, which the caller then owns. It may be called again
	// before earlier points are told. The ticket, never zero and never reused
	// once a point is proposed, comes back with the result.
	Ask(ticket Ticket) (problems.Point, Status)

	// Tell reports a result. Each proposed point is told at most once, in any
	// order. A point proposed twice is told twice, with the same ID unless the
	// setup is noisy.
	Tell(result Result)

	// Archive returns the algorithm's own answer so far. It is called at times
	// that depend on the clock, so it must not change what happens later.
	Archive() []Member

	// The whole state can be saved between any two calls, and loaded into an
	// algorithm made from the same setup and options, which then goes on exactly
	// as the first would have. State of an unknown layout is an error.
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

// A Factory makes an algorithm, or says why it cannot take the problem.
type Factory func(setup Setup) (Algorithm, error)

// Setup is what every algorithm is given.
type Setup struct {
	// Spec is a valid description of the problem. It has no rules. Variables with a
	// step, a catalog or an order appear as integers, and each objective with a
	// limit adds a constraint after the problem's own.
	Spec problems.Spec
	Seed uint64
	// Budget is the number of evaluations that the run may use, or 0 where there
	// is no such limit. It can differ when a run is resumed.
	Budget int
	// Noisy says that the same point gives different outcomes. A point that is
	// proposed again is then evaluated again, under a new ID.
	Noisy bool
	// Project is nil unless the problem has rules. It moves a point, in place, to a
	// near one that meets them, and reports false if it finds none quickly. Every
	// proposal is made to meet them anyway, so only an algorithm that judges points
	// before it proposes them has a use for it. It is not for concurrent calls.
	Project func(x problems.Point) bool
}

// A Ticket ties a result to the Ask that proposed its point.
type Ticket uint64

// Unasked is the ticket of a result that the algorithm did not propose: a warm
// start, or work recovered after a crash. It can arrive at any time, also before
// the first Ask, and the algorithm makes the best use of it that it can.
const Unasked Ticket = 0

// Status is an algorithm's answer to Ask.
type Status int

const (
	// Ready comes with a point.
	Ready Status = iota
	// Wait means that an outstanding point must be told first.
	Wait
	// Done means that the algorithm will propose no more.
	Done
)

// A Result is a finished evaluation. The algorithm may keep its slices, but does
// not change them.
type Result struct {
	Ticket Ticket
	// ID numbers the evaluation in the run.
	ID uint64
	// Point is what was evaluated: the proposal, with any inactive variables at
	// their lower bounds, and moved if it broke a rule.
	Point problems.Point
	// Failed marks an evaluation that gave no values. The fields below are then empty.
	Failed bool
	// Objectives are all to be minimised.
	Objectives []float64
	// Constraints hold at or below zero.
	Constraints []float64
	// Violation sums the constraints above zero.
	Violation float64
	// Partial marks an infeasible point for which the model left values out. Missing
	// objectives are the worst so far and missing constraints are 0, which serves
	// for ranking but not for fitting a model.
	Partial bool
}

// A Member is an evaluation that belongs to an algorithm's archive.
type Member struct {
	ID uint64
	// Front labels its local front, from 0. The order of labels means nothing. An
	// algorithm that keeps no alternatives gives 0 throughout.
	Front int
}

// A Region is a box of Pareto-optimal points. Equal bounds make it one point.
type Region struct {
	Lower, Upper problems.Point
}

// A RegionFinder is an [Algorithm] whose answer includes continuous regions.
type RegionFinder interface {
	// Regions, like Archive, must not change what happens later.
	Regions() []Region
}
