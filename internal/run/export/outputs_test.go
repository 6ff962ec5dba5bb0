package export

import (
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/store/storetest"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

func TestOutputsFollowTheReleasedColumns(t *testing.T) {
	spec := problems.Spec{
		Variables:  []problems.Variable{{Name: "x", Kind: problems.Real, Max: 1}},
		Objectives: []problems.Objective{{Name: "f"}},
		Outputs:    []problems.Output{{Name: "mass"}},
	}
	rows := []record.Evaluation{storetest.OK(problems.Point{0}, []float64{1}), storetest.OK(problems.Point{1}, []float64{2})}
	rows[0].Outcome.Outputs = map[string]float64{"mass": 3.5, "flow[10]": 10, "flow[2]": 2, "=1": 1}
	rows[1].Outcome.Outputs = map[string]float64{"mass": 4, "x": 5, "seconds": 6}
	r := storetest.Open(t, spec, record.Batch{Evaluations: rows})
	for format, want := range map[Format][]string{
		CSV:  {",x,f,error,mass,'=1,flow[2],flow[10],outputs.seconds,outputs.x\n", ",0,1,,3.5,1,2,10,,\n", ",1,2,,4,,,,6,5\n"},
		JSON: {`"error":null,"outputs":{"=1":1,"flow[2]":2,"flow[10]":10,"mass":3.5}}`, `"outputs":{"mass":4,"seconds":6,"x":5}}`},
	} {
		var got strings.Builder
		if err := Write(&got, r, testkit.Must(result.Read(r)), Options{What: Evaluations, Format: format}); err != nil {
			t.Fatal(err)
		}
		testkit.Contains(t, got.String(), want...)
	}
}
