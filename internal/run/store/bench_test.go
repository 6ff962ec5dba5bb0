package store

import (
	"fmt"
	"testing"

	"github.com/manyfront/manyfront/internal/run/record"
)

const benchVariables = 30

func BenchmarkCommit(b *testing.B) {
	for _, size := range []int{1, 100, 2000} {
		b.Run(fmt.Sprint("rows=", size), func(b *testing.B) {
			w := create(b, benchVariables, nil)
			batch := record.Batch{Evaluations: ended(1, size, benchVariables), Progress: &record.Progress{}}
			for b.Loop() {
				check(b, w.Commit(&batch))
				for i := range batch.Evaluations {
					batch.Evaluations[i].ID += uint64(size)
				}
			}
			b.ReportMetric(float64(b.N*size)/b.Elapsed().Seconds(), "rows/s")
		})
	}
}

func BenchmarkMillion(b *testing.B) {
	const rows, size = 1_000_000, 5000
	w := create(b, benchVariables, nil)
	for first := uint64(1); first <= rows; first += size {
		check(b, w.Commit(&record.Batch{Evaluations: ended(first, size, benchVariables)}))
	}
	check(b, w.Close())
	b.Run("open", func(b *testing.B) {
		for b.Loop() {
			check(b, open(b, w.dir).Close())
		}
	})
	b.Run("resume and scan", func(b *testing.B) {
		for b.Loop() {
			w, err := Resume(w.dir)
			check(b, err)
			for _, err := range w.Evaluations(1) {
				if err != nil {
					b.Fatal(err)
				}
			}
			check(b, w.Close())
		}
	})
}
