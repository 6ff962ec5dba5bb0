package executable

import (
	"fmt"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/evaluator/process"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

var (
	bracket = problems.Spec{
		Variables: []problems.Variable{
			{Name: "alloy", Kind: problems.Choice, Values: []string{"steel", "Ti<6>"}},
			{Name: "ribs", Kind: problems.Integer, Max: 8},
			{Name: "width", Kind: problems.Real, Min: -5, Max: 5},
			{Name: "coated", Kind: problems.Boolean},
			{Name: "gap", Kind: problems.Real, Min: -1, Max: 1},
		},
		Objectives:  []problems.Objective{{Name: "cost"}, {Name: "life"}},
		Constraints: []problems.Constraint{{Name: "stress", Max: new(250.0)}},
	}
	seventh = work.Task{Key: work.Key{ID: 7, Attempt: 1}, Point: problems.Point{1, 4, 3, 1, -0.30000000000000004}}
)

func TestWhatModelsAreSent(t *testing.T) {
	for got, want := range map[string]string{
		jsonRequest(&bracket, seventh): `{"id": 7, "variables": {"alloy": "Ti<6>", "ribs": 4, "width": 3.0, "coated": true, "gap": -0.30000000000000004}}
`,
		linesQuestion(&bracket, seventh.Point): "Ti<6> 4 3.0 1 -0.30000000000000004\n",
		"\n" + newDakotaDialect(&bracket, &plugin.Config{}).parametersText(seventh): `
                                          5 variables
                      3.000000000000000e+00 width
                       -0.30000000000000004 gap
                                          4 ribs
                                          1 coated
                                      Ti<6> alloy
                                          3 functions
                                          1 ASV_1:cost
                                          1 ASV_2:life
                                          1 ASV_3:stress
                                          2 derivative_variables
                                          1 DVV_1:width
                                          2 DVV_2:gap
                                          0 analysis_components
                                          7 eval_id
                                          0 metadata
`,
		"\n" + newDakotaDialect(&bracket, &plugin.Config{Aprepro: true}).parametersText(seventh): `
                    { DAKOTA_VARS     =                      5 }
                    { width           =  3.000000000000000e+00 }
                    { gap             =   -0.30000000000000004 }
                    { ribs            =                      4 }
                    { coated          =                      1 }
                    { alloy           =                "Ti<6>" }
                    { DAKOTA_FNS      =                      3 }
                    { ASV_1:cost      =                      1 }
                    { ASV_2:life      =                      1 }
                    { ASV_3:stress    =                      1 }
                    { DAKOTA_DER_VARS =                      2 }
                    { DVV_1:width     =                      1 }
                    { DVV_2:gap       =                      2 }
                    { DAKOTA_AN_COMPS =                      0 }
                    { DAKOTA_EVAL_ID  =                      7 }
                    { DAKOTA_METADATA =                      0 }
`,
	} {
		if got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func readJSON(output string) (problems.Outcome, error) {
	var reader jsonReader
	lines := process.Lines{Each: reader.read}
	_, _ = lines.Write([]byte(output))
	lines.Flush()
	return reader.outcome(&bracket)
}

func readDakota(results string) (problems.Outcome, error) {
	return newDakotaDialect(&bracket, &plugin.Config{}).parseResults(results)
}

const (
	wellRead = "{[1000 2] [3] map[]}"
	goodJSON = `{"objectives": {"life": 2, "cost": 1.0D+03}, "constraints": {"stress": 3}}`
)

var jsonOutputs = map[string]string{
	"\uFEFF" + goodJSON: wellRead,
	`{"step": 1}` + "\r50%\r" + goodJSON + "\r\n{done}\n": wellRead,
	"...." + goodJSON: wellRead,
	`{"objectives": [1000, "2"], "constraints": [3.]}`:              wellRead,
	goodJSON + "\n" + `{"step": 2}`:                                 `objective "cost" is missing: the last JSON object`,
	`{"objectives": {"cost": 1, "life": 2}}`:                        `constraint "stress" is missing`,
	`{"objectives": {"cost": 1, "Life": 2}}`:                        `objective "life" is missing: the model gave "Life"`,
	`{"objectives": {"cost": null, "life": 2}}`:                     `objective "cost" is null`,
	`{"objectives": [1, 1e999], "constraints": [0]}`:                `objective "life" is +Inf`,
	`{"objectives": [1, 2, 3], "constraints": [0]}`:                 "the model gave 3 objectives",
	`{"objectives": [1, 2], "constraints": [true]}`:                 `constraint "stress" is true`,
	`{"error": "no mesh"}`:                                          "the model reported an error: no mesh",
	`{"error": true, "objectives": [0, 0], "constraints": [0]}`:     "the model reported an error",
	`{"error": false, "objectives": [1000, 2], "constraints": [3]}`: wellRead,
	`{'objectives': {'cost': 1}}`:                                   "the model's outcome is not JSON",
	"{\n  \"objectives\": {\n    \"cost\": 1\n  }\n}\n":             "the model's outcome is not JSON on one line",
	"": "no line",
}

var dakotaResults = map[string]string{
	"1.0D+03\n2\n3\n":                  wellRead,
	"3 stress 7 mass 2 life 1000 cost": "{[1000 2] [3] map[mass:7]}",
	`{"functions": {"stress": 3, "life": 2, "cost": 1e3, "mass": 7}}`: "{[1000 2] [3] map[mass:7]}",
	"1000 f1 2 f2 3 c1":                  wellRead,
	"3 stress\n2 life\n1000 cost\n":      wellRead,
	"1000 f\n2\n3\n[ 1 2 ]\n[[ 1 0 ]]\n": wellRead,
	"1000 life\n2 stress\n3 other\n":     wellRead,
	"{\n\"functions\": {\"stress\": 3, \"life\": \"2\",\n\"cost\": 1e3}, \"gradients\": {}}\n": wellRead,
	`{"functions": {"cost": 1, "life": 2}}`:                                                    `function "stress" is missing`,
	`{"functions": {"cost": NaN, "life": 2, "stress": 3}}`:                                     `objective "cost" is NaN`,
	`{"fail": true, "functions": [1, 2, 3]}`:                                                   "the driver reported a failure",
	`{"fail": true, "later": true}`:                                                            "not now",
	`{"functions": `:                                                                           "results.out is not a JSON object",
	"1000\n2\n":                                                                                `constraint "stress" is missing`,
	"1000\n******\n3\n":                                                                        `objective "life" is "******"`,
	"1000,5\n2\n3\n":                                                                           `objective "cost" is "1000,5"`,
	"1\nnan\n3\n":                                                                              `objective "life" is NaN`,
	"1 2 3 4":                                                                                  "the model gave 4 values",
	"  Failed to converge\n":                                                                   "the driver reported a failure",
}

func TestWhatModelsAnswer(t *testing.T) {
	try := func(read func(string) (problems.Outcome, error), cases map[string]string) {
		for text, want := range cases {
			outcome, err := read(text)
			got := fmt.Sprint(outcome)
			if err != nil {
				got = err.Error()
			}
			if !strings.HasPrefix(got, want) {
				t.Errorf("%q gives %s, want %s", text, got, want)
			}
		}
	}
	try(readJSON, jsonOutputs)
	try(readDakota, dakotaResults)
}

func fuzzReader(f *testing.F, read func(string) (problems.Outcome, error), seeds map[string]string) {
	for seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if outcome, err := read(text); err == nil && bracket.CheckOutcome(outcome) != nil {
			t.Fatalf("%q is accepted as %v", text, outcome)
		}
	})
}

func FuzzJSONOutput(f *testing.F)    { fuzzReader(f, readJSON, jsonOutputs) }
func FuzzDakotaResults(f *testing.F) { fuzzReader(f, readDakota, dakotaResults) }

func FuzzLinesAnswer(f *testing.F) {
	fuzzReader(f, func(line string) (problems.Outcome, error) { return outcomeOf(&bracket, parseNumbers(line)) }, dakotaResults)
}
