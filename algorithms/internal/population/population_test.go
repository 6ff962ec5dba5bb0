package population

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestLedgerAgreesWithASet(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var ledger Ledger
	seen := map[uint64]bool{}
	for range 3000 {
		id := rng.Uint64N(200)
		if got := ledger.Add(id); got == seen[id] {
			t.Fatalf("Add(%d) = %v, but seen is %v", id, got, seen[id])
		}
		seen[id] = true
	}
	if len(ledger.spans) != 1 || !ledger.Stuck() {
		t.Errorf("after every ID, many times over: %+v", ledger)
	}
}

func TestSurvivalGoesByFeasibilityRankAndCrowding(t *testing.T) {
	pool := []Individual{
		{ID: 1, Objectives: []float64{-9, -9}, Violation: 1},
		{ID: 2, Objectives: []float64{1, 10}},
		{ID: 3, Objectives: []float64{2, 9}},
		{ID: 4, Objectives: []float64{5, 5}},
		{ID: 5, Objectives: []float64{10, 1}},
		{ID: 6, Objectives: []float64{0, 0}},
	}
	var ids []uint64
	for _, one := range new(Ranker).Survive(pool, 4) {
		ids = append(ids, one.ID)
	}
	if slices.Sort(ids); !slices.Equal(ids, []uint64{2, 4, 5, 6}) {
		t.Errorf("the survivors are %v", ids)
	}
}
