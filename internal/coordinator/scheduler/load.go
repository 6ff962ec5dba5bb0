package scheduler

import (
	"slices"
)

// Load describes the workers and their work.
type Load struct {
	// Nodes and Slots count the workers that take points.
	Nodes, Slots int
	// Running counts the attempts on connected workers, and Pending the points
	// that have not ended.
	Running, Pending int
	// Wanted is the number of unended points that would keep every slot busy.
	Wanted int
	// Queued counts the points that have been out and wait to go again.
	Queued int
	// Connected counts the workers, whether they take points or not.
	Connected int
	// Outage is the model's error while it fails on every worker, and NotNow its
	// words while it postpones points.
	Outage, NotNow string
}

// Load returns the present load. It is exact after a Flush.
func (s *Scheduler) Load() Load {
	load := Load{Pending: len(s.points), Queued: len(s.again), Connected: len(s.connected)}
	room := 0
	for _, w := range s.connected {
		load.Running += len(w.held)
		room += s.room(w)
		if w.inService() {
			load.Nodes++
			load.Slots += w.row.Slots
		}
	}
	if s.withholdsFresh(load.Slots) {
		room = 0
	}
	if load.Nodes == 0 && slices.ContainsFunc(s.connected, func(w *worker) bool { return w.rest > 0 }) {
		load.Outage = s.health.cause()
	}
	if slices.ContainsFunc(s.again, func(p *point) bool { return p.postponed > 0 }) {
		load.NotNow = s.notNow
	}
	// What still waits after a Flush is of no use to the workers with room.
	load.Wanted = load.Pending + room - len(s.fresh)
	return load
}
