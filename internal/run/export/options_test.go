package export

import (
	"fmt"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/moo/nearoptimal"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/store/storetest"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

// writeOptionsOf exports a run whose front has the profits -100 and -200, at 10 and 5 tonnes.
func writeOptionsOf(t *testing.T, goal nearoptimal.Goal, format Format) (string, []result.Decision) {
	t.Helper()
	spec := problems.Spec{
		Variables: []problems.Variable{
			{Name: "fuel", Kind: problems.Choice, Values: []string{"gas", "wood", "=oil", "coal"}},
			{Name: "silo", Kind: problems.Integer, Min: 1, Max: 9, When: []problems.Condition{{Variable: 0, Values: []float64{1}}}},
			{Name: "size", Kind: problems.Real, Max: 10},
		},
		Objectives:  []problems.Objective{{Name: "profit", Maximize: true}, {Name: "co2"}},
		Constraints: []problems.Constraint{{Name: "noise", Max: new(1.0)}},
		Outputs:     []problems.Output{{Name: "land"}},
	}
	var batch record.Batch
	for i, row := range [][]float64{
		{0, 1, 20, 0, 0, 0}, // outside the study
		{0, 1, 5, -100, 10, 0},
		{0, 1, 6, -200, 5, 0},
		{1, 4, 2, -104, 10, 0},
		{1, 3, 8, -210, 5, 0},  // at the edge of 5%
		{1, 9, 9, -211, 5, 0},  // beyond it
		{1, 2, 1, -100, 11, 0}, // worse where there is no slack
		{2, 1, 0, -130, 10, 0},
		{3, 1, 0, 0, 0, 2}, // infeasible
		{3, 1, 10, 0, 0, 0},
	} {
		e := storetest.OK(row[:3], row[3:5], row[5])
		e.Outcome.Outputs = map[string]float64{"land": -float64(i)}
		batch.Evaluations = append(batch.Evaluations, e)
	}
	batch.Evaluations[9].Status, batch.Run = record.Discarded, &record.Run{Spec: spec, Goal: goal, Seeded: 1, Imported: 1}
	reader := storetest.Open(t, spec, batch)
	found := testkit.Must(testkit.Must(result.Read(reader)).Options(reader))
	var out strings.Builder
	if err := WriteOptions(&out, &spec, found, Options{Format: format}); err != nil {
		t.Fatal(err)
	}
	return out.String(), found.Decisions(&spec)
}

func TestOptions(t *testing.T) {
	goal := nearoptimal.Goal{Slack: map[string]nearoptimal.Slack{"profit": {Amount: 5, Percent: true}}}
	got, decisions := writeOptionsOf(t, goal, CSV)
	if want := `name,least,greatest,least_id,greatest_id,value,id,near,price.profit,price.co2
fuel,,,,,gas,2,true,0,0
fuel,,,,,wood,4,true,4,0
fuel,,,,,'=oil,8,false,30,0
fuel,,,,,coal,,false,,
silo,3,4,5,4,,,,,
size,2,8,4,5,,,,,
`; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	var words []string
	for _, d := range decisions {
		words = append(words, fmt.Sprint(d.Words(), " ", d.Verdict, d.Banned.Price))
	}
	if got, want := strings.Join(words, "; "), "fuel = gas real choice[4 0]; fuel = wood real choice[0 0]; fuel = =oil must-avoid[0 0]; "+
		"fuel = coal must-avoid[0 0]; size (at least 2) must-have[30 0]"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	// The knee is design 2. Without gas, three designs come nearest to it, to the best profit and to the least CO2.
	if banned := decisions[0].Banned; banned.Beside.Design.ID != 4 || banned.Reach[0].Design.ID != 7 || banned.Reach[1].Design.ID != 5 {
		t.Errorf("without gas there are designs %d, %d and %d", banned.Beside.Design.ID, banned.Reach[0].Design.ID, banned.Reach[1].Design.ID)
	}

	goal.By = []string{"land"}
	got, _ = writeOptionsOf(t, goal, JSON)
	testkit.Contains(t, got, "[\n"+`{"name":"land","least":-4,"greatest":-1,"least_id":5,"greatest_id":2},`+"\n"+`{"name":"fuel"`,
		`{"name":"fuel","value":"=oil","id":8,"near":false,"price":{"profit":30,"co2":0}}`,
		`{"name":"fuel","value":"coal","id":null,"near":false,"price":{"profit":null,"co2":null}}`+"\n]")
}

func TestOptionsWithoutSlackAreThoseOfTheFronts(t *testing.T) {
	got, _ := writeOptionsOf(t, nearoptimal.Goal{}, CSV)
	testkit.Contains(t, got, "\nfuel,,,,,wood,4,false,4,0\n", "\nsilo,,,,,,,,,\nsize,5,6,2,3,")
}
