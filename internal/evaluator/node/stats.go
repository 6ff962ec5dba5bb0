package node

import (
	"context"
	"slices"
	"time"
)

func (d *desk) stats() Stats {
	d.mu.Lock()
	defer d.mu.Unlock()
	stats, open := d.totals, 0
	for _, r := range d.runs {
		open += len(r.open)
		stats.Unreleased += len(r.finished)
	}
	stats.Running = d.pool.Running()
	stats.Waiting, stats.Draining = open-stats.Running, d.draining
	if d.session != nil {
		stats.RunID = d.session.run.id
	}
	return stats
}

func (d *desk) connected() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.session != nil
}

// idle returns how long the node has had nothing to evaluate since its last success.
// A failure only halts that count, so that a broken node idles out. It must be polled.
func (d *desk) idle() time.Duration {
	d.mu.Lock()
	defer d.mu.Unlock()
	last := d.polled
	d.polled = d.clock.Now()
	if slices.ContainsFunc(d.runs, func(r *run) bool { return len(r.open) > 0 }) {
		return 0
	}
	d.idleFor += d.polled.Sub(last)
	return d.idleFor
}

// empty reports whether the node holds nothing of its latest run.
func (d *desk) empty() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.holdsNothing()
}

func (d *desk) holdsNothing() bool { return len(d.runs) == 0 || d.runs[len(d.runs)-1].held() == 0 }

// awaitEmpty reports whether the desk became empty in time.
func (d *desk) awaitEmpty(ctx context.Context, limit time.Duration) bool {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	ticker := time.NewTicker(20 * time.Millisecond)
	defer ticker.Stop()
	for !d.empty() {
		select {
		case <-ctx.Done():
			return false
		case <-ticker.C:
		}
	}
	return true
}
