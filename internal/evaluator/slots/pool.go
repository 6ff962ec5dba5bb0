// Package slots evaluates tasks on a model, a fixed number at a time.
package slots

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/manyfront/manyfront/internal/work"
)

// Config sizes a pool.
type Config struct {
	// Slots is how many evaluations run at once.
	Slots int
	// Timeout limits one attempt. Zero means no limit.
	Timeout time.Duration
}

// A Pool runs tasks in the order in which they were submitted. Its methods may
// be called from any goroutine.
type Pool struct {
	crew    *crew
	deliver func([]work.Result)
}

// A crew is the slots and the queue behind one or more pools.
type crew struct {
	*Runner
	batcher Batcher // nil unless the model is one
	done    sync.WaitGroup

	mu     sync.Mutex
	wake   sync.Cond
	queue  []job // queue[head:] is waiting
	head   int
	slots  []slot
	closed bool
}

type job struct {
	work.Task
	owner *Pool
}

type slot struct {
	job job // has no owner while the slot is idle, or once it is cancelled
	// batch holds, in place of job, the unfinished jobs that a [Batcher] was given.
	batch map[work.Key]job
	// One context serves every attempt until one is cancelled, which keeps the
	// cost of a task low.
	ctx    context.Context
	cancel context.CancelFunc
}

// New starts a pool. Slot goroutines call deliver, several at once and with no
// lock held. It must not block, and it may keep the slice.
func New(model work.Model, config Config, deliver func([]work.Result)) *Pool {
	c := &crew{Runner: NewRunner(model, config.Timeout), slots: make([]slot, config.Slots)}
	c.wake.L = &c.mu
	c.batcher, _ = model.(Batcher)
	for i := range c.slots {
		c.slots[i].renew()
	}
	for i := range c.slots {
		if c.batcher != nil {
			c.done.Go(func() { c.runBatches(i) })
		} else {
			c.done.Go(func() { c.run(i) })
		}
	}
	return &Pool{crew: c, deliver: deliver}
}

// Share returns a pool with keys and results of its own that uses the slots and
// the queue of p. Closing either closes both.
func (p *Pool) Share(deliver func([]work.Result)) *Pool {
	return &Pool{crew: p.crew, deliver: deliver}
}

// Submit queues the tasks. It never blocks.
func (p *Pool) Submit(tasks []work.Task) {
	c := p.crew
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closed {
		return
	}
	if c.head > len(c.queue)/2 {
		c.queue, c.head = slices.Delete(c.queue, 0, c.head), 0
	}
	for _, task := range tasks {
		c.queue = append(c.queue, job{Task: task, owner: p})
	}
	for range min(len(tasks), len(c.slots)) {
		c.wake.Signal()
	}
}

// Cancel drops the attempts that are waiting and ends those that are running.
// Neither gives a result. Other keys, such as those that have ended, are ignored.
func (p *Pool) Cancel(keys []work.Key) {
	if len(keys) == 0 {
		return
	}
	unwanted := make(map[work.Key]bool, len(keys))
	for _, key := range keys {
		unwanted[key] = true
	}
	matches := func(j job) bool { return j.owner == p && unwanted[j.Key] }

	c := p.crew
	c.mu.Lock()
	defer c.mu.Unlock()
	c.dropWaiting(matches)
	for i := range c.slots {
		if s := &c.slots[i]; matches(s.job) || s.dropFromBatch(matches) {
			s.job = job{}
			s.cancel()
			s.renew()
		}
	}
}

// Recall takes back the tasks that have not started.
func (p *Pool) Recall() []work.Key {
	p.crew.mu.Lock()
	defer p.crew.mu.Unlock()
	var keys []work.Key
	p.crew.dropWaiting(func(j job) bool {
		if j.owner == p {
			keys = append(keys, j.Key)
		}
		return j.owner == p
	})
	return keys
}

// Running returns how many slots are evaluating a task.
func (p *Pool) Running() int {
	p.crew.mu.Lock()
	defer p.crew.mu.Unlock()
	running := 0
	for i := range p.crew.slots {
		if s := &p.crew.slots[i]; s.job.owner != nil || len(s.batch) > 0 {
			running++
		}
	}
	return running
}

// Close drops the waiting tasks, cancels the running ones and waits for them.
// One that succeeds all the same is still delivered. The model stays open.
func (p *Pool) Close() {
	c := p.crew
	c.mu.Lock()
	c.closed, c.queue, c.head = true, nil, 0
	for i := range c.slots {
		c.slots[i].cancel()
	}
	c.wake.Broadcast()
	c.mu.Unlock()
	c.done.Wait()
}

func (s *slot) renew() { s.ctx, s.cancel = context.WithCancel(context.Background()) }

func (c *crew) dropWaiting(drop func(job) bool) {
	c.queue = c.queue[:c.head+len(slices.DeleteFunc(c.queue[c.head:], drop))]
}

func (c *crew) run(index int) {
	const resultsPerAllocation = 16
	var spare []work.Result
	for {
		ctx, next, ok := c.take(index)
		if !ok {
			return
		}
		if len(spare) == 0 {
			spare = make([]work.Result, resultsPerAllocation)
		}
		results := spare[:1:1]
		spare = spare[1:]
		results[0] = c.Attempt(ctx, index, next.Task)
		if c.vacate(index, results[0].Failed()) {
			next.owner.deliver(results)
		}
	}
}

// take waits for a job and puts it in the slot. It fails once the pool is closed.
func (c *crew) take(index int) (context.Context, job, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.awaitJob() {
		return nil, job{}, false
	}
	s := &c.slots[index]
	s.job, c.queue[c.head] = c.queue[c.head], job{}
	c.head++
	return s.ctx, s.job, true
}

// awaitJob is called with the lock held. It fails once the pool is closed.
func (c *crew) awaitJob() bool {
	for c.head == len(c.queue) && !c.closed {
		c.wake.Wait()
	}
	return !c.closed
}

// vacate empties the slot and reports whether its result is still wanted. A
// failure that closing may have caused is not the point's fault.
func (c *crew) vacate(index int, failed bool) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	wanted := c.slots[index].job.owner != nil && (!failed || !c.closed)
	c.slots[index].job = job{}
	return wanted
}
