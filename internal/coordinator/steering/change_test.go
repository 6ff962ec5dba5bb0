package steering

import (
	"fmt"
	"testing"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/store/storetest"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

func TestPlans(t *testing.T) {
	spec := problems.Spec{Variables: []problems.Variable{{Name: "x", Kind: problems.Real, Max: 10}}, Objectives: []problems.Objective{{Name: "f"}}}
	var rows []record.Evaluation
	for i, model := range []string{"ab1", "ab2", "ab1", "ab1", "ab1", ""} {
		rows = append(rows, storetest.OK(problems.Point{float64(i + 1)}, []float64{1}))
		rows[i].Model = model
	}
	rows[2].Status, rows[2].Outcome, rows[3].Status, rows[4] = record.Failed, problems.Outcome{}, record.Discarded, rows[4].Reopened()
	stored := storetest.Open(t, spec, record.Batch{Evaluations: rows})
	known := func(x, f float64) Design {
		return Design{Row: int(f), Status: record.OK, Point: problems.Point{x}, Outcome: problems.Outcome{Objectives: []float64{f}}}
	}
	wanted := func(x float64) Design { return Design{Row: int(x), Status: record.Pending, Point: problems.Point{x}} }
	for _, c := range []struct {
		command string
		request Request
		want    string
	}{
		{Retry, Request{}, "reopened evaluation 3"},
		{Retry, Request{Model: "ab1"}, "reopened 2 evaluations (1, 3)"},
		{Retry, Request{Model: "unk"}, "reopened evaluation 6"},
		{Retry, Request{Model: "ab"}, "give one of: ab1, ab2"},
		{Retry, Request{Model: "c"}, "the run has: ab1, ab2, unknown"},
		{Retry, Request{Request: record.Request{IDs: []uint64{5, 4, 4}}}, "reopened evaluation 4; left evaluation 5 pending"},
		{Discard, Request{Request: record.Request{IDs: []uint64{0}}}, "no evaluation 0"},
		{Add, Request{Designs: Designs{known(3, 2), known(4, 3), wanted(1)}}, "took in 2 evaluations (7, 8) at no cost; passed over repeats of evaluation 1"},
		{Add, Request{Designs: Designs{known(1, 2)}}, "row 2: the design is evaluation 1, which has another outcome"},
		{Add, Request{Designs: Designs{known(5, 2)}}, "which is pending"},
		{Add, Request{Designs: Designs{known(9, 2), known(9, 3)}}, "row 3: row 2 gives the same design another outcome"},
		{Add, Request{Designs: Designs{wanted(8), wanted(9)}}, "room for 1; raise it first: manyfront set DIR stop.evaluations=8"},
		{Set, Request{Limits: []string{"stop.evaluations=9"}}, "belongs to a Go program"},
	} {
		change := testkit.Must(NewChange(stored, record.Run{Spec: spec, Budget: 7}, record.Progress{}))
		c.request.Command = c.command
		err := change.Plan(&c.request)
		testkit.Contains(t, fmt.Sprint(change.Request.Result, err), c.want)
	}
}
