// Package record is what a run remembers. It knows nothing of how that is stored.
package record

import (
	"time"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/moo/multistart"
	"github.com/manyfront/manyfront/internal/moo/nearoptimal"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// Run holds the settings of a run. A resume may rewrite them.
type Run struct {
	// ID is random. Nodes keep work under it.
	ID      string    `json:"id"`
	Created time.Time `json:"created"`
	// Version is the release that created the run.
	Version string `json:"version"`
	// StudyPath is absolute, or empty where the study came from flags alone.
	StudyPath string `json:"study_path,omitempty"`
	// StudyDir is where the study's relative paths start.
	StudyDir string `json:"study_dir,omitempty"`
	// StudyFromRun is StudyPath relative to the run's folder, to find the two when they move together.
	StudyFromRun string `json:"study_from_run,omitempty"`
	// StudyText is the study file as UTF-8, before Overrides.
	StudyText string `json:"study_text,omitempty"`
	// Overrides are "a.b=value" settings, applied in order.
	Overrides []string      `json:"overrides,omitempty"`
	Spec      problems.Spec `json:"spec"`
	Algorithm string        `json:"algorithm"`
	Seed      uint64        `json:"seed"`
	// Budget is the number of evaluations to pay for, or 0 for no limit.
	Budget int `json:"budget"`
	// Noisy says that the same point gives different outcomes.
	Noisy bool `json:"noisy,omitempty"`
	// Goal says which designs are near-optimal, and which of their quantities matter.
	Goal nearoptimal.Goal `json:"near_optimal,omitzero"`
	// Manual says that the user evaluates the points, by ask and tell.
	Manual bool `json:"manual,omitempty"`
	// Seeded counts the evaluations, from id 1, that came from a warm start.
	Seeded int `json:"seeded,omitempty"`
	// Imported counts those of them whose outcome was known. They are free.
	Imported int `json:"imported,omitempty"`
	// Coordinators names the latest ones that used nodes, which keep work under those names.
	Coordinators []string `json:"coordinators,omitempty"`
	Steering
	Models
}

// Status is the state of an evaluation.
type Status string

// The states of an evaluation.
const (
	Pending Status = "pending"
	OK      Status = "ok"
	Failed  Status = "failed"
	// Discarded is a result that the user has struck out. It keeps its outcome or
	// error and its share of the budget, and nothing else may use it.
	Discarded Status = "discarded"
)

// An Evaluation is one point and what became of it. IDs count from 1 without gaps.
type Evaluation struct {
	ID     uint64
	Status Status
	Point  problems.Point
	// Outcome is empty unless the status is OK, or was before a discard.
	Outcome problems.Outcome
	// Node gave the result. For a pending point it has the latest attempt, or is
	// empty while the point waits.
	Node string
	// Model is the version of the model that gave the result, or empty if that is not known.
	Model string
	// Attempts counts the times that the point was handed out. Of those, Failures
	// ended in an error and Losses with the loss of their node.
	Attempts, Failures, Losses int
	// Started is zero, and Seconds 0, until there is a result.
	Started time.Time
	Seconds float64
	// Error describes the last failed attempt of a failed or pending point: the
	// cause on its first line, then the tail of the log.
	Error string
	// Files is where its collected files wait to be moved into the run. It is not stored.
	Files string
}

// NodeState says what a coordinator last knew of a node.
type NodeState string

// The states of a node.
const (
	NodeActive   NodeState = "active"
	NodeDraining NodeState = "draining"
	NodeSetAside NodeState = "set aside"
	NodeLeft     NodeState = "left"
	NodeLost     NodeState = "lost"
	NodeRefused  NodeState = "refused"
)

// A Node is a worker that the run has met.
type Node struct {
	work.Node
	State NodeState
	// Note gives the reason for a state other than active.
	Note string
	// Done counts its successful evaluations, Failed its failed attempts, and
	// Running the attempts that it has now.
	Done, Failed, Running int
	// Busy sums the seconds of its finished attempts.
	Busy float64
}

// Reason says why a run stopped.
type Reason string

// The reasons for stopping.
const (
	ReasonBudget      Reason = "budget"
	ReasonTime        Reason = "time"
	ReasonStalled     Reason = "stalled"
	ReasonTarget      Reason = "target"
	ReasonExhausted   Reason = "exhausted"
	ReasonAlgorithm   Reason = "algorithm"
	ReasonInterrupted Reason = "interrupted"
	ReasonModel       Reason = "model"
	ReasonError       Reason = "error"
	// ReasonManual is a manual run between two calls.
	ReasonManual Reason = "manual"
)

// Progress holds the totals, so that nobody has to count the evaluations.
type Progress struct {
	// OK and Failed count ended evaluations, without the imported ones.
	OK      int `json:"ok"`
	Failed  int `json:"failed"`
	Pending int `json:"pending"`
	// Discarded counts those that were paid for and then struck out.
	Discarded int `json:"discarded,omitempty"`
	// Fronts counts the local fronts in the latest archive.
	Fronts int `json:"fronts"`
	// Seconds is the time that coordinators have spent on the run.
	Seconds float64   `json:"seconds"`
	Updated time.Time `json:"updated"`
	// Reason is empty while a coordinator runs, and after one was killed.
	Reason Reason `json:"reason,omitempty"`
	// Detail explains the reason in a sentence, or says what the run waits for.
	Detail string `json:"detail,omitempty"`
	// Suspect lists failed evaluations that a broken model probably caused. A
	// resume tries them again.
	Suspect []uint64 `json:"suspect,omitempty"`
	// ModelStops counts the times that the run stopped for a broken model.
	ModelStops int `json:"model_stops,omitempty"`
	// TimeBase is the value of Seconds from which the time limit counts.
	TimeBase float64 `json:"time_base,omitempty"`
}

// An Archive is the algorithm's own answer at some moment.
type Archive struct {
	Members []algorithms.Member
	// Regions is empty unless the algorithm is an algorithms.RegionFinder.
	Regions []algorithms.Region
	// Search is nil unless the algorithm looks for local fronts by descents.
	Search *multistart.Account
}

// Fronts counts the fronts that have members.
func (a *Archive) Fronts() int {
	fronts := map[int]bool{}
	for _, member := range a.Members {
		fronts[member.Front] = true
	}
	return len(fronts)
}

// A Batch is written in one transaction. Nil and empty parts change nothing.
type Batch struct {
	Run *Run
	// Evaluations replace the rows with their ids. Of two with one id, the later wins.
	Evaluations []Evaluation
	// Superseded holds, as they were, the ended evaluations that the batch replaces.
	Superseded []Evaluation
	// Nodes replace the rows with their names.
	Nodes    []Node
	Progress *Progress
	Archive  *Archive
	// Snapshot replaces the saved state of the search. DropSnapshot removes it first.
	Snapshot     []byte
	DropSnapshot bool
}
