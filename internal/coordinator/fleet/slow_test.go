//go:build system

package fleet_test

import (
	"net"
	"sync"
	"testing"
	"time"

	"github.com/manyfront/manyfront/internal/evaluator/node"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/internal/work"
)

// With gRPC's default policy, the pings would end the stream after 31 seconds.
func TestAQuietEvaluationIsNotCut(t *testing.T) {
	t.Parallel()
	m, _, c, _ := occupied(t)
	select {
	case event := <-c.events:
		t.Fatalf("%#v", event)
	case <-time.After(55 * time.Second):
	}
	close(m.gate)
	c.collect(1, 4)
}

// relay forwards connections to address, except while the lock is held.
func relay(t *testing.T, address string, frozen *sync.RWMutex) string {
	listener := testkit.Must(net.Listen("tcp", anyPort))
	t.Cleanup(func() { _ = listener.Close() })
	pipe := func(from, to net.Conn) {
		defer to.Close()
		buffer := make([]byte, 4096)
		for {
			n, err := from.Read(buffer)
			frozen.RLock()
			_, _ = to.Write(buffer[:n])
			frozen.RUnlock()
			if err != nil {
				return
			}
		}
	}
	go func() {
		for near, err := listener.Accept(); err == nil; near, err = listener.Accept() {
			if far, err := net.Dial("tcp", address); err == nil {
				go pipe(near, far)
				go pipe(far, near)
			}
		}
	}()
	return listener.Addr().String()
}

func TestASilentLinkIsNoticedAndItsWorkSurvives(t *testing.T) {
	t.Parallel()
	m := gated()
	n := startNode(t, m, node.Config{})
	var frozen sync.RWMutex
	c := startFleet(t, dialling(work.Node{Name: n.self.Name, Address: relay(t, n.self.Address, &frozen)}))
	expect[work.Joined](c).Link.Send(tasks(1, 1, 2))
	m.awaitCalls(t, 2)

	frozen.Lock()
	began := time.Now()
	close(m.gate)
	lost := expect[work.Lost](c)
	t.Logf("noticed after %v: %s", time.Since(began), lost.Reason)
	eventually(t, "the node noticed too", func() bool { return n.stats().RunID == "" })
	frozen.Unlock()

	checkKeys(t, expect[work.Joined](c).Held, 1, 2)
	c.collect(1, 2)
	m.awaitCalls(t, 2)
}

func TestAHundredNodes(t *testing.T) {
	t.Parallel()
	const count = 100
	c := startFleet(t, listening())
	began := time.Now()
	var nodes []*testNode
	for range count {
		nodes = append(nodes, launch(t, instant(testSpec(1)), node.Config{Network: c.network(), Slots: 10, ExitWhenDone: true}))
	}
	var links []work.Link
	for range count {
		links = append(links, expect[work.Joined](c).Link)
	}
	t.Logf("all joined after %v", time.Since(began))
	for i, link := range links {
		link.Send(tasks(1, 10*i+1, 10*i+10))
	}
	c.collect(1, 10*count)
	began = time.Now()
	c.close(true)
	t.Logf("closed in %v", time.Since(began))
	for _, n := range nodes {
		if err := n.wait(t); err != nil {
			t.Error(err)
		}
	}
}
