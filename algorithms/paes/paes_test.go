package paes_test

import (
	"slices"
	"testing"

	"github.com/manyfront/manyfront/algorithms/internal/drive"
	"github.com/manyfront/manyfront/algorithms/paes"
	"github.com/manyfront/manyfront/problems"
)

func TestAcceptanceStepByStep(t *testing.T) {
	o := paes.Defaults()
	o.Archive, o.Divisions, o.MutationIndex = 4, 4, 1000
	run := drive.Script(t, paes.New(o), 1)
	for _, step := range []struct {
		why     string
		mutant  problems.Point
		current int
		archive []uint64
	}{
		{"the first point", problems.Point{10, 100}, 1, []uint64{1}},
		{"it dominates the current", problems.Point{0, 90}, 2, []uint64{2}},
		{"the current dominates it", problems.Point{30, 95}, 2, []uint64{2}},
		{"its box is emptier", problems.Point{100, 0}, 4, []uint64{2, 4}},
		{"its box is as full as the current's", problems.Point{10, 80}, 4, []uint64{2, 4, 5}},
		{"the archive dominates it", problems.Point{50, 85}, 4, []uint64{2, 4, 5}},
		{"it shares the current's box", problems.Point{90, 10}, 4, []uint64{2, 4, 5, 7}},
		{"the archive is full, and so is its box", problems.Point{20, 70}, 4, []uint64{2, 4, 5, 7}},
	} {
		run.Inject(step.mutant)
		if got, shares := run.Kept(), run.Parentage(); !slices.Equal(got, step.archive) || shares[step.current-1] < 0.99 {
			t.Fatalf("%s: archive %v and parentage %.2f, want %v and point %d", step.why, got, shares, step.archive, step.current)
		}
	}
	run.Inject(problems.Point{45, 40})
	if got := run.Kept(); len(got) != 4 || got[3] != 9 || run.Parentage()[8] < 0.99 {
		t.Errorf("a mutant in an empty box must enter the full archive %v and become current", got)
	}
}

func TestZDT1WithManyPointsOut(t *testing.T) {
	// The true front has 0.8767, and random search reaches 0.
	for _, window := range []int{1, 32} {
		run := drive.Start(t, paes.New(paes.Defaults()), drive.ZDT1(), 1, 0)
		run.Window = window
		if got := run.Until(15_000).Hypervolume(1.1, 1.1); got < 0.6 {
			t.Errorf("window %d: hypervolume %.4f, want at least 0.6", window, got)
		}
	}
}
