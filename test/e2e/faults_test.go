//go:build unix

package e2e

import (
	"bytes"
	"flag"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/study/catalog"
	"github.com/manyfront/manyfront/internal/testing/harness"
)

var kills = flag.Int("kills", 6, "how often the coordinator is killed")

func TestResumeAtANewAddressCollectsHeldWork(t *testing.T) {
	t.Parallel()
	model := harness.NewModel(t)
	c := newCluster(t, model.Study)
	model.HoldAfter(10)
	c.node("--slots", "3")
	coordinator := c.run("--evaluations", "30")
	model.AwaitCalls(13)
	coordinator.Kill()
	model.Open()
	harness.Eventually(t, "the node to finish its work", func() bool { return len(model.Answers()) == len(model.Calls()) })

	// The node knows nothing of this address, and the local slots must leave its points alone.
	harness.Run(t, "resume", c.out, "--listen", "127.0.0.1:0", "--slots", "2")
	harness.ExactBudget(t, c.out, 30)
	model.ExpectCalls(30, 30)
}

func TestCoordinatorKilledAtRandomMomentsLosesNothing(t *testing.T) {
	t.Parallel()
	budget := 25 * *kills
	search := []string{"--evaluations", strconv.Itoa(budget), "--window", "6"}
	clean, _ := harness.CleanRun(t, search...)
	model := harness.NewModel(t)
	model.Pace(0.01)
	c := newCluster(t, model.Study)
	c.node("--slots", "2")
	c.node("--slots", "2")
	random := rand.New(rand.NewPCG(1, 2))
	coordinator := c.run(search...)
	harness.AwaitEnded(t, c.out, 1)
	for kill := range *kills {
		// The gate keeps work back for the later kills. Some kills come during start-up.
		model.HoldAfter(25*(kill+1) - 10)
		if random.IntN(4) > 0 {
			model.AwaitCalls(25*kill + 1 + random.IntN(10))
		}
		<-time.After(time.Duration(random.Int64N(int64(30 * time.Millisecond))))
		stored := harness.Ended(c.out)
		if coordinator.Exited() {
			t.Fatalf("the coordinator ended before kill %d", kill)
		}
		coordinator.Kill()
		if after := harness.Ended(c.out); after < stored {
			t.Fatalf("kill %d left %d of %d evaluations", kill, after, stored)
		}
		coordinator = c.resume()
	}
	model.Open()
	coordinator.Expect(0)
	harness.SameEvaluations(t, c.out, clean)
	model.ExpectCalls(budget, budget)
}

func TestFirstInterruptWaitsAndSecondDoesNot(t *testing.T) {
	t.Parallel()
	model, out := harness.NewModel(t), t.TempDir()
	model.HoldAfter(4)
	run := harness.Start(t, "run", model.Study, "--out", out, "--evaluations", "20", "--slots", "2")
	model.AwaitCalls(6)
	run.Signal(os.Interrupt)
	run.AwaitLog("waiting for the running evaluations")
	model.HoldAfter(10)
	run.Expect(130)
	if calls := len(model.Calls()); calls != harness.Ended(out) {
		t.Fatalf("%d calls began, but %d were stored", calls, harness.Ended(out))
	}

	resumed := harness.Start(t, "resume", out, "--slots", "2")
	model.AwaitCalls(12)
	resumed.Signal(os.Interrupt)
	resumed.AwaitLog("Ctrl-C again").Signal(os.Interrupt)
	resumed.Expect(130)

	model.Open()
	harness.Run(t, "resume", out)
	harness.ExactBudget(t, out, 20)
	model.ExpectCalls(22, 22)
}

func TestTerminatedNodeDrains(t *testing.T) {
	t.Parallel()
	model := harness.NewModel(t)
	c := newCluster(t, model.Study)
	model.HoldAfter(3)
	node := c.node("--slots", "2", "--grace", "2m")
	coordinator := c.run("--evaluations", "20")
	model.AwaitCalls(5)
	node.Signal(syscall.SIGTERM)
	harness.AwaitState(t, c.out, record.NodeDraining)
	model.Open()
	node.Expect(0)
	c.node()
	coordinator.Expect(0)
	model.ExpectCalls(20, 20)
}

// nodeWith starts a node through a shell, which tells the model the node's process id.
func (c *cluster) nodeWith(environment string, args ...string) *harness.Process {
	line := []string{"-c", "NODE_PID=$$ " + environment + ` exec "$@"`, "sh", harness.Binary, "node", "--address-file", c.address}
	return harness.StartCommand(c.t, exec.Command("sh", slices.Concat(line, c.study, args)...))
}

func TestFailingNodeIsSetAside(t *testing.T) {
	t.Parallel()
	model := harness.NewModel(t)
	c := newCluster(t, model.Study)
	model.Pace(0.05)
	coordinator := c.run("--evaluations", "300")
	c.nodeWith("BROKEN=1", "--slots", "2")
	c.node()
	if node := harness.AwaitState(t, c.out, record.NodeSetAside); node.Done > 0 {
		t.Errorf("the sound node was set aside: %+v", node)
	}
	model.Pace(0)
	coordinator.Expect(0)
	if progress, _ := harness.Progress(c.out); progress.OK != 300 {
		t.Errorf("the broken node burnt budget: %+v", progress)
	}
}

func TestPointThatKillsNodesIsGivenUpAcrossRestarts(t *testing.T) {
	t.Parallel()
	search := []string{"--evaluations", "12", "--window", "4"}
	_, points := harness.CleanRun(t, search...)
	model := harness.NewModel(t)
	model.Poison(points[5])
	c := newCluster(t, model.Study)
	coordinator := c.run(search...)
	for death := range 3 {
		node := c.nodeWith("", "--slots", "3")
		harness.Eventually(t, "the point to kill its node", node.Exited)
		harness.Eventually(t, "the loss to be stored", func() bool {
			_, nodes := harness.Progress(c.out)
			return len(slices.DeleteFunc(nodes, func(n record.Node) bool { return n.State != record.NodeLost })) > death
		})
		coordinator.Kill()
		coordinator = c.resume()
	}
	c.nodeWith("", "--slots", "3")
	coordinator.Expect(0)
	for _, row := range harness.ExactBudget(t, c.out, 12) {
		if poisoned := row.ID == 6; (row.Status == "failed") != poisoned || poisoned && !strings.Contains(row.Error, "lost on 3 attempts") {
			t.Errorf("unexpected evaluation %+v", row)
		}
	}
}

func TestWindowRepeatsEveryAlgorithmAcrossSlotsAndKills(t *testing.T) {
	t.Parallel()
	for _, algorithm := range catalog.Algorithms() {
		t.Run(algorithm.Name, func(t *testing.T) {
			t.Parallel()
			search := []string{"--algorithm", algorithm.Name, "--evaluations", "260", "--window", "64"}
			clean, _ := harness.CleanRun(t, search...)
			model, out := harness.NewModel(t), t.TempDir()
			model.HoldAfter(130)
			run := harness.Start(t, append([]string{"run", model.Study, "--out", out, "--slots", "64"}, search...)...)
			model.AwaitCalls(131)
			run.Kill()
			model.Open()
			harness.Run(t, "resume", out, "--slots", "3")
			harness.SameEvaluations(t, out, clean)
		})
	}
}

func TestDamagedRunIsLeftUntouched(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	harness.Run(t, "run", "--problem", "zdt1", "--algorithm", "nsga2", "--evaluations", "2000", "--out", out)
	path := filepath.Join(out, "run.db")
	damaged, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	copy(damaged[len(damaged)/3:], bytes.Repeat([]byte{0x5a}, 20_000))
	harness.WriteFile(t, out, "run.db", string(damaged))
	harness.Start(t, "resume", out, "--evaluations", "3000").Expect(1).AwaitLog("damaged")
	if after, err := os.ReadFile(path); err != nil || !bytes.Equal(after, damaged) {
		t.Errorf("the damaged store was changed (%v)", err)
	}
}

func TestWarmStartPaysOnlyForNewPoints(t *testing.T) {
	t.Parallel()
	earlier, _ := harness.CleanRun(t, "--evaluations", "40")
	csv := harness.WriteFile(t, t.TempDir(), "all.csv", harness.Run(t, "export", earlier, "--what", "evaluations"))
	for _, source := range []string{earlier, csv} {
		for _, algorithm := range []string{"nsga2", "cpea"} {
			out, points := harness.CleanRun(t, "--evaluations", "25", "--algorithm", algorithm, "--set", "start_from="+source)
			if harness.ExactBudget(t, out, 65); len(points) != 25 {
				t.Errorf("%s from %s called the model %d times", algorithm, source, len(points))
			}
		}
	}
	_, points := harness.CleanRun(t, "--evaluations", "3", "--set", "start_from="+harness.WriteFile(t, t.TempDir(), "try.csv", "x\n2.5\n0.125\n"))
	if len(points) != 3 || points[0] != "2.5" || points[1] != "0.125" {
		t.Errorf("the given points did not come first: %v", points)
	}
}
