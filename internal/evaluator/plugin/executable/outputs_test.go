package executable

import (
	"fmt"
	"testing"

	"github.com/manyfront/manyfront/problems"
)

func TestEveryNumberOfAJSONAnswerIsKept(t *testing.T) {
	spec := &problems.Spec{
		Objectives:  []problems.Objective{{Name: "f"}},
		Constraints: []problems.Constraint{{Name: "g", Max: new(5.0)}},
		Outputs:     []problems.Output{{Name: "mass"}},
	}
	for answer, want := range map[string]string{
		`{"objectives": {"f": 1, "mass": 3.5}, "constraints": {"g": 2, "h": 4}}`:                           "{[1] [2] map[h:4 mass:3.5]}",
		`{"outputs": {"f": 1, "g": 2, "mass": 3}}`:                                                         "{[1] [2] map[mass:3]}",
		`{"objectives": [1], "constraints": [2], "outputs": [3], "id": 7, "variables": {"x": 1}}`:          "{[1] [2] map[mass:3]}",
		`{"objectives": [1], "g": 2, "outputs": {"p": [1.0D+01, NaN, {"q": 6}], "note": "a"}}`:             "{[1] [2] map[p[0]:10 p[2].q:6]}",
		`{"constraints": {"g": 9}, "steps": 12, "later": false}`:                                           "{[NaN] [9] map[steps:12]}",
		`{"objectives": {"f": 1}, "constraints": {"g": 2}, "outputs": {"f": 8, "a": [[[[[[[[[1]]]]]]]]]}}`: "{[1] [2] map[]}",
	} {
		var reader jsonReader
		reader.read([]byte(answer))
		if outcome, err := reader.outcome(spec); err != nil || fmt.Sprint(outcome) != want {
			t.Errorf("%s gave %v and %v, want %s", answer, outcome, err, want)
		}
	}
}
