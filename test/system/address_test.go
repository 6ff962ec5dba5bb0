//go:build system && linux

package system

import (
	"syscall"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

func TestNodeWhoseAddressChangesRejoins(t *testing.T) {
	s := newSite(t)
	moved := s.hosts[0]
	mustRun(t, "ip", "-n", moved.namespace, "address", "delete", moved.ip+"/24", "dev", "eth0")
	mustRun(t, "ip", "-n", moved.namespace, "address", "add", "10.77.0.99/24", "dev", "eth0")
	s.nodes[0].AwaitLog("address has changed")
	harness.AwaitWorkers(t, s.out, 3)
	s.finish(siteSlots)
}

func TestAddressThatIsNotUpYetIsNoBadUsage(t *testing.T) {
	t.Parallel()
	on, absent := newNetwork(t).addHost(), []string{"--problem", "zdt1", "--listen", "10.77.0.99:7946", "--secret-file", newSecret(t)}
	on.start(append([]string{"node"}, absent...)...).Expect(1)
	on.start(append([]string{"run", "--out", t.TempDir(), "--evaluations", "1"}, absent...)...).Expect(1)
}

func TestRunDoesNotTakeTheNextNodeAtALostAddress(t *testing.T) {
	t.Parallel()
	network, secret, model := newNetwork(t), newSecret(t), harness.NewModel(t)
	head, worker := network.addHost(), network.addHost()
	run := func(out, port string) *harness.Process {
		return head.start("run", model.Study, "--out", out, "--evaluations", "6", "--slots", "0", "--listen", head.ip+port, "--secret-file", secret)
	}
	node := func(port string) *harness.Process {
		return worker.start("node", model.Study, "--slots", "1", "--join", head.ip+port, "--listen", worker.ip+":7946",
			"--grpc-port", "7947", "--secret-file", secret, "--exit-when-done")
	}
	first := t.TempDir()
	model.HoldAfter(2)
	run(first, ":7946")
	lost := node(":7946")
	model.AwaitCalls(3)
	lost.Signal(syscall.SIGKILL)
	lost.Expect(-1)
	model.Open()
	next := node(":8946").AwaitLog("nothing listens there")
	run(t.TempDir(), ":8946").Expect(0)
	if next.Expect(0); harness.Ended(first) != 2 {
		t.Errorf("the first run has %d evaluations", harness.Ended(first))
	}
}
