// Package work is what passes between a coordinator and whatever evaluates its
// points, in the same process or across the network.
package work

import (
	"context"
	"errors"
	"time"

	"github.com/manyfront/manyfront/problems"
)

// A Key names one attempt at one evaluation of a run. Both parts start at 1.
type Key struct {
	ID      uint64
	Attempt int
}

// A Task asks for one attempt at a point.
type Task struct {
	Key
	Point problems.Point
	// Timeout, if not 0, is the run's limit on the attempt, and replaces the worker's own.
	Timeout time.Duration
	// Files, if set, is a folder that the model may make for the files that it collects. The worker chooses it.
	Files string
	// Folder, if set, is the work folder that a plug-in is given for this task.
	Folder string
	// Version, if set, is where [Task.ReportVersion] writes.
	Version *ModelVersion
}

// ProbeIDs is below the id of every probe: a task that repeats a point which has
// worked, to learn whether the model still does. Its outcome is not stored.
const ProbeIDs = 1_000_000_000

// A Result ends an attempt.
type Result struct {
	Key
	// PointDigest is that of the point which was evaluated.
	PointDigest Digest
	// Outcome has passed Spec.CheckOutcome, unless Error is set.
	Outcome problems.Outcome
	// Error is the cause of a failure on its first line, then the tail of the log.
	Error string
	// Fatal marks a failure that no point could avoid, such as a missing program.
	Fatal bool
	// Later marks a failure that says nothing of the point, such as a busy licence server.
	Later bool
	// Final marks a failure that is the point's own and would recur, such as a formula's division by zero.
	Final bool
	// Retracted is as in [Retraction], whose reason is in Error.
	Retracted []uint64
	// Model is the version of the model that made the attempt, or empty if that is not known.
	Model string
	// ModelParts are that version's parts, which many results share. A node gives them only once.
	ModelParts map[string]string
	// Files is where on this machine the attempt's collected files are, if it has any.
	Files string
	// Started is read from the clock of the machine that did the work.
	Started time.Time
	Seconds float64
}

// Failed reports whether the attempt gave no values.
func (r *Result) Failed() bool { return r.Error != "" }

// ErrCannotStart is wrapped by a model's error when no point could succeed.
var ErrCannotStart = errors.New("the model cannot start")

// ErrLater is wrapped by a model's error when it cannot evaluate any point just now.
var ErrLater = problems.ErrLater

// ErrFinal is wrapped by a model's error when another attempt at the point would fail alike.
var ErrFinal = errors.New("a formula has no value")

// A Model evaluates tasks: a built-in problem, an executable or a plug-in.
type Model interface {
	// Spec describes the problem.
	Spec() problems.Spec
	// Evaluate makes one attempt. Calls that overlap have different slots,
	// counted from 0. It returns soon after ctx ends, leaving no work running.
	Evaluate(ctx context.Context, slot int, task Task) (problems.Outcome, error)
	// Close ends every process that the model started.
	Close() error
}

// An Order is one message from a coordinator to a worker. Its parts apply in the
// order of the fields.
type Order struct {
	// Release names attempts to forget: their results are stored, or no longer
	// wanted. One that has not ended is cancelled and gives no result.
	Release []Key
	// Recall asks for the tasks that have not started to be handed back.
	Recall bool
	Tasks  []Task
	// Audit asks for an [Audited], if the worker said that it audits.
	Audit bool
}

// A Link carries orders to one worker.
type Link interface {
	// Send queues the order and keeps its slices. It never blocks, and it drops
	// the order once the connection has ended.
	Send(order Order)
}
