//go:build unix

package e2e

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

// A cluster finds its coordinator through an address file, so no port is guessed.
type cluster struct {
	t            *testing.T
	out, address string
	// study names the problem, for coordinator and nodes alike.
	study []string
}

func newCluster(t *testing.T, study ...string) *cluster {
	dir := t.TempDir()
	return &cluster{t: t, out: filepath.Join(dir, "run"), address: filepath.Join(dir, "address"), study: study}
}

func (c *cluster) listen() []string {
	return []string{"--slots", "0", "--listen", "127.0.0.1:0", "--address-file", c.address}
}

func (c *cluster) run(args ...string) *harness.Process {
	return harness.Start(c.t, slices.Concat([]string{"run", "--out", c.out}, c.study, c.listen(), args)...)
}

func (c *cluster) resume() *harness.Process {
	return harness.Start(c.t, slices.Concat([]string{"resume", c.out}, c.listen())...)
}

func (c *cluster) node(args ...string) *harness.Process {
	return harness.Start(c.t, slices.Concat([]string{"node", "--slots", "1", "--address-file", c.address}, c.study, args)...)
}

func TestKilledNodeAndCoordinatorChangeNothing(t *testing.T) {
	t.Parallel()
	search := []string{"--algorithm", "nsga2", "--seed", "5", "--window", "4", "--evaluations", "2500"}
	c := newCluster(t, "--problem", "district-heating")
	early := c.node()
	coordinator := c.run(search...)
	c.node()
	harness.AwaitWorkers(t, c.out, 2)
	early.Kill()
	harness.AwaitEnded(t, c.out, harness.Ended(c.out)+20)
	coordinator.Kill()
	c.resume().Expect(0)
	harness.ExactBudget(t, c.out, 2500)

	local := t.TempDir()
	harness.Run(t, slices.Concat([]string{"run", "--out", local}, c.study, search)...)
	harness.SameEvaluations(t, c.out, local)
}

func TestDifferingNodeIsRefusedOnBothSides(t *testing.T) {
	t.Parallel()
	c := newCluster(t, "--problem", "zdt1")
	coordinator := c.run("--algorithm", "nsga2", "--evaluations", "200").AwaitLog("waiting for a node")
	c.node("--set", "problem.options.variables=12").AwaitLog("cannot serve", "12", "30")
	coordinator.AwaitLog("refused", "12", "30")
	harness.Start(t, "resume", c.out).Expect(1)

	good := c.node("--exit-when-done")
	coordinator.Expect(0)
	good.Expect(0)
	harness.ExactBudget(t, c.out, 200)
}

func TestWaitingCoordinatorCanBeInterrupted(t *testing.T) {
	t.Parallel()
	c := newCluster(t, "--problem", "zdt1")
	coordinator := c.run("--algorithm", "nsga2", "--evaluations", "50").AwaitLog("waiting for a node")
	coordinator.Signal(os.Interrupt)
	coordinator.Expect(130)
	harness.Run(t, "resume", c.out)
	harness.ExactBudget(t, c.out, 50)
}
