package search

import (
	"encoding/binary"
	"hash/maphash"
	"math"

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
	failed
)

// A ledger holds the outcome of every evaluation, in flat arrays by id.
type ledger struct {
	spec    *problems.Spec
	ids     map[pointKey]uint64
	endings []ending
	// values holds the minimised objectives, then the constraints' excess.
	values []float64
	width  int
	seeds  [2]maphash.Seed
	buffer []byte
}

// Room is made in advance for at most this many evaluations.
const ledgerHeadStart = 1 << 17

func newLedger(spec *problems.Spec, budget int) ledger {
	room, width := min(budget, ledgerHeadStart), len(spec.Objectives)+len(spec.Constraints)
	return ledger{
		values: make([]float64, 0, min(room*width, 4*ledgerHeadStart)),
		spec:   spec,
		ids:    make(map[pointKey]uint64, room),
		width:  width,
		seeds:  [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()},
		buffer: make([]byte, 8*len(spec.Variables)),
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
}

// result shares the ledger's memory, which is safe because a row is written once.
func (l *ledger) result(id uint64, point problems.Point, ticket algorithms.Ticket) algorithms.Result {
	result := algorithms.Result{Ticket: ticket, ID: id, Point: point, Failed: l.endings[id-1] == failed}
	if result.Failed {
		return result
	}
	row, objectives := l.row(id), len(l.spec.Objectives)
	result.Objectives, result.Constraints = row[:objectives:objectives], row[objectives:]
	for _, excess := range result.Constraints {
		result.Violation += max(0, excess)
	}
	return result
}
