package harness

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/store"
)

// Progress returns a run's totals and nodes; nothing if there is no run yet.
func Progress(dir string) (record.Progress, []record.Node) {
	reader, err := store.Open(dir)
	if err != nil {
		return record.Progress{}, nil
	}
	defer reader.Close()
	progress, _ := reader.Progress()
	nodes, _ := reader.Nodes()
	return progress, nodes
}

// Ended returns the number of ended evaluations of a run.
func Ended(dir string) int {
	progress, _ := Progress(dir)
	return progress.OK + progress.Failed
}

// AwaitEnded waits until a run has at least that many ended evaluations.
func AwaitEnded(t testing.TB, dir string, count int) {
	t.Helper()
	Eventually(t, fmt.Sprintf("%d evaluations", count), func() bool { return Ended(dir) >= count })
}

// AwaitWorkers waits until that many nodes have each finished an evaluation.
func AwaitWorkers(t testing.TB, dir string, count int) {
	t.Helper()
	Eventually(t, fmt.Sprintf("work by %d nodes", count), func() bool {
		_, nodes := Progress(dir)
		workers := 0
		for _, node := range nodes {
			workers += min(node.Done, 1)
		}
		return workers >= count
	})
}

// ExactBudget checks that a run holds exactly that many distinct points, and returns them.
func ExactBudget(t testing.TB, dir string, budget int) []Row {
	t.Helper()
	rows := Export(t, dir, "evaluations")
	distinct := map[string]bool{}
	for _, row := range rows {
		distinct[fmt.Sprint(row.Variables)] = true
	}
	if len(rows) != budget || len(distinct) != budget {
		t.Fatalf("the run has %d evaluations of %d points, want %d", len(rows), len(distinct), budget)
	}
	return rows
}

// SameEvaluations checks that two runs hold the same points and outcomes.
func SameEvaluations(t testing.TB, dirA, dirB string) {
	t.Helper()
	a, b := Export(t, dirA, "evaluations"), Export(t, dirB, "evaluations")
	if len(a) != len(b) || len(a) == 0 {
		t.Fatalf("the runs have %d and %d evaluations", len(a), len(b))
	}
	for i := range a {
		a[i].Node, a[i].Attempts, a[i].Error = b[i].Node, b[i].Attempts, b[i].Error
		if !reflect.DeepEqual(a[i], b[i]) {
			t.Fatalf("the runs differ:\n%+v\n%+v", a[i], b[i])
		}
	}
}

// AwaitNode waits until some node of the run passes the test, and returns it.
func AwaitNode(t testing.TB, dir, what string, test func(record.Node) bool) (found record.Node) {
	t.Helper()
	Eventually(t, "a node that is "+what, func() bool {
		_, nodes := Progress(dir)
		at := slices.IndexFunc(nodes, test)
		if at >= 0 {
			found = nodes[at]
		}
		return at >= 0
	})
	return found
}

// AwaitState waits until some node of the run is in that state, and returns it.
func AwaitState(t testing.TB, dir string, state record.NodeState) record.Node {
	t.Helper()
	return AwaitNode(t, dir, string(state), func(node record.Node) bool { return node.State == state })
}

var loggedURL = regexp.MustCompile(`(http://[^\s"]+)[\s"]`)

// AwaitURL waits for a process with --http to log its URL, and returns it.
func (p *Process) AwaitURL() string {
	p.AwaitLog("/healthz", "http://")
	return loggedURL.FindStringSubmatch(p.Stderr.String())[1]
}
