//go:build unix

package e2e

import (
	"syscall"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

// The extra line comes only at exit, so that nothing but the node's audit can find it.
// Behind a pipe, the model cannot be seen to be in step before that.
func TestNodeTakesBackStoredResultsAtTheEnd(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	harness.WriteFile(t, dir, "model.sh", `cat | { while read -r x; do echo "$x"; done; [ -e "$1/mended" ] || echo 7; }`)
	c := newCluster(t, harness.WriteFile(t, dir, "study.yaml", `variables: [{name: x, type: real, min: 0, max: 1}]
objectives: [{name: f}]
evaluator: {protocol: lines, command: [sh, model.sh, "`+dir+`"]}
algorithm: random
`))
	node := c.node()
	c.run("--evaluations", "5").Expect(1).AwaitLog("taken back")
	if progress, _ := harness.Progress(c.out); progress.OK+progress.Failed != 0 || progress.Pending != 5 {
		t.Errorf("the run stands at %+v", progress)
	}
	harness.WriteFile(t, dir, "mended", "")
	node.Signal(syscall.SIGTERM)
	node.Expect(0)
	c.node()
	c.resume().Expect(0)
	expectOwnOutcomes(t, c.out, 5)
}
