package simulation

import (
	"slices"
	"time"

	"github.com/manyfront/manyfront/internal/run/record"
)

var everyMishap = []func(*world){
	killCoordinator, killNode, cutOffNode, drainNode, copyFolder, restoreFolder, beginOutage, suspendCoordinator,
}

func (w *world) someNode() *node {
	for _, at := range w.random.Perm(len(w.nodes)) {
		if n := w.nodes[at]; !n.dead && !n.draining && !n.cutOff {
			return n
		}
	}
	return nil
}

func killCoordinator(w *world) {
	if w.coordinator == nil {
		return
	}
	w.coordinator = nil
	for _, n := range w.nodes {
		n.link = nil
	}
	w.after(w.upTo(3*w.mean+time.Second), w.startCoordinator)
}

func killNode(w *world) {
	if n := w.someNode(); n != nil {
		n.die()
	}
}

// cutOffNode stands for a freeze too: the coordinator cannot tell them apart.
func cutOffNode(w *world) {
	n := w.someNode()
	if n == nil {
		return
	}
	n.cutOff = true
	noticed := w.upTo(15 * time.Second)
	n.disconnect(noticed)
	w.after(noticed+w.upTo(30*time.Second), func() {
		n.cutOff = false
		n.connect()
	})
}

func drainNode(w *world) {
	if n := w.someNode(); n != nil {
		n.drain()
	}
}

func (d *disk) clone() disk {
	return disk{rows: slices.Clone(d.rows), nodes: slices.Clone(d.nodes), snapshot: d.snapshot}
}

func (d *disk) hasSuccess() bool {
	return slices.ContainsFunc(d.rows, func(row record.Evaluation) bool { return row.Status == record.OK })
}

func copyFolder(w *world) {
	if w.disk.hasSuccess() {
		w.backups = append(w.backups, w.disk.clone())
	}
}

// restoreFolder carries on from a copy, while the nodes hold the work of the folder
// that is left. That one is kept, and may be returned to.
func restoreFolder(w *world) {
	if len(w.backups) == 0 {
		copyFolder(w)
		w.after(time.Millisecond+w.upTo(4*w.mean), func() { restoreFolder(w) })
		return
	}
	killCoordinator(w)
	at := w.random.IntN(len(w.backups))
	w.disk, w.backups[at], w.restored = w.backups[at], w.disk.clone(), true
}

// beginOutage waits until the model has worked: before that, a run that meets one stops.
func beginOutage(w *world) {
	if !w.disk.hasSuccess() {
		w.after(w.mean+100*time.Millisecond, func() { beginOutage(w) })
		return
	}
	w.outageEnds = w.now + time.Second + w.upTo(time.Minute+5*w.mean)
	w.outageHaste = []time.Duration{1, 10, 1000}[w.random.IntN(3)]
	w.outageSaysSo = w.random.IntN(4) == 0
}

// suspendCoordinator stops it for so long that its nodes hang up.
func suspendCoordinator(w *world) {
	c := w.coordinator
	if c == nil || c.asleep {
		return
	}
	c.asleep = true
	for _, n := range w.nodes {
		n.disconnect(0)
	}
	length := 15*time.Second + w.upTo(time.Minute)
	w.after(length, func() {
		c.asleep, c.slept = false, c.slept+length
		c.scheduler.Woke(c.clock())
		for _, event := range c.backlog {
			c.handle(event)
		}
		c.backlog = nil
		for _, n := range w.nodes {
			n.connect()
		}
	})
}
