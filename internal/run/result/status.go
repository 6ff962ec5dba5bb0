package result

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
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

	// Budget is 0 for no limit. Evaluations counts towards it, and is OK plus Failed.
	Budget      int `json:"budget"`
	Evaluations int `json:"evaluations"`
	OK          int `json:"ok"`
	Failed      int `json:"failed"`
	Pending     int `json:"pending"`
	Imported    int `json:"imported"`
	Fronts      int `json:"fronts"`

	Seconds float64 `json:"seconds"`
	// Rate is the mean number of evaluations a second.
	Rate float64 `json:"rate"`
	// SecondsLeft is how long the rest of the budget takes at that rate, while the run is running.
	SecondsLeft *float64 `json:"seconds_left"`

	Nodes    []NodeStatus   `json:"nodes"`
	Failures []FailureGroup `json:"failures"`
}

// NodeStatus is the work of one node.
type NodeStatus struct {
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

// A FailureGroup holds the failed evaluations with one cause. All but Count are
// those of the latest.
type FailureGroup struct {
	Cause string `json:"cause"`
	Count int    `json:"count"`
	ID    uint64 `json:"id"`
	Node  string `json:"node"`
	Log   string `json:"log"`
}

// ReadStatus reads the totals that a run keeps, so it is quick at any size.
func ReadStatus(r *store.Reader) (*Status, error) {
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
		Budget: run.Budget, Evaluations: progress.OK + progress.Failed, OK: progress.OK, Failed: progress.Failed,
		Pending: progress.Pending, Imported: run.Imported, Fronts: progress.Fronts, Seconds: progress.Seconds,
		Nodes: make([]NodeStatus, len(nodes)), Failures: GroupFailures(failures),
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
		s.Nodes[i] = NodeStatus{n.Name, n.Address, n.State, n.Note, n.Slots, n.Running, n.Done, n.Failed, n.Busy}
		if !s.live() {
			s.Nodes[i].Running = 0
		}
	}
	return s, nil
}

func (s *Status) live() bool { return s.State == Running || s.State == Waiting }

func stateOf(progress *record.Progress, live bool) State {
	switch reason := progress.Reason; {
	case reason == record.ReasonInterrupted:
		return Interrupted
	case reason == record.ReasonModel, reason == record.ReasonError:
		return Failed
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

// particulars matches what differs between two failures of one cause: a number
// that is no part of a name. The number of an exit status is matched to be kept.
var particulars = regexp.MustCompile(`(?:status|code|signal) \d+|-?\b\d+(?:\.\d+)?(?:[eE][-+]?\d+)?`)

// mostTallied bounds the causes that a FailureTally tells apart. It drops further ones.
const mostTallied = 1000

// A FailureTally groups failed evaluations by the first line of their error, its
// numbers apart. The zero value is ready.
type FailureTally struct{ groups map[string]*FailureGroup }

// Add counts one failed evaluation.
func (t *FailureTally) Add(e *record.Evaluation) {
	cause, log, _ := strings.Cut(e.Error, "\n")
	key := particulars.ReplaceAllStringFunc(cause, func(match string) string {
		if strings.Contains(match, " ") {
			return match
		}
		return "#"
	})
	group := t.groups[key]
	if group == nil {
		if len(t.groups) >= mostTallied {
			return
		}
		if t.groups == nil {
			t.groups = map[string]*FailureGroup{}
		}
		group = &FailureGroup{}
		t.groups[key] = group
	}
	group.Count++
	if e.ID > group.ID {
		group.Cause, group.ID, group.Node, group.Log = cause, e.ID, e.Node, strings.TrimRight(log, "\r\n")
	}
}

// Groups returns the groups, the commonest cause first.
func (t *FailureTally) Groups() []FailureGroup {
	groups := []FailureGroup{}
	for _, group := range t.groups {
		groups = append(groups, *group)
	}
	slices.SortFunc(groups, func(x, y FailureGroup) int { return cmp.Or(y.Count-x.Count, cmp.Compare(y.ID, x.ID)) })
	return groups
}

// GroupFailures returns the groups of a [FailureTally] of the failures.
func GroupFailures(failures []record.Evaluation) []FailureGroup {
	var tally FailureTally
	for i := range failures {
		tally.Add(&failures[i])
	}
	return tally.Groups()
}
