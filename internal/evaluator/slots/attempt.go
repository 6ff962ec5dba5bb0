package slots

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"strings"
	"sync"
	"time"

	"github.com/manyfront/manyfront/internal/awake"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// A Runner makes attempts on the goroutine of its caller.
type Runner struct {
	model   work.Model
	spec    problems.Spec
	timeout time.Duration
	// version is that of a model which reports none.
	version work.ModelVersion
}

// NewRunner limits each attempt to the timeout, unless that is zero.
func NewRunner(model work.Model, timeout time.Duration) *Runner {
	spec := model.Spec()
	return &Runner{model: model, spec: spec, timeout: timeout, version: work.VersionOf(&spec)}
}

// spareVersions saves a quick model an allocation for each attempt.
var spareVersions = sync.Pool{New: func() any { return new(work.ModelVersion) }}

// Attempt evaluates one task and turns whatever happens into a result.
func (r *Runner) Attempt(ctx context.Context, slot int, task work.Task) work.Result {
	timeout := cmp.Or(task.Timeout, r.timeout)
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = awake.WithTimeout(ctx, timeout)
		defer cancel()
	}
	result := work.Result{Key: task.Key, PointDigest: work.DigestOf(task.Point), Started: time.Now()}
	task.Version = spareVersions.Get().(*work.ModelVersion)
	*task.Version = r.version
	outcome, err := r.evaluate(ctx, slot, task)
	result.Model, result.ModelParts = task.Version.ID, task.Version.Parts
	spareVersions.Put(task.Version)
	result.Seconds = time.Since(result.Started).Seconds()
	result.Files = task.Files
	if err == nil {
		outcome = work.Padded(&r.spec, outcome)
		err = r.spec.CheckOutcome(outcome)
	}
	if err == nil {
		outcome.Outputs = work.KeptOutputs(&r.spec, outcome.Outputs)
		result.Outcome = outcome
		return result
	}
	text := err.Error()
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		text = timedOut(timeout, text)
	}
	result.Error = work.ClipError(text)
	if retraction, ok := errors.AsType[*work.Retraction](err); ok {
		result.Retracted = append([]uint64{task.ID}, retraction.IDs...)
	}
	result.Fatal, result.Later = errors.Is(err, work.ErrCannotStart), errors.Is(err, work.ErrLater)
	result.Final = errors.Is(err, work.ErrFinal)
	return result
}

func (r *Runner) evaluate(ctx context.Context, slot int, task work.Task) (outcome problems.Outcome, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the model panicked: %v\n%s", cause, debug.Stack())
		}
	}()
	return r.model.Evaluate(ctx, slot, task)
}

// timedOut puts the timeout in front of what the model had to say about it.
func timedOut(timeout time.Duration, text string) string {
	rest, bare := strings.CutPrefix(text, context.DeadlineExceeded.Error())
	if !bare {
		rest = ": " + rest
	}
	return fmt.Sprintf("timed out after %v%s", timeout, rest)
}
