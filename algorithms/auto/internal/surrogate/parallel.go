package surrogate

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

// workersFor returns the number of goroutines for that many jobs, of which each should have a few.
func workersFor(jobs, few int) int { return max(1, min(runtime.GOMAXPROCS(0), jobs/few)) }

// inParallel does the jobs, and returns when all are done. A job must depend on nothing but its index,
// so that the number of workers changes no result.
func inParallel(jobs, workers int, do func(worker, job int)) {
	var next atomic.Int64
	work := func(worker int) {
		for job := int(next.Add(1)) - 1; job < jobs; job = int(next.Add(1)) - 1 {
			do(worker, job)
		}
	}
	var others sync.WaitGroup
	for worker := 1; worker < workers; worker++ {
		others.Go(func() { work(worker) })
	}
	work(0)
	others.Wait()
}

// mapped applies f to each item, on copies of the models where several workers have a few items each.
func mapped[T, R any](m *Models, items []T, few int, f func(*Models, T) R) []R {
	workers := 1
	// Waking a goroutine takes longer than a small model's work.
	if m.size >= leastParallelSize {
		workers = workersFor(len(items), few)
	}
	for len(m.forks) < workers {
		m.forks = append(m.forks, m.fork())
	}
	results := make([]R, len(items))
	inParallel(len(items), workers, func(worker, i int) { results[i] = f(m.forks[worker], items[i]) })
	return results
}

// leastParallelSize is that of models whose forecast takes about two microseconds.
const leastParallelSize = 4000

func (m *Models) fork() *Models {
	fork := *m
	fork.objectives, fork.limits = slices.Clone(m.objectives), slices.Clone(m.limits)
	for j, o := range m.objectives {
		fork.objectives[j].Model = o.Fork()
	}
	for k, l := range m.limits {
		fork.limits[k].Model = l.Fork()
	}
	return &fork
}
