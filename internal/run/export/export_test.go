package export

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/run/store/storetest"
	"github.com/manyfront/manyfront/problems"
)

func mixedRun(t *testing.T, archive *record.Archive) *store.Reader {
	spec := problems.Spec{
		Variables: []problems.Variable{
			{Name: "ID", Kind: problems.Integer, Min: -5, Max: 1e7},
			{Name: "@alloy", Kind: problems.Choice, Values: []string{"=1+1", `a,"b"`}},
			{Name: "coated", Kind: problems.Boolean},
		},
		Objectives:  []problems.Objective{{Name: "life", Maximize: true}},
		Constraints: []problems.Constraint{{Name: "error", Max: new(0.0)}},
	}
	return storetest.Open(t, spec, record.Batch{Archive: archive, Evaluations: []record.Evaluation{
		storetest.OK(problems.Point{-5, 0, 1}, []float64{0.30000000000000004}, -1e-9),
		storetest.OK(problems.Point{1e7, 1, 0}, []float64{9}, 1),
		{Status: record.Pending, Point: problems.Point{0, 0, 0}},
		{Status: record.Failed, Point: problems.Point{0, 1, 0}, Attempts: 3, Seconds: 1.5, Error: "-bash: no\n\x1b[0m"},
	}})
}

func TestOutput(t *testing.T) {
	const header = "id,status,feasible,front,global,node,attempts,seconds,variables.ID,'@alloy,coated,life,constraints.error,error\n"
	const best = "1,ok,true,1,true,local,1,0,-5,'=1+1,true,0.30000000000000004,-1e-09,\n"
	const infeasible = `2,ok,false,,false,local,1,0,10000000,"a,""b""",false,9,1,` + "\n"
	own := &record.Archive{
		Members: []algorithms.Member{{ID: 2}},
		Regions: []algorithms.Region{{Lower: problems.Point{1, 0, 0}, Upper: problems.Point{3, 0, 1}}},
	}
	for name, c := range map[string]struct {
		archive *record.Archive
		options Options
		want    string
	}{
		"front":         {nil, Options{}, header + best},
		"pick":          {own, Options{Pick: true}, header + best},
		"archive":       {own, Options{What: Archive}, header + infeasible},
		"empty archive": {nil, Options{What: Archive, Format: JSON}, "[]\n"},
		"evaluations": {nil, Options{What: Evaluations}, header + best + infeasible +
			`4,failed,false,,false,,3,1.5,0,"a,""b""",false,,,"'-bash: no` + "\n\ufffd[0m\"\n"},
		"evaluations as JSON": {nil, Options{What: Evaluations, Format: JSON}, `[
{"id":1,"status":"ok","feasible":true,"front":1,"global":true,"node":"local","attempts":1,"seconds":0,"variables":{"ID":-5,"@alloy":"=1+1","coated":true},"objectives":{"life":0.30000000000000004},"constraints":{"error":-1e-09},"error":null},
{"id":2,"status":"ok","feasible":false,"front":null,"global":false,"node":"local","attempts":1,"seconds":0,"variables":{"ID":10000000,"@alloy":"a,\"b\"","coated":false},"objectives":{"life":9},"constraints":{"error":1},"error":null},
{"id":4,"status":"failed","feasible":false,"front":null,"global":false,"node":null,"attempts":3,"seconds":1.5,"variables":{"ID":0,"@alloy":"a,\"b\"","coated":false},"objectives":{},"constraints":{},"error":"-bash: no\n\u001b[0m"}
]
`},
		"regions of the fronts": {nil, Options{What: Regions},
			"front,lower.ID,lower.@alloy,lower.coated,upper.ID,upper.@alloy,upper.coated\n1,-5,'=1+1,true,-5,'=1+1,true\n"},
		"own regions": {own, Options{What: Regions, Format: JSON}, `[
{"front":null,"lower":{"ID":1,"@alloy":"=1+1","coated":false},"upper":{"ID":3,"@alloy":"=1+1","coated":true}}
]
`},
	} {
		t.Run(name, func(t *testing.T) {
			r := mixedRun(t, c.archive)
			answer, err := result.Read(r)
			if err != nil {
				t.Fatal(err)
			}
			var got strings.Builder
			if err := Write(&got, r, answer, c.options); err != nil || got.String() != c.want {
				t.Errorf("got %v and\n%s\nwant\n%s", err, got.String(), c.want)
			}
		})
	}
}

func TestNeutralize(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1": "'=1+1", " +A1": "' +A1", "-2+3": "'-2+3", "-inf": "'-inf", "\tx": "'\tx", "'=1": "''=1",
		"-1.5e3": "-1.5e3", "'tis": "'tis", "a=b": "a=b", "": "",
	} {
		if got := Neutralize(text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}

func TestTextSurvivesStandardReaders(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.RuneFrom([]rune("'=-+@ \t\n\",;1.e\\é\x00\u009b"))).Draw(t, "text")
		cells, err := csv.NewReader(strings.NewReader(string(appendCell([]byte("1,"), text)))).Read()
		if err != nil || Restore(cells[1]) != text || strings.IndexAny(cells[1], "=+@\t") == 0 {
			t.Fatalf("CSV gave %q, %v", cells, err)
		}
		var back string
		if err := json.Unmarshal(appendJSONString(nil, text), &back); err != nil || back != text {
			t.Fatalf("JSON gave %q, %v", back, err)
		}
	})
}

func TestFloatsRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		value := rapid.Float64Range(-math.MaxFloat64, math.MaxFloat64).Draw(t, "value")
		text := appendFloat(nil, value)
		if back, err := strconv.ParseFloat(string(text), 64); err != nil || back != value || !json.Valid(text) {
			t.Fatalf("wrote %s", text)
		}
	})
}
