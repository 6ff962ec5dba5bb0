package pesa2_test

import (
	"slices"
	"testing"

	"github.com/manyfront/manyfront/algorithms/internal/drive"
	"github.com/manyfront/manyfront/algorithms/pesa2"
	"github.com/manyfront/manyfront/problems"
)

// With 4 divisions the first three share a box, the fourth is dominated, and the fifth is alone.
var points = []problems.Point{{0, 100}, {8, 92}, {16, 84}, {60, 95}, {100, 0}}

func options(archive int) pesa2.Options {
	o := pesa2.Defaults()
	o.Population, o.Children, o.Divisions = archive, len(points), 4
	o.Crossover, o.MutationIndex = new(0.0), 1000
	return o
}

func TestMatesComeFromTheEmptierOfTwoBoxes(t *testing.T) {
	drive.CheckShares(t, drive.Script(t, pesa2.New(options(10)), 1, points...).Parentage(), 1./12, 1./12, 1./12, 0, 0.75)
}

func TestAFullArchiveLosesAnyMemberOfTheFullestBox(t *testing.T) {
	outcomes := map[[3]uint64]bool{}
	for seed := range uint64(30) {
		kept := drive.Script(t, pesa2.New(options(3)), seed, points...).Kept()
		if len(kept) != 3 || kept[2] != 5 || slices.Contains(kept, 4) {
			t.Fatalf("kept %v, want two of the first three, and the fifth", kept)
		}
		outcomes[[3]uint64(kept)] = true
	}
	if len(outcomes) != 3 {
		t.Errorf("the archives were %v, want all three", outcomes)
	}
}

func TestZDT1(t *testing.T) {
	// The true front has 0.8767.
	o := pesa2.Defaults()
	o.Children = 10
	if got := drive.Start(t, pesa2.New(o), drive.ZDT1(), 1, 0).Until(12_000).Hypervolume(1.1, 1.1); got < 0.84 {
		t.Errorf("hypervolume %.4f, want at least 0.84", got)
	}
}
