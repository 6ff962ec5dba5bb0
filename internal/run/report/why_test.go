package report

import (
	"math"
	"testing"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/store/storetest"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

func TestALivePageFitsAgainOnlyAfterGrowth(t *testing.T) {
	var follower Follower
	follow := func(count int) *why {
		var batch record.Batch
		for i := range count {
			x := 1 - float64(i)/30
			batch.Evaluations = append(batch.Evaluations, storetest.OK(problems.Point{x}, []float64{math.Exp(x)}))
		}
		return testkit.Must(follower.Read(storetest.Open(t, boxSpec(1, 1), batch))).data.Why
	}
	first, same, little, much := follow(20), follow(20), follow(24), follow(26)
	if first != same || little.Results != 20 || little.Closeups[0].ID != 24 || much.Results != 26 {
		t.Errorf("the models had %d, %d and %d results, and the second was about design %d",
			first.Results, little.Results, much.Results, little.Closeups[0].ID)
	}
}

func TestALivePageDropsADiscardedOutlierAtOnce(t *testing.T) {
	var follower Follower
	follow := func(count int, discarded bool) *why {
		batch := record.Batch{Run: &record.Run{Spec: boxSpec(1, 1)}}
		for i := range count {
			x := float64(i) / 50
			batch.Evaluations = append(batch.Evaluations, storetest.OK(problems.Point{x}, []float64{math.Exp(x)}))
		}
		if batch.Evaluations[20].Outcome.Objectives[0] += 5; discarded {
			batch.Evaluations[20].Status, batch.Run.Requests = record.Discarded, []record.Request{{Command: "discard"}}
		}
		return testkit.Must(follower.Read(storetest.Open(t, boxSpec(1, 1), batch))).data.Why
	}
	if before, after := follow(40, false), follow(44, true); len(before.Doubts) != 1 || len(after.Doubts) != 0 {
		t.Errorf("the doubts are %q, and after the discard %q", before.Doubts, after.Doubts)
	}
}
