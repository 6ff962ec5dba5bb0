package search

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/run/record"
)

const snapshotLayout = 1

// A snapshot is the state that the stored evaluations do not give.
type snapshot struct {
	Layout    int
	Algorithm []byte
	Source    []byte
	Tickets   algorithms.Ticket
	Issued    uint64
	Open      []openTickets
	Repeats   int
	Waiting   bool
	Stall     stallMeter
	Worst     []float64
	Pusher    []byte
}

type openTickets struct {
	ID      uint64
	Ticket  algorithms.Ticket
	Repeats []algorithms.Ticket
}

// Snapshot returns the state for [Search.Load].
func (s *Search) Snapshot() ([]byte, error) {
	if s.closing != nil {
		return s.closing, nil
	}
	state := snapshot{
		Layout: snapshotLayout, Tickets: s.tickets, Issued: s.issued,
		Repeats: s.repeats, Waiting: s.waiting, Stall: s.stall, Worst: s.worst,
	}
	for _, id := range slices.Sorted(maps.Keys(s.open)) {
		state.Open = append(state.Open, openTickets{id, s.open[id].ticket, s.open[id].repeats})
	}
	var err error
	if state.Algorithm, err = s.algorithm.MarshalBinary(); err != nil {
		return nil, fmt.Errorf("saving the algorithm: %w", err)
	}
	if state.Pusher, err = s.pusher.Save(); err != nil {
		return nil, err
	}
	if state.Source, err = s.source.MarshalBinary(); err != nil {
		return nil, err
	}
	var buffer bytes.Buffer
	err = gob.NewEncoder(&buffer).Encode(state)
	return buffer.Bytes(), err
}

// Load puts a new search into a saved state. On an error the search is unchanged.
// [Search.Recall] must follow for every stored evaluation.
func (s *Search) Load(data []byte) error {
	var state snapshot
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&state); err != nil {
		return fmt.Errorf("it cannot be read: %w", err)
	}
	if state.Layout != snapshotLayout {
		return fmt.Errorf("it has layout %d, and this release reads %d", state.Layout, snapshotLayout)
	}
	algorithm, err := s.config.newAlgorithm(s.domain)
	if err != nil {
		return err
	}
	if err := algorithm.UnmarshalBinary(state.Algorithm); err != nil {
		return err
	}
	if err := s.source.UnmarshalBinary(state.Source); err != nil {
		return err
	}
	s.algorithm, s.tickets, s.issued = algorithm, state.Tickets, state.Issued
	s.repeats, s.waiting, s.stall, s.worst = state.Repeats, state.Waiting, state.Stall, state.Worst
	s.oldest = s.issued + 1
	s.pusher.Load(state.Pusher)
	for _, entry := range state.Open {
		s.open[entry.ID] = open{ticket: entry.Ticket, repeats: entry.Repeats}
	}
	return nil
}

// Recall gives the search one stored evaluation, in id order from 1, before the
// first Step. Points that are newer than the loaded state are expected to be
// proposed again if there is a window and replay is set; otherwise the algorithm
// is told of them as points that it did not ask for.
func (s *Search) Recall(stored *record.Evaluation, replay bool) error {
	id, point := stored.ID, stored.Point
	if id != uint64(len(s.ledger.endings))+1 {
		return fmt.Errorf("evaluation %d is missing", len(s.ledger.endings)+1)
	}
	if s.isOutside(stored) {
		return s.recallOutside(stored)
	}
	if err := s.checkStored(stored); err != nil {
		return fmt.Errorf("evaluation %d: %w", id, err)
	}
	s.ledger.grow()
	if stored.Status != record.Pending {
		s.end(id, stored.Outcome, stored.Status != record.OK)
	}
	key := s.ledger.keyOf(point)
	warmStart := id <= uint64(s.config.Seeded)
	switch {
	case id <= s.issued:
		s.remember(key, id)
		if entry, out := s.open[id]; out || stored.Status == record.Pending {
			entry.point = point
			s.reopen(id, entry)
		} else if (s.target != nil || s.guide != nil || s.pusher != nil) && stored.Status != record.Discarded {
			result := s.ledger.result(id, point, algorithms.Unasked)
			s.watchTarget(&result)
			s.guide.Tell(result)
			s.pusher.Recall(result)
		}
	case stored.Status == record.Discarded && len(s.ahead) == 0:
		// The algorithm hears of it only if it proposes the point again, and then as a failure.
		s.issued++
		s.remember(key, id)
	case replay && s.config.Window > 0 && !warmStart && id > s.config.Rebuilt:
		s.ahead = append(s.ahead, point)
	case stored.Status == record.Pending, warmStart && id > uint64(s.config.Imported):
		s.admit(point, key, algorithms.Unasked)
	default:
		s.issued++
		s.remember(key, id)
		s.tell(s.ledger.result(id, point, algorithms.Unasked))
		if warmStart {
			s.stall.Idle = 0
		}
	}
	return nil
}

func (s *Search) checkStored(stored *record.Evaluation) error {
	err := s.config.Spec.CheckPoint(stored.Point)
	if stored.Status == record.OK {
		err = errors.Join(err, s.config.Spec.CheckOutcome(stored.Outcome))
	}
	return err
}

// Recalled checks that every evaluation which the loaded state knows was recalled.
func (s *Search) Recalled() error {
	if known := uint64(len(s.ledger.endings)); known < s.issued {
		return fmt.Errorf("evaluations %d to %d are missing", known+1, s.issued)
	}
	return nil
}
