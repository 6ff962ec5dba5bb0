package mocs_test

import (
	"testing"

	"github.com/manyfront/manyfront/algorithms/internal/drive"
	"github.com/manyfront/manyfront/algorithms/mocs"
	"github.com/manyfront/manyfront/algorithms/nsga2"
)

// MOCS-2 should take at most three times as long as NSGA-II.
func BenchmarkZDT1(b *testing.B) {
	b.Run("mocs2", func(b *testing.B) { drive.Time(b, mocs.New(mocs.MOCS2, mocs.Defaults()), drive.ZDT1(), 25_000) })
	b.Run("nsga2", func(b *testing.B) { drive.Time(b, nsga2.New(nsga2.Defaults()), drive.ZDT1(), 25_000) })
}
