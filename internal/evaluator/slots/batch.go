package slots

import (
	"context"
	"slices"

	"github.com/manyfront/manyfront/internal/work"
)

// A Batcher is a model for which a round trip can cost more than an evaluation.
// A pool gives it several tasks at once, and leaves their timeouts to it.
type Batcher interface {
	// BatchSize returns how many tasks a slot should take now: at least 1.
	BatchSize() int
	// EvaluateBatch delivers a checked result for each task before it returns,
	// unless ctx ends first. The receiver owns the slices that it is given.
	EvaluateBatch(ctx context.Context, slot int, tasks []work.Task, deliver func([]work.Result))
}

func (c *crew) runBatches(index int) {
	for {
		ctx, owner, tasks := c.takeBatch(index)
		if owner == nil {
			return
		}
		c.batcher.EvaluateBatch(ctx, index, tasks, func(results []work.Result) {
			if results = c.stillWanted(index, results); len(results) > 0 {
				owner.deliver(results)
			}
		})
	}
}

// takeBatch waits for jobs of one pool, and leaves the other slots their share.
// The pool is nil once it is closed.
func (c *crew) takeBatch(index int) (context.Context, *Pool, []work.Task) {
	c.mu.Lock()
	defer c.mu.Unlock()
	s := &c.slots[index]
	s.batch = nil
	if !c.awaitJob() {
		return nil, nil, nil
	}
	share := (len(c.queue) - c.head + len(c.slots) - 1) / len(c.slots)
	size, owner := min(share, c.batcher.BatchSize()), c.queue[c.head].owner
	tasks := make([]work.Task, 0, size)
	s.batch = make(map[work.Key]job, size)
	for ; len(tasks) < size && c.queue[c.head].owner == owner; c.head++ {
		next := c.queue[c.head]
		tasks, s.batch[next.Key], c.queue[c.head] = append(tasks, next.Task), next, job{}
	}
	return s.ctx, owner, tasks
}

// stillWanted drops the results that [crew.vacate] would, and ties the others to their points.
func (c *crew) stillWanted(index int, results []work.Result) []work.Result {
	c.mu.Lock()
	defer c.mu.Unlock()
	batch := c.slots[index].batch
	for i := range results {
		results[i].PointDigest = work.DigestOf(batch[results[i].Key].Point)
	}
	return slices.DeleteFunc(results, func(result work.Result) bool {
		wanted := batch[result.Key].owner != nil && (!result.Failed() || !c.closed)
		delete(batch, result.Key)
		return !wanted
	})
}

// dropFromBatch reports whether it dropped the last jobs of the batch.
func (s *slot) dropFromBatch(drop func(job) bool) bool {
	had := len(s.batch)
	for key, next := range s.batch {
		if drop(next) {
			delete(s.batch, key)
		}
	}
	return had > 0 && len(s.batch) == 0
}
