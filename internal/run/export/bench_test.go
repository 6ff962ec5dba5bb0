package export

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/run/store/storetest"
	"github.com/manyfront/manyfront/problems"
)

// convergingRun holds synthetic evaluations of 30 variables that close in on a
// convex front, so that many are non-dominated.
func convergingRun(b *testing.B, count int) *store.Reader {
	spec := problems.Spec{Objectives: []problems.Objective{{Name: "f1"}, {Name: "f2"}}}
	for i := range 30 {
		spec.Variables = append(spec.Variables, problems.Variable{Name: fmt.Sprint("x", i+1), Kind: problems.Real, Max: 1})
	}
	rng := rand.New(rand.NewPCG(1, 1))
	rows := make([]record.Evaluation, count)
	for i := range rows {
		x := make(problems.Point, len(spec.Variables))
		for j := range x {
			x[j] = rng.Float64()
		}
		rows[i] = storetest.OK(x, []float64{x[0], 1 - math.Sqrt(x[0]) + 50*x[1]/float64(i+1)})
	}
	return storetest.Open(b, spec, record.Batch{Evaluations: rows})
}

func BenchmarkMillion(b *testing.B) {
	r := convergingRun(b, 1_000_000)
	answer, err := result.Read(r)
	if err != nil {
		b.Fatal(err)
	}
	b.Run("answer", func(b *testing.B) {
		for b.Loop() {
			if answer, err = result.Read(r); err != nil {
				b.Fatal(err)
			}
		}
		var memory runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&memory)
		b.ReportMetric(float64(memory.HeapAlloc)/1e6, "MB-kept")
		b.ReportMetric(float64(len(answer.Fronts[0].Designs)), "designs")
	})
	for _, format := range []Format{CSV, JSON} {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				if err := Write(io.Discard, r, answer, Options{What: Evaluations, Format: format}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
