package fleet_test

import (
	"context"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"
	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"github.com/manyfront/manyfront/internal/cluster/membership"
	"github.com/manyfront/manyfront/internal/coordinator/fleet"
	"github.com/manyfront/manyfront/internal/evaluator/node"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

const (
	patience = 60 * time.Second
	anyPort  = "127.0.0.1:0"
)

func TestMain(m *testing.M) {
	status := m.Run()
	// A gossip probe that is under way outlives its member by a few seconds.
	leak := goleak.Find()
	for deadline := time.Now().Add(patience); leak != nil && time.Now().Before(deadline); {
		leak = goleak.Find()
	}
	if leak != nil {
		fmt.Fprintln(os.Stderr, leak)
		status = 1
	}
	os.Exit(status)
}

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("it never happened that %s", what)
		}
	}
}

func awaitLog(t testing.TB, logs *observer.ObservedLogs, text string) {
	t.Helper()
	eventually(t, "the log said: "+text, func() bool { return logs.FilterMessageSnippet(text).Len() > 0 })
}

func testSpec(variables int) problems.Spec {
	spec := problems.Spec{Name: "double", Objectives: []problems.Objective{{Name: "f1"}, {Name: "f2"}}}
	for i := range variables {
		spec.Variables = append(spec.Variables, problems.Variable{Name: fmt.Sprint("x", i+1), Kind: problems.Real, Max: 1e9})
	}
	return spec
}

func key(id int) work.Key { return work.Key{ID: uint64(id), Attempt: 1} }

// tasks numbers its points, and puts the number in the first variable.
func tasks(variables, first, last int) work.Order {
	var order work.Order
	for id := first; id <= last; id++ {
		point := make(problems.Point, variables)
		point[0] = float64(id)
		order.Tasks = append(order.Tasks, work.Task{Key: key(id), Point: point})
	}
	return order
}

// A model doubles its first variable, once its gate is open.
type model struct {
	spec      problems.Spec
	gate      chan struct{}
	calls     atomic.Int64
	cancelled atomic.Int64
}

func gated() *model { return &model{spec: testSpec(1), gate: make(chan struct{})} }

func instant(spec problems.Spec) *model { return &model{spec: spec} }

func (m *model) Spec() problems.Spec { return m.spec }

func (m *model) Evaluate(ctx context.Context, x problems.Point) (problems.Outcome, error) {
	m.calls.Add(1)
	if m.gate != nil {
		select {
		case <-m.gate:
		case <-ctx.Done():
			m.cancelled.Add(1)
			return problems.Outcome{}, ctx.Err()
		}
	}
	return problems.Outcome{Objectives: []float64{2 * x[0], 0}}, nil
}

func (m *model) awaitCalls(t testing.TB, calls int64) {
	t.Helper()
	eventually(t, "the model was called", func() bool { return m.calls.Load() == calls })
}

type testNode struct {
	self  work.Node
	stats func() node.Stats
	logs  *observer.ObservedLogs
	drain chan struct{}
	stop  context.CancelFunc
	ready chan struct{}
	done  chan struct{}
	err   error
}

// launch starts a node, which has two slots and a free port unless told otherwise.
func launch(t testing.TB, m *model, config node.Config) *testNode {
	core, logs := observer.New(zap.InfoLevel)
	ctx, stop := context.WithCancel(context.Background())
	n := &testNode{logs: logs, stop: stop, drain: make(chan struct{}), ready: make(chan struct{}), done: make(chan struct{})}
	config.Model, config.Drain, config.Logger = work.FromProblem(m), n.drain, zap.New(core)
	if config.Slots == 0 {
		config.Slots = 2
	}
	if !config.Network.Requested() {
		config.Network.Listen = anyPort
	}
	config.Ready = func(self work.Node, stats func() node.Stats) {
		n.self, n.stats = self, stats
		close(n.ready)
	}
	go func() {
		defer close(n.done)
		n.err = node.Serve(ctx, config)
	}()
	t.Cleanup(func() { stop(); <-n.done })
	return n
}

func startNode(t testing.TB, m *model, config node.Config) *testNode {
	t.Helper()
	n := launch(t, m, config)
	select {
	case <-n.ready:
	case <-n.done:
		if n.stats == nil {
			t.Fatalf("the node did not start: %v", n.err)
		}
	}
	return n
}

func (n *testNode) wait(t testing.TB) error {
	t.Helper()
	select {
	case <-n.done:
	case <-time.After(patience):
		t.Fatal("the node did not stop")
	}
	return n.err
}

type coordinator struct {
	*fleet.Fleet
	t      testing.TB
	events chan work.Event
	logs   *observer.ObservedLogs
	once   sync.Once
}

func startFleet(t testing.TB, config fleet.Config) *coordinator {
	t.Helper()
	core, logs := observer.New(zap.InfoLevel)
	c := &coordinator{t: t, events: make(chan work.Event, 1<<14), logs: logs}
	config.Logger = zap.New(core)
	if config.RunID == "" {
		config.RunID = "run"
	}
	if config.Spec.Variables == nil {
		config.Spec = testSpec(1)
	}
	var err error
	if c.Fleet, err = fleet.Start(config, func(event work.Event) { c.events <- event }); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { c.close(false) })
	return c
}

// dialling returns the settings of a coordinator that knows its nodes and opens no port.
func dialling(nodes ...work.Node) fleet.Config { return fleet.Config{Known: nodes} }

func listening() fleet.Config { return fleet.Config{Network: membership.Network{Listen: anyPort}} }

func (c *coordinator) network() membership.Network {
	return membership.Network{Join: []string{c.Address()}}
}

func (c *coordinator) close(finished bool) { c.once.Do(func() { c.Close(finished) }) }

// expect fails unless the next event is a T.
func expect[T work.Event](c *coordinator) T {
	c.t.Helper()
	select {
	case event := <-c.events:
		wanted, ok := event.(T)
		if !ok {
			c.t.Fatalf("the next event is %#v, not a %T", event, wanted)
		}
		return wanted
	case <-time.After(patience):
		var none T
		c.t.Fatalf("no %T came", none)
		return none
	}
}

// collect checks that the next events are the doubles of first to last, once each.
func (c *coordinator) collect(first, last int) (keys []work.Key) {
	c.t.Helper()
	seen := map[work.Key]bool{}
	for len(keys) < last-first+1 {
		for _, result := range expect[work.Finished](c).Results {
			id := int(result.ID)
			if result.Failed() || seen[result.Key] || id < first || id > last || result.Outcome.Objectives[0] != float64(2*id) {
				c.t.Fatalf("unexpected result %+v", result)
			}
			seen[result.Key], keys = true, append(keys, result.Key)
		}
	}
	return keys
}
