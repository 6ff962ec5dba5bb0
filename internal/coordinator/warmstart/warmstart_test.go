package warmstart

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/run/export"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/problems"
)

func newSpec() problems.Spec {
	return problems.Spec{
		Variables: []problems.Variable{
			{Name: "<b>x</b>", Kind: problems.Real, Min: -2, Max: 2},
			{Name: "status", Kind: problems.Choice, Values: []string{"=1+1", "no", `a "b", c`, "'quoted", "-1"}},
			{Name: "built", Kind: problems.Boolean},
			{Name: "=size", Kind: problems.Integer, Min: 1, Max: 9, When: []problems.Condition{{Variable: 2, Values: []float64{1}}}},
		},
		Objectives:  []problems.Objective{{Name: "cost"}},
		Constraints: []problems.Constraint{{Name: "stress", Max: new(5.0)}},
	}
}

func ok(id uint64, cost, stress float64, point ...float64) record.Evaluation {
	return record.Evaluation{ID: id, Status: record.OK, Point: point,
		Outcome: problems.Outcome{Objectives: []float64{cost}, Constraints: []float64{stress}}}
}

var earlier = []record.Evaluation{
	ok(1, -1.234, 1e-300, -0.1, 0, 1, 7),
	{ID: 2, Status: record.Failed, Point: problems.Point{1.0 / 3, 1, 0, 1}, Error: "=boom"},
	ok(3, 2.5, 9, 1.5, 2, 0, 1),
	ok(4, 1e21, 0, 2, 3, 1, 9),
	ok(5, 3, 0, 0, 4, 1, 2),
}

func earlierRun(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	writer, err := store.Create(dir, record.Run{ID: "earlier", Spec: newSpec()}, earlier)
	if err != nil {
		t.Fatal(err)
	}
	if err := writer.Close(); err != nil {
		t.Fatal(err)
	}
	return dir
}

func file(tb testing.TB, text string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "start.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

func describe(evaluations []record.Evaluation) string {
	var lines []string
	for _, e := range evaluations {
		lines = append(lines, fmt.Sprint(e.ID, " ", e.Status, " ", e.Point, slices.Concat(e.Outcome.Objectives, e.Outcome.Constraints), e.Error))
	}
	return strings.Join(lines, "; ")
}

func load(t *testing.T, request Request) *Start {
	t.Helper()
	start, err := Load(request)
	if err != nil {
		t.Fatal(err)
	}
	return start
}

func TestRunAndItsExportLoadUnchanged(t *testing.T) {
	dir := earlierRun(t)
	reader, err := store.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	answer, err := result.Read(reader)
	var csv bytes.Buffer
	if err := errors.Join(err, export.Write(&csv, reader, answer, export.Options{What: export.Evaluations})); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{dir, file(t, csv.String())} {
		start := load(t, Request{Path: path, Spec: newSpec()})
		if got := describe(start.Evaluations); got != describe(earlier) || start.Imported != 5 || start.Notices != nil {
			t.Errorf("%s gave %s with %q", path, got, start.Notices)
		}
	}
}

func TestChangedStudyTakesWhatStillHolds(t *testing.T) {
	dir := earlierRun(t)
	spec := newSpec()
	spec.Variables[0].Max, spec.Variables[1].Values = 1.9, []string{`a "b", c`, "=1+1", "'quoted"}
	spec.Objectives, spec.Constraints = []problems.Objective{{Name: "stress"}, {Name: "cost"}}, nil
	start := load(t, Request{Path: dir, Spec: spec})
	if got, want := describe(start.Evaluations), "1 ok [-0.1 1 1 7] [1e-300 -1.234]; 2 ok [1.5 0 0 1] [9 2.5]; 3 ok [2 2 1 9] [0 1e+21]"; got != want ||
		!strings.Contains(start.Notices[0], "left out 2 points") || !strings.Contains(start.Notices[1], "kept 1 result outside") {
		t.Errorf("got %s with %q", got, start.Notices)
	}

	spec = newSpec()
	spec.Identity = map[string]string{"series": "other"}
	if got := describe(load(t, Request{Path: dir, Spec: spec, Builtin: true}).Evaluations); got != "1 pending [-0.1 0 1 7] []" {
		t.Errorf("with other data, got %s", got)
	}
}

func TestTables(t *testing.T) {
	const header = "<b>x</b>;Status;built;=size"
	for text, want := range map[string]string{
		header + ";cost;stress\n0,5;no;no;;;\n1,5;no;TRUE;3;2,25;1\n0,5;no;false;4;7;8\n1;no;no;;;\n": "1 ok [0.5 1 0 1] [7 8]; 2 ok [1.5 1 1 3] [2.25 1]; 3 pending [1 1 0 1] []",
		header + "\n1;no;no;1\n0;no;no;1\n2;no;no;1\n":                                                "1 pending [1 1 0 1] []; 2 pending [0 1 0 1] []",
		header + ";cost\n1;no;no;1;4\n":                                                               "every objective and constraint",
		header + ";cost;stress\n1;no;no;1;4;\n":                                                       "only part of its outcome",
		header + "\n1;tin;no;1\n":                                                                     `no value "tin"`,
		header + "\n1;no;yes;\n":                                                                      "has no value",
		header + "\n1;no;yes;2,5\n":                                                                   "not a whole number",
		header + "\n7;no;no;1\n":                                                                      "widen them",
		"<b>x</b>;status\n1;no\n":                                                                     "built",
	} {
		start, err := Load(Request{Path: file(t, text), Spec: newSpec(), Budget: 2})
		if err == nil && describe(start.Evaluations) != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %+v and %v, want %s", text, start, err, want)
		}
	}
}

func TestNewObjectivesLimitsAndFormulasUseKeptOutputs(t *testing.T) {
	was := problems.Spec{
		Variables:  []problems.Variable{{Name: "x", Kind: problems.Real, Max: 9, Unit: "mm"}},
		Objectives: []problems.Objective{{Name: "cost", Formula: "capex + opex"}, {Name: "co2"}},
		Outputs:    []problems.Output{{Name: "capex"}, {Name: "opex"}},
	}
	row := func(id uint64, outputs map[string]float64) record.Evaluation {
		outcome := problems.Outcome{Objectives: []float64{outputs["capex"] + outputs["opex"], 5}, Outputs: outputs}
		return record.Evaluation{ID: id, Status: record.OK, Point: problems.Point{float64(id)}, Outcome: outcome}
	}
	dir := t.TempDir()
	writer, err := store.Create(dir, record.Run{ID: "earlier", Spec: was}, []record.Evaluation{
		row(1, map[string]float64{"capex": 100, "opex": 10, "mass": 3}), row(2, map[string]float64{"capex": 200, "opex": 0}),
	})
	if err := errors.Join(err, writer.Close()); err != nil {
		t.Fatal(err)
	}
	for want, change := range map[string]func(*problems.Spec){
		"1 ok [1] [300 5]; 2 ok [2] [200 5]":                                             func(s *problems.Spec) { s.Objectives[0].Formula = "capex + 20 * opex" },
		"1 ok [1] [110 3] | left out 1 evaluation, where there is no value for \"mass\"": func(s *problems.Spec) { s.Objectives[1].Name = "mass" },
		"1 ok [1] [110 5 10]; 2 failed [2] []": func(s *problems.Spec) {
			s.Constraints = []problems.Constraint{{Name: "payback", Formula: "capex / opex", Max: new(8.0)}}
		},
		// An output that no formula needs may be missing, but a stale value never stands in for a formula.
		"1 ok [1] [110 5]; 2 ok [2] [200 5]": func(s *problems.Spec) { s.Outputs = append(s.Outputs, problems.Output{Name: "tax"}) },
		"1 pending [1] [] | the outcomes": func(s *problems.Spec) {
			s.Outputs, s.Objectives[0].Formula = append(s.Outputs, problems.Output{Name: "tax"}), "capex + tax"
		},
		`has "x" in mm, but the study has it in m;`: func(s *problems.Spec) { s.Name, s.Variables[0].Unit = "another", "m" },
	} {
		spec := was
		spec.Variables, spec.Objectives = slices.Clone(was.Variables), slices.Clone(was.Objectives)
		change(&spec)
		start, err := Load(Request{Path: dir, Spec: spec})
		got := fmt.Sprint(err)
		if err == nil {
			got = strings.Join(append([]string{describe(start.Evaluations)}, start.Notices...), " | ")
		}
		if !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
