package slots

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"strings"
	"time"

	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// attempt evaluates one task and turns whatever happens into a result.
func (c *crew) attempt(ctx context.Context, slot int, task work.Task) work.Result {
	if c.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.timeout)
		defer cancel()
	}
	result := work.Result{Key: task.Key, Started: time.Now()}
	outcome, err := c.evaluate(ctx, slot, task)
	result.Seconds = time.Since(result.Started).Seconds()
	if err == nil {
		err = c.spec.CheckOutcome(outcome)
	}
	if err == nil {
		result.Outcome = outcome
		return result
	}
	text := err.Error()
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		text = timedOut(c.timeout, text)
	}
	result.Error = work.ClipError(text)
	result.Fatal = errors.Is(err, work.ErrCannotStart)
	return result
}

func (c *crew) evaluate(ctx context.Context, slot int, task work.Task) (outcome problems.Outcome, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the model panicked: %v\n%s", cause, debug.Stack())
		}
	}()
	return c.model.Evaluate(ctx, slot, task)
}

// timedOut puts the timeout in front of what the model had to say about it.
func timedOut(timeout time.Duration, text string) string {
	rest, bare := strings.CutPrefix(text, context.DeadlineExceeded.Error())
	if !bare {
		rest = ": " + rest
	}
	return fmt.Sprintf("timed out after %v%s", timeout, rest)
}
