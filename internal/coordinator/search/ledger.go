package search

import (
	"encoding/binary"
	"hash/maphash"
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/problems"
)

// A pointKey stands for a point, so that a million points need not be kept. At
// 128 bits a collision is far less likely than a hardware fault.
type pointKey [2]uint64

type ending uint8

const (
	pending ending = iota
	succeeded
	// partial is an infeasible outcome that lacks some values.
	partial
	failed
)

// A ledger holds the outcome of every evaluation, in flat arrays by id.
type ledger struct {
	spec    *problems.Spec
	ids     map[pointKey]uint64
	endings []ending
	// values holds the minimised objectives, then the excess of the constraints and of the limited objectives.
	values []float64
	// limited lists the objectives that have a limit.
	limited []int
	width   int
	seeds   [2]maphash.Seed
	buffer  []byte
}

// Room is made in advance for at most this many evaluations.
const ledgerHeadStart = 1 << 17

func newLedger(spec *problems.Spec, budget int) ledger {
	var limited []int
	for i, objective := range spec.Objectives {
		if objective.Min != nil || objective.Max != nil {
			limited = append(limited, i)
		}
	}
	room, width := min(budget, ledgerHeadStart), len(spec.Objectives)+len(spec.Constraints)+len(limited)
	return ledger{
		limited: limited,
		values:  make([]float64, 0, min(room*width, 4*ledgerHeadStart)),
		spec:    spec,
		ids:     make(map[pointKey]uint64, room),
		width:   width,
		seeds:   [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()},
		buffer:  make([]byte, 8*len(spec.Variables)),
	}
}

func (l *ledger) keyOf(point problems.Point) pointKey {
	for i, value := range point {
		if value == 0 {
			value = 0 // -0 is the same design as 0
		}
		binary.LittleEndian.PutUint64(l.buffer[8*i:], math.Float64bits(value))
	}
	return pointKey{maphash.Bytes(l.seeds[0], l.buffer), maphash.Bytes(l.seeds[1], l.buffer)}
}

// grow adds the next id, as pending.
func (l *ledger) grow() {
	l.endings = append(l.endings, pending)
	l.values = append(l.values, make([]float64, l.width)...)
}

func (l *ledger) ended(id uint64) bool {
	return id <= uint64(len(l.endings)) && l.endings[id-1] != pending
}

func (l *ledger) row(id uint64) []float64 {
	end := int(id) * l.width
	return l.values[end-l.width : end : end]
}

func (l *ledger) end(id uint64, outcome problems.Outcome, hasFailed bool) {
	if hasFailed {
		l.endings[id-1] = failed
		return
	}
	l.endings[id-1] = succeeded
	row := l.spec.Minimized(l.row(id)[:0], outcome.Objectives)
	for i, value := range outcome.Constraints {
		row = append(row, l.spec.Constraints[i].Excess(value))
	}
	for _, i := range l.limited {
		limit := problems.Constraint{Min: l.spec.Objectives[i].Min, Max: l.spec.Objectives[i].Max}
		row = append(row, limit.Excess(outcome.Objectives[i]))
	}
	if len(outcome.Constraints) > 0 && slices.ContainsFunc(row, math.IsNaN) {
		l.endings[id-1] = partial
	}
}

// result shares the ledger's memory, which is safe because a row is written once.
func (l *ledger) result(id uint64, point problems.Point, ticket algorithms.Ticket) algorithms.Result {
	result := algorithms.Result{Ticket: ticket, ID: id, Point: point, Failed: l.endings[id-1] == failed}
	if result.Failed {
		return result
	}
	row, objectives := l.row(id), len(l.spec.Objectives)
	result.Objectives, result.Constraints = row[:objectives:objectives], row[objectives:]
	result.Partial = l.endings[id-1] == partial
	for _, excess := range result.Constraints {
		if excess > 0 {
			result.Violation += excess
		}
	}
	return result
}
