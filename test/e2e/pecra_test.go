//go:build unix

package e2e

import (
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

func TestPECRAEndsByItselfAndExportsItsRegions(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	harness.Run(t, "run", "--problem", "pecra", "--algorithm", "pecra", "--seed", "1", "--out", dir,
		"--set", "algorithm.generations=10", "--set", "algorithm.samples=400")
	regions := harness.Run(t, "export", dir, "--what", "regions")
	rows := strings.Fields(regions)[1:]
	if len(rows) != 8 {
		t.Fatalf("want four intervals and four points, got\n%s", regions)
	}
	for i, row := range rows {
		if ends := strings.Split(row, ","); (ends[1] == ends[2]) != (i%2 == 1) {
			t.Errorf("intervals and points should alternate, but region %d is %s", i+1, row)
		}
	}
}
