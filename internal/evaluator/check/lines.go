package check

import (
	"context"
	"time"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/evaluator/slots"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/work"
)

// Some designs make a solver talk and others do not, so a quick model gets this many more, for this long.
const (
	strayPoints = 40
	strayTime   = 2 * time.Second
)

// findStrayLine returns what shows that a model under the protocol lines prints
// more lines of numbers than it is sent points, or "".
func (c *Checker) findStrayLine(ctx context.Context, model work.Model, trials []trial, repeat *work.Result) string {
	for _, t := range trials {
		if t.Retracted != nil {
			return human.FirstLine(t.Error)
		}
	}
	if repeat != nil && repeat.Retracted != nil {
		return human.FirstLine(repeat.Error)
	}
	if c.study.Evaluator.Protocol == plugin.Lines && len(trials) > 1 && slowest(trials) < strayTime {
		runner, began := slots.NewRunner(model, c.study.Evaluator.Timeout), time.Now()
		ctx, cancel := context.WithTimeout(ctx, 2*strayTime)
		defer cancel()
		for i, point := range c.samplePoints(len(trials) + strayPoints)[len(trials):] {
			result := runner.Attempt(ctx, 0, work.Task{Key: work.Key{ID: uint64(len(trials) + 2 + i), Attempt: 1}, Point: point})
			if result.Retracted != nil {
				return human.FirstLine(result.Error)
			}
			if result.Failed() || time.Since(began) > strayTime {
				break
			}
		}
	}
	if retraction := work.Audit(model); retraction != nil {
		return retraction.Reason
	}
	return ""
}
