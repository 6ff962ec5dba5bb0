package simulation

import (
	"slices"
	"time"

	"github.com/manyfront/manyfront/internal/coordinator/scheduler"
	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// A machine is the scheduler, or a deliberately broken one.
type machine interface {
	Add(id uint64, x problems.Point)
	Handle(now time.Time, event work.Event)
	Flush(now time.Time) scheduler.Output
	Load() scheduler.Load
	Broken() bool
	Starved() bool
	Woke(now time.Time)
}

// A coordinator plays the engine's part, with a disk that takes time to commit.
type coordinator struct {
	world     *world
	search    *search.Search
	scheduler machine
	// committed is when the last batch reaches the disk.
	committed time.Duration
	stepping  bool
	// asleep is set while it is suspended, and backlog holds what happens meanwhile.
	asleep  bool
	backlog []work.Event
	// slept is the time that its clock leaves out.
	slept time.Duration
}

func (c *coordinator) clock() time.Time { return c.world.clock().Add(-c.slept) }

func (w *world) check(err error) {
	if err != nil {
		w.breach("%w", err)
	}
}

func (w *world) timeFrom(began time.Time) { w.stepping += time.Since(began) }

func (w *world) startCoordinator() {
	found, err := search.New(search.Config{Spec: spec, Factory: w.factory, Seed: w.seed, Budget: w.budget, Window: w.window})
	if w.check(err); err != nil {
		return
	}
	if w.disk.snapshot != nil {
		w.check(found.Load(w.disk.snapshot))
	}
	config := scheduler.Config{Retries: w.retries, Prefetch: 16, Patience: 1}
	for _, row := range w.disk.rows {
		if config.Past.Count(row.Status, 1); row.Status == record.OK {
			config.Worked = append(config.Worked, row)
		}
	}
	restored := scheduler.New(config, w.clock(), w.disk.nodes)
	for _, row := range w.disk.rows {
		w.check(found.Recall(&row, true))
		if row.Status == record.Pending {
			restored.Restore(row)
		}
	}
	w.check(found.Recalled())
	c := &coordinator{world: w, search: found, scheduler: restored}
	if w.wrap != nil {
		c.scheduler = w.wrap(restored)
	}
	w.coordinator = c
	for _, n := range w.nodes {
		if n.dead {
			c.handle(work.Gone{Node: n.info.Name})
		}
		n.connect()
	}
	c.tick()
}

func (c *coordinator) alive() bool { return c.world.coordinator == c }

func (c *coordinator) tick() {
	if c.alive() {
		c.step()
		c.world.after(max(500*time.Millisecond, min(c.world.mean/4, 5*time.Second)), c.tick)
	}
}

// handle lets events gather for a moment before a step, as they do in the engine.
func (c *coordinator) handle(event work.Event) {
	if !c.alive() {
		return
	}
	if c.asleep {
		c.backlog = append(c.backlog, event)
		return
	}
	defer c.world.timeFrom(time.Now())
	c.scheduler.Handle(c.clock(), event)
	if joined, ok := event.(work.Joined); ok {
		joined.Link.(*link).node.heardBy = c
	}
	if !c.stepping {
		c.stepping = true
		c.world.after(c.world.upTo(2*time.Millisecond), c.step)
	}
}

func (c *coordinator) step() {
	w := c.world
	if c.stepping = false; !c.alive() || c.asleep {
		return
	}
	defer w.timeFrom(time.Now())
	if c.scheduler.Broken() && slices.ContainsFunc(w.nodes, func(n *node) bool { return !n.broken && n.heardBy == c }) {
		w.breach("a working model was taken for broken")
	}
	c.flush(nil)
	limit := c.scheduler.Load().Wanted
	for moved := true; moved && w.fault == nil; {
		var proposal search.Proposal
		var err error
		proposal, moved, err = c.search.Step(limit)
		if w.check(err); proposal.ID != 0 {
			c.scheduler.Add(proposal.ID, proposal.Point)
		}
	}
	var snapshot []byte
	if w.faults > 0 && w.random.IntN(40) == 0 {
		var err error
		snapshot, err = c.search.Snapshot()
		w.check(err)
	}
	c.flush(snapshot)
	if c.scheduler.Load().Queued > 0 && c.scheduler.Starved() {
		c.flush(nil)
	}
}

func (c *coordinator) flush(snapshot []byte) {
	w := c.world
	output := c.scheduler.Flush(c.clock())
	if len(output.Reopen) > 0 {
		w.breach("the failures of a run that had worked were taken back")
	}
	reason := c.search.Ended()
	for _, row := range output.Rows {
		if row.Status != record.Pending {
			c.search.Finish(row.ID, row.Outcome, row.Status == record.Failed)
		}
	}
	if len(output.Rows)+len(output.Nodes) == 0 && snapshot == nil && reason == "" {
		return
	}
	c.committed = max(c.committed, w.now+w.upTo(10*time.Millisecond))
	w.after(c.committed-w.now, func() {
		if c.alive() {
			c.commit(&output, snapshot, reason)
		}
	})
}

func (c *coordinator) commit(output *scheduler.Output, snapshot []byte, reason record.Reason) {
	w := c.world
	for _, row := range output.Rows {
		w.write(row)
	}
	if w.faults > 0 { // only a restart reads them
		for _, row := range output.Nodes {
			w.disk.nodes = append(slices.DeleteFunc(w.disk.nodes, func(old record.Node) bool { return old.Name == row.Name }), row)
		}
	}
	if snapshot != nil {
		w.disk.snapshot = snapshot
	}
	w.disk.reason = reason
	for _, dispatch := range output.Orders {
		dispatch.Link.Send(dispatch.Order)
	}
}
