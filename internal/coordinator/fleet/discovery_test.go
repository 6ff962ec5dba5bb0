package fleet_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/manyfront/manyfront/internal/cluster/membership"
	"github.com/manyfront/manyfront/internal/coordinator/fleet"
	"github.com/manyfront/manyfront/internal/evaluator/node"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/internal/work"
)

func TestNodesMeetARunThroughItsAddressFileAndLeaveWithIt(t *testing.T) {
	t.Parallel()
	network := membership.Network{AddressFile: filepath.Join(t.TempDir(), "shared", "address")}
	config := node.Config{Network: network, ExitWhenDone: true, Slots: 3}
	early := launch(t, instant(testSpec(1)), config)
	awaitLog(t, early.logs, "waiting")

	c := startFleet(t, fleet.Config{Network: network})
	if text, _ := os.ReadFile(network.AddressFile); string(text) != c.Address()+"\n" {
		t.Errorf("the address file holds %q, not %s", text, c.Address())
	}
	joined := expect[work.Joined](c)
	<-early.ready
	if joined.Node != early.self || joined.Node.Slots != 3 || !strings.HasPrefix(joined.Node.Address, "127.0.0.1:") {
		t.Errorf("%+v joined, but the node is %+v", joined.Node, early.self)
	}
	joined.Link.Send(tasks(1, 1, 50))
	c.collect(1, 50)
	c.close(true)
	if err := early.wait(t); err != nil {
		t.Error(err)
	}
	if err := launch(t, instant(testSpec(1)), config).wait(t); err != nil {
		t.Errorf("a late node: %v", err)
	}
}

func TestANodeWaitsForItsCoordinatorAndStaysForTheNext(t *testing.T) {
	t.Parallel()
	first := startFleet(t, listening())
	address := first.Address()
	first.close(false)
	byName := strings.Replace(address, "127.0.0.1", "localhost", 1)
	n := startNode(t, instant(testSpec(1)), node.Config{Network: membership.Network{Join: []string{byName}}})
	awaitLog(t, n.logs, "nothing listens there")

	for _, run := range []string{"a", "b"} {
		c := startFleet(t, fleet.Config{RunID: run, Network: membership.Network{Listen: address}})
		expect[work.Joined](c).Link.Send(tasks(1, 1, 3))
		c.collect(1, 3)
		c.close(true)
		if held := n.stats().Unreleased; held != 0 {
			t.Errorf("the node holds %d results of a finished run", held)
		}
	}
}

func TestACoordinatorFindsNodesThroughOneOfThem(t *testing.T) {
	t.Parallel()
	a := startNode(t, gated(), node.Config{})
	through := membership.Network{Join: []string{a.self.Gossip}}
	b := startNode(t, gated(), node.Config{Network: through})
	c := startFleet(t, fleet.Config{Network: through})
	found := map[string]bool{expect[work.Joined](c).Node.Name: true, expect[work.Joined](c).Node.Name: true}
	if !found[a.self.Name] || !found[b.self.Name] {
		t.Errorf("found %v", found)
	}
}

func TestBothSidesSayWhatDiffers(t *testing.T) {
	t.Parallel()
	config := listening()
	config.Spec = testSpec(1)
	config.Spec.Identity = map[string]string{"weather": "sha256:aa"}
	c := startFleet(t, config)
	other := testSpec(1)
	other.Variables[0].Max, other.Identity = 5, map[string]string{"weather": "sha256:bb"}
	n := launch(t, instant(other), node.Config{Network: c.network(), ExitWhenDone: true})

	differences := []string{`"weather" is "sha256:aa" for the coordinator but "sha256:bb" for the node`, `"x1" (real from 0 up to 5) for the node`}
	testkit.Contains(t, expect[work.Refused](c).Reason, differences...)
	err := n.wait(t)
	if _, ok := errors.AsType[node.SetupError](err); !ok {
		t.Fatalf("the node ended with %v", err)
	}
	testkit.Contains(t, err.Error(), differences...)
	awaitLog(t, n.logs, differences[0])
}

func TestARememberedNodeThatIsNoMoreIsGone(t *testing.T) {
	t.Parallel()
	n := startNode(t, gated(), node.Config{})
	predecessor := n.self
	predecessor.Name = "earlier-00000000"
	if gone := expect[work.Gone](startFleet(t, dialling(predecessor))); gone.Node != predecessor.Name {
		t.Errorf("%s is gone", gone.Node)
	}
	n.stop()
	_ = n.wait(t)
	if gone := expect[work.Gone](startFleet(t, dialling(n.self))); gone.Node != n.self.Name {
		t.Errorf("%s is gone", gone.Node)
	}
}

func TestOnlyAnIdleNodeTimesOut(t *testing.T) {
	t.Parallel()
	const idle = 2 * time.Second
	m := gated()
	busy := startNode(t, m, node.Config{IdleTimeout: idle})
	c := startFleet(t, dialling(busy.self))
	expect[work.Joined](c).Link.Send(tasks(1, 1, 1))
	m.awaitCalls(t, 1)

	nowhere := membership.Network{AddressFile: filepath.Join(t.TempDir(), "address")}
	if err := launch(t, gated(), node.Config{Network: nowhere, IdleTimeout: idle + time.Second}).wait(t); err != nil {
		t.Error(err)
	}
	close(m.gate)
	c.collect(1, 1)
	if err := busy.wait(t); err != nil {
		t.Error(err)
	}
}
