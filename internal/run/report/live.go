package report

import (
	"slices"

	"github.com/manyfront/manyfront/internal/run/insight"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/run/surrogate"
)

// A Follower reads a live run again and again. It fits the models anew only when the run has grown
// by a quarter, or was steered. The zero value is ready, and it is not for concurrent use.
type Follower struct {
	memory     surrogate.Memory
	generation int
	findings   *findings
	// requests counts the run's, any of which may have taken results back.
	requests int
	// why is about those recommended designs.
	why   *why
	knees []uint64
}

// Read is like the function of that name.
func (f *Follower) Read(r *store.Reader) (*Report, error) {
	run, err := r.Run()
	if err != nil {
		return nil, err
	}
	if len(run.Requests) != f.requests {
		*f = Follower{requests: len(run.Requests)}
	}
	return readWith(r, &f.memory, func(answer *result.Answer) *why {
		answer.Learner() // It tells the memory how far the run is.
		if f.findings == nil || f.generation != f.memory.Generation {
			f.findings, f.generation, f.why = find(answer), f.memory.Generation, nil
		}
		var knees []uint64
		for _, knee := range insight.Recommended(answer) {
			knees = append(knees, knee.ID)
		}
		if f.why == nil || !slices.Equal(knees, f.knees) {
			f.why, f.knees = f.findings.about(answer), knees
		}
		return f.why
	})
}
