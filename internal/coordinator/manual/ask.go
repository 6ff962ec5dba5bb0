// Package manual is the run whose designs the user evaluates: it hands them out and takes
// their outcomes, and between two calls the store alone holds its state.
package manual

import (
	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/coordinator/steering"
	"github.com/manyfront/manyfront/internal/run/record"
)

// node stands as the node of a design from the moment that it is handed out.
const node = "manual"

// MaxCount is the most designs that one call hands out.
const MaxCount = 10_000

// Pending returns the designs that were handed out and await their outcomes, and those
// that are next in line: added, reopened, or from a warm start.
func Pending(stored steering.Stored) (out, next []record.Evaluation, err error) {
	for e, err := range stored.Evaluations(1) {
		switch {
		case err != nil:
			return nil, nil, err
		case e.Status != record.Pending:
		case e.Node == node:
			out = append(out, e)
		default:
			next = append(next, e)
		}
	}
	return out, next, nil
}

// Ask hands out up to count designs, as the batch's rows: those next in line, then new
// ones. There are fewer if the search ends, or needs an outcome first.
func Ask(stored steering.Stored, found *search.Search, count int, batch *record.Batch) error {
	out, next, err := Pending(stored)
	if err != nil {
		return err
	}
	rows := next[:min(count, len(next))]
	for limit := len(out) + count; len(rows) < count; {
		proposal, moved, err := found.Step(limit)
		if err != nil {
			return err
		} else if !moved {
			break
		}
		if proposal.ID != 0 {
			rows = append(rows, record.Evaluation{ID: proposal.ID, Status: record.Pending, Point: proposal.Point})
			batch.Progress.Pending++
		}
	}
	for i := range rows {
		rows[i].Node = node
		rows[i].Attempts++
	}
	batch.Evaluations = rows
	return nil
}
