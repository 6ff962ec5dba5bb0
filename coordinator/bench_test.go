package coordinator

import (
	"testing"

	"github.com/manyfront/manyfront/problems/zdt"
)

// These are for profiling; `make bench` gives the figures.
func BenchmarkOptimize(b *testing.B) {
	problem, err := zdt.ZDT1.New(zdt.ZDT1.Defaults())
	if err != nil {
		b.Fatal(err)
	}
	for name, dir := range map[string]func() string{"memory": func() string { return "" }, "folder": b.TempDir} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Optimize(b.Context(), problem, Options{Algorithm: plain, Evaluations: 25_000, Dir: dir()}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
