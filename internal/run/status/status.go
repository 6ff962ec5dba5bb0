// Package status works out how a run is doing, from its store.
package status

import (
	"time"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/store"
)

// State says in a word how a run stands.
type State string

// The states of a run. Each of the last four can be resumed.
const (
	Running     State = "running"
	Waiting     State = "waiting"
	Finished    State = "finished"
	Interrupted State = "interrupted"
	Failed      State = "failed"
	Killed      State = "killed"
)

// Status is how a run is doing. Its JSON form is what 'status --json' prints.
type Status struct {
	State State `json:"state"`
	// Reason is empty until the run stops. Detail explains it, or the waiting.
	Reason record.Reason `json:"reason"`
	Detail string        `json:"detail"`

	Folder    string    `json:"folder"`
	Problem   string    `json:"problem"`
	Algorithm string    `json:"algorithm"`
	Seed      uint64    `json:"seed"`
	Version   string    `json:"version"`
	Created   time.Time `json:"created"`
	Updated   time.Time `json:"updated"`

	// Budget is 0 for no limit. Evaluations counts towards it, and is OK, Failed and Discarded.
	Budget      int `json:"budget"`
	Evaluations int `json:"evaluations"`
	OK          int `json:"ok"`
	Failed      int `json:"failed"`
	Pending     int `json:"pending"`
	Discarded   int `json:"discarded"`
	Imported    int `json:"imported"`
	// Added counts those that 'add' took in with their outcomes.
	Added  int `json:"added"`
	Fronts int `json:"fronts"`

	Seconds float64 `json:"seconds"`
	// Rate is the mean number of evaluations a second.
	Rate float64 `json:"rate"`
	// SecondsLeft is how long the rest of the budget takes at that rate, while the run is running.
	SecondsLeft *float64 `json:"seconds_left"`

	Nodes    []Node         `json:"nodes"`
	Failures []FailureGroup `json:"failures"`
	// MixedModels is empty unless the results come from several versions of the model.
	MixedModels []ModelVersion `json:"mixed_models"`
	// Manual says that the run goes on by ask and tell, and Requests how it was steered.
	Manual   bool             `json:"manual"`
	Requests []record.Request `json:"requests"`
}

// Node is the work of one node.
type Node struct {
	Name    string           `json:"name"`
	Address string           `json:"address"`
	State   record.NodeState `json:"state"`
	Note    string           `json:"note"`
	Slots   int              `json:"slots"`
	Running int              `json:"running"`
	Done    int              `json:"done"`
	Failed  int              `json:"failed"`
	Busy    float64          `json:"busy_seconds"`
}

// Read reads the totals that a run keeps, so it is quick at any size.
func Read(r *store.Reader) (*Status, error) {
	run, err := r.Run()
	if err != nil {
		return nil, err
	}
	progress, err := r.Progress()
	if err != nil {
		return nil, err
	}
	nodes, err := r.Nodes()
	if err != nil {
		return nil, err
	}
	failures, err := r.RecentFailures()
	if err != nil {
		return nil, err
	}
	s := &Status{
		State: stateOf(&progress, r.Live()), Reason: progress.Reason, Detail: progress.Detail,
		Folder: r.Dir(), Problem: run.Spec.Name, Algorithm: run.Algorithm, Seed: run.Seed, Version: run.Version,
		Created: run.Created, Updated: progress.Updated,
		Budget: run.Budget, Evaluations: progress.OK + progress.Failed + progress.Discarded, OK: progress.OK, Failed: progress.Failed,
		Pending: progress.Pending, Imported: run.Imported, Fronts: progress.Fronts, Seconds: progress.Seconds,
		Nodes: make([]Node, len(nodes)), Failures: GroupFailures(failures),
		Discarded: progress.Discarded, Added: run.AddedCount(), Manual: run.Manual, Requests: append([]record.Request{}, run.Requests...),
	}
	if s.MixedModels, err = readMix(r, &run); err != nil {
		return nil, err
	}
	if s.State == Killed {
		s.Detail = "the coordinator ended without stopping the run"
	}
	if s.Seconds > 0 {
		s.Rate = float64(s.Evaluations) / s.Seconds
	}
	if s.State == Running && s.Rate > 0 && s.Budget > 0 {
		s.SecondsLeft = new(float64(max(0, s.Budget-s.Evaluations)) / s.Rate)
	}
	for i, n := range nodes {
		s.Nodes[i] = Node{n.Name, n.Address, n.State, n.Note, n.Slots, n.Running, n.Done, n.Failed, n.Busy}
		if !s.Live() {
			s.Nodes[i].Running = 0
		}
	}
	return s, nil
}

// Live reports whether a coordinator holds the run.
func (s *Status) Live() bool { return !s.Manual && (s.State == Running || s.State == Waiting) }

func stateOf(progress *record.Progress, live bool) State {
	switch reason := progress.Reason; {
	case reason == record.ReasonInterrupted:
		return Interrupted
	case reason == record.ReasonModel, reason == record.ReasonError:
		return Failed
	case reason == record.ReasonManual:
		return Waiting
	case reason != "":
		return Finished
	case !live:
		return Killed
	case progress.Detail != "":
		return Waiting
	default:
		return Running
	}
}
