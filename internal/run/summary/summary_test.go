package summary

import (
	"strings"
	"testing"
	"unicode"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/status"
	"github.com/manyfront/manyfront/internal/run/store/storetest"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

type values = []float64

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func summary(t *testing.T, spec problems.Spec, batch record.Batch) string {
	t.Helper()
	r := storetest.Open(t, spec, batch)
	var text strings.Builder
	answer, err := result.Read(r)
	if err != nil {
		t.Fatal(err)
	}
	if err := Write(&text, answer, r); err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(text.String(), r.Dir(), "DIR")
}

func TestSummary(t *testing.T) {
	batch := storetest.TwoFronts()
	batch.Progress = &record.Progress{OK: 9, Seconds: 90, Reason: record.ReasonBudget, Detail: "the budget is used"}
	batch.Nodes = []record.Node{{Node: work.Node{Name: "local", Slots: 2}, State: record.NodeActive, Done: 9, Busy: 170}}
	equal(t, "summary", summary(t, storetest.Plane(), batch), `State: finished (the budget is used)
Evaluations: 9 (9 ok, 0 failed)
Time: 1 min 30 s, at 6 a minute

  Node   Slots  Done  Failed attempts  Busy
  local  2      9     0                2 min 50 s

Found 2 fronts, each an alternative, best first:
  1  x = 0.1 to 0.9, y = 0.1
  2  x = 0.1 to 0.9, y = 0.8 to 0.9

  Front  Designs  Against the global front  cost     co2
  1      3        all on it                 0 to 10  0 to 10
  2      3        20% behind                2 to 12  2 to 12

Recommended, the knee of each front:
  Front  Id  cost  co2  x    y
  1      8   2     2    0.5  0.1
  2      2   4     4    0.5  0.8

Recommended designs in full: manyfront export DIR --pick knee
`)
}

func TestSummaryGivesUnits(t *testing.T) {
	spec := storetest.Plane()
	spec.Variables[1].Unit, spec.Objectives[0].Unit = "%", "EUR"
	testkit.Contains(t, summary(t, spec, storetest.TwoFronts()), "y = 0.8 to 0.9 %\n", "front  cost (EUR)  co2\n", "Id  cost (EUR)  co2  x    y (%)\n")
	spec.Objectives[0].Maximize = true
	testkit.Contains(t, summary(t, spec, storetest.TwoFronts()), "cost (EUR, max)")
}

func TestNothingFeasible(t *testing.T) {
	spec := storetest.Plane()
	spec.Constraints = []problems.Constraint{{Name: "life", Min: new(10.0)}}
	batch := record.Batch{
		Evaluations: []record.Evaluation{storetest.OK(values{0, 0}, values{0, 0}, 3), storetest.OK(values{1, 1}, values{5, 5}, 8)},
		Archive:     storetest.ArchiveOf(0, 1),
	}
	testkit.Contains(t, summary(t, spec, batch), "No feasible design", "id 2", "life        8      at least 10")
	testkit.Contains(t, summary(t, spec, record.Batch{}), "No evaluation has succeeded")
}

func TestStatusOfAKilledRun(t *testing.T) {
	failed := func(message string) record.Evaluation {
		return record.Evaluation{Status: record.Failed, Point: values{0, 0}, Node: "n\x1b[2J", Error: message}
	}
	s, err := status.Read(storetest.Open(t, storetest.Plane(), record.Batch{
		Evaluations: []record.Evaluation{
			failed("diverged at x1=0.25\nold log"), failed("exit status 1"), failed("exit status 2"),
			failed("diverged at x1=-1e-3\n\x1b]0;title\a\nlast words\n"),
		},
		Progress: &record.Progress{Failed: 4, Detail: "waiting for a node"},
	}))
	equal(t, "error", err, nil)
	equal(t, "causes", len(s.Failures), 3)
	var text strings.Builder
	equal(t, "error", WriteStatus(&text, s), nil)
	testkit.Contains(t, text.String(), "killed and resumable", "2 × diverged at x1=-1e-3 (latest: id 4", "| last words\n", "manyfront resume")
	if strings.ContainsFunc(text.String(), func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
		t.Errorf("a control character is in %q", text.String())
	}
}
