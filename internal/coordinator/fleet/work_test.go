package fleet_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/manyfront/manyfront/internal/evaluator/node"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// occupied returns a node that is running tasks 1 and 2, with 3 and 4 waiting.
func occupied(t *testing.T) (*model, *testNode, *coordinator, work.Link) {
	m := gated()
	n := startNode(t, m, node.Config{})
	c := startFleet(t, dialling(n.self))
	link := expect[work.Joined](c).Link
	link.Send(tasks(1, 1, 4))
	m.awaitCalls(t, 2)
	return m, n, c, link
}

func checkKeys(t *testing.T, keys []work.Key, ids ...uint64) {
	t.Helper()
	var found []uint64
	for _, key := range keys {
		found = append(found, key.ID)
	}
	if slices.Sort(found); !slices.Equal(found, ids) {
		t.Errorf("the attempts are %v, not %v", found, ids)
	}
}

func TestAResumedCoordinatorCollectsWorkWithoutRepeatingIt(t *testing.T) {
	t.Parallel()
	m, n, c, _ := occupied(t)
	if c.Address() != "" {
		t.Errorf("a port is open at %s", c.Address())
	}
	c.close(false)
	close(m.gate)
	eventually(t, "the node finished alone", func() bool { return n.stats().Unreleased == 4 })

	config := listening()
	config.Known = []work.Node{n.self}
	resumed := startFleet(t, config)
	joined := expect[work.Joined](resumed)
	checkKeys(t, joined.Held, 1, 2, 3, 4)
	joined.Link.Send(tasks(1, 4, 5))
	resumed.collect(1, 5)
	// Close must deliver this release.
	joined.Link.Send(work.Order{Release: []work.Key{key(1), key(2), key(5)}})
	resumed.close(false)

	checkKeys(t, expect[work.Joined](startFleet(t, dialling(n.self))).Held, 3, 4)
	if stats := n.stats(); m.calls.Load() != 5 || stats.Succeeded != 5 {
		t.Errorf("%d calls for 5 points; %+v", m.calls.Load(), stats)
	}
}

func TestANewStreamOfARunSupersedesTheOld(t *testing.T) {
	t.Parallel()
	_, n, old, _ := occupied(t)
	checkKeys(t, expect[work.Joined](startFleet(t, dialling(n.self))).Held, 1, 2, 3, 4)
	testkit.Contains(t, expect[work.Lost](old).Reason, "newer stream")
}

func TestCopiesOfARunKeepApartAndASuccessorInherits(t *testing.T) {
	t.Parallel()
	m := gated()
	n := startNode(t, m, node.Config{})
	open := func(name string, predecessors ...string) *coordinator {
		config := dialling(n.self)
		config.Coordinator, config.Predecessors = name, predecessors
		return startFleet(t, config)
	}
	original := open("a", "first")
	expect[work.Joined](original).Link.Send(tasks(1, 1, 2))
	m.awaitCalls(t, 2)
	copied := open("b", "first")
	testkit.Contains(t, expect[work.Refused](copied).Reason, "copy of its folder")
	if len(original.events) > 0 {
		t.Fatalf("the copy disturbed the original: %+v", <-original.events)
	}
	original.close(false)
	checkKeys(t, expect[work.Joined](copied).Held)
	copied.close(true)

	joined := expect[work.Joined](open("c", "first", "a"))
	checkKeys(t, joined.Held, 1, 2)
	for i, held := range joined.Held {
		if joined.Digests[i] != work.DigestOf(problems.Point{float64(held.ID)}) {
			t.Errorf("attempt %v is not tied to its point", held)
		}
	}
}

func TestTheRunsTimeoutReplacesTheNodes(t *testing.T) {
	t.Parallel()
	config := dialling(startNode(t, gated(), node.Config{Timeout: time.Hour}).self)
	config.Timeout = time.Millisecond
	c := startFleet(t, config)
	expect[work.Joined](c).Link.Send(tasks(1, 1, 1))
	testkit.Contains(t, expect[work.Finished](c).Results[0].Error, "timed out after 1ms")
}

func TestANodeThatAwaitsOneRunIsNotTakenByAnother(t *testing.T) {
	t.Parallel()
	config := listening()
	config.Network.AddressFile = filepath.Join(t.TempDir(), "address")
	n := startNode(t, gated(), node.Config{Network: config.Network, ExitWhenDone: true})
	other := dialling(n.self)
	other.RunID, other.Spec = "other", testSpec(2)
	testkit.Contains(t, expect[work.Refused](startFleet(t, other)).Reason, "told to join another run")
	expect[work.Joined](startFleet(t, config))
}

func TestANodeThatOnlyFailsIdlesOut(t *testing.T) {
	t.Parallel()
	n := startNode(t, gated(), node.Config{Timeout: time.Millisecond, IdleTimeout: 2 * time.Second})
	link, id := expect[work.Joined](startFleet(t, dialling(n.self))).Link, 0
	eventually(t, "the node left", func() bool {
		id++
		link.Send(tasks(1, id, id))
		return n.logs.FilterMessageSnippet("nothing that worked").Len() > 0
	})
}

func TestRunsTakeTurnsAndKeepTheirOwnWork(t *testing.T) {
	t.Parallel()
	m, n, first, _ := occupied(t)
	config := dialling(n.self)
	config.RunID = "second"
	second := startFleet(t, config)
	testkit.Contains(t, expect[work.Refused](second).Reason, "another run")

	first.close(false)
	joined := expect[work.Joined](second)
	checkKeys(t, joined.Held)
	joined.Link.Send(tasks(1, 1, 1))
	eventually(t, "the task queued behind the first run's", func() bool { return n.stats().Waiting == 1 })
	close(m.gate)
	second.collect(1, 1)
	second.close(true)

	resumed := startFleet(t, dialling(n.self))
	checkKeys(t, expect[work.Joined](resumed).Held, 1, 2)
	resumed.collect(1, 2)
}

func TestWorkOfOldRunsIsBounded(t *testing.T) {
	t.Parallel()
	n := startNode(t, instant(testSpec(1)), node.Config{})
	for run := range 7 {
		config := dialling(n.self)
		config.RunID = fmt.Sprint(run)
		c := startFleet(t, config)
		expect[work.Joined](c).Link.Send(tasks(1, 1, 1))
		c.collect(1, 1)
		c.close(false)
	}
	if held := n.stats().Unreleased; held != 4 {
		t.Errorf("the node holds the results of %d runs", held)
	}
}

func TestRecallAndRelease(t *testing.T) {
	t.Parallel()
	m, _, c, link := occupied(t)
	link.Send(work.Order{Release: []work.Key{key(4)}, Recall: true})
	checkKeys(t, expect[work.Returned](c).Keys, 3)
	link.Send(work.Order{Release: []work.Key{key(1)}})
	eventually(t, "the released attempt was cancelled", func() bool { return m.cancelled.Load() == 1 })
	close(m.gate)
	c.collect(2, 2)
}

func TestADrainingNodeFinishesAndWaitsForRelease(t *testing.T) {
	t.Parallel()
	m, n, c, link := occupied(t)
	close(n.drain)
	expect[work.Draining](c)
	checkKeys(t, expect[work.Returned](c).Keys, 3, 4)
	link.Send(tasks(1, 5, 5))
	checkKeys(t, expect[work.Returned](c).Keys, 5)
	close(m.gate)
	c.collect(1, 2)
	c.close(false)

	resumed := startFleet(t, dialling(n.self))
	link = expect[work.Joined](resumed).Link
	expect[work.Draining](resumed)
	link.Send(work.Order{Release: resumed.collect(1, 2)})
	if err := n.wait(t); err != nil {
		t.Error(err)
	}
	testkit.Contains(t, expect[work.Lost](resumed).Reason, "the node has stopped")
}

func TestAStoppedNodeReturnsItsWorkAndFailsNone(t *testing.T) {
	t.Parallel()
	m, n, c, _ := occupied(t)
	n.stop()
	expect[work.Draining](c)
	var returned []work.Key
	for len(returned) < 4 {
		returned = append(returned, expect[work.Returned](c).Keys...)
	}
	checkKeys(t, returned, 1, 2, 3, 4)
	expect[work.Lost](c)
	if err := n.wait(t); err != nil || m.cancelled.Load() != 2 {
		t.Errorf("%d evaluations were cancelled; %v", m.cancelled.Load(), err)
	}
}

func TestAPointOutsideTheProblemNeverReachesTheModel(t *testing.T) {
	t.Parallel()
	m := instant(testSpec(1))
	c := startFleet(t, dialling(startNode(t, m, node.Config{}).self))
	expect[work.Joined](c).Link.Send(work.Order{Tasks: []work.Task{{Key: key(1), Point: problems.Point{-1}}}})
	testkit.Contains(t, expect[work.Finished](c).Results[0].Error, `variable "x1" is -1`)
	if m.calls.Load() != 0 {
		t.Error("the model was called")
	}
}

// BenchmarkTwoNodes sends no-op evaluations of 30 variables through real streams,
// with 256 outstanding on each, and releases every result.
func BenchmarkTwoNodes(b *testing.B) {
	const variables, outstanding = 30, 256
	config := listening()
	config.Spec = testSpec(variables)
	c := startFleet(b, config)
	links := map[string]work.Link{}
	for range 2 {
		startNode(b, instant(config.Spec), node.Config{Network: c.network(), Slots: 1})
		joined := expect[work.Joined](c)
		links[joined.Node.Name] = joined.Link
	}
	b.ResetTimer()
	sent := 0
	for _, link := range links {
		link.Send(tasks(variables, sent+1, sent+outstanding))
		sent += outstanding
	}
	for done := 0; done < b.N; {
		finished := expect[work.Finished](c)
		order := tasks(variables, sent+1, sent+len(finished.Results))
		for _, result := range finished.Results {
			order.Release = append(order.Release, result.Key)
		}
		links[finished.Node].Send(order)
		sent, done = sent+len(finished.Results), done+len(finished.Results)
	}
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "evaluations/s")
}
