// Package check tries a study's model on a few points, and tells its author what happened.
package check

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/manyfront/manyfront/internal/coordinator/search/domain"
	"github.com/manyfront/manyfront/internal/evaluator/model"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/grpcclient"
	"github.com/manyfront/manyfront/internal/evaluator/slots"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

const (
	// A point that takes longer than this many seconds is not repeated to look for noise.
	repeatSeconds = 5
	shownValues   = 40
)

// A Checker checks one study. Make it before the study is opened.
type Checker struct {
	// Full shows a model's input and output unabridged.
	Full bool

	study  *study.Study
	out    io.Writer
	domain *domain.Domain

	// files lists what the last attempt collected.
	files []string

	mu             sync.Mutex
	sent, received string
}

// New returns a checker that writes to out, and has the study's model report to it.
func New(s *study.Study, out io.Writer) *Checker {
	c := &Checker{study: s, out: out}
	s.Evaluator.Host.Trace = func(_ work.Key, sent, received string) {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.sent, c.received = sent, received
	}
	return c
}

// A trial is an evaluated point.
type trial struct {
	point problems.Point
	work.Result
}

// Run evaluates that many points. It returns an error if one fails, or if a
// plug-in breaks a rule of the protocol.
func (c *Checker) Run(ctx context.Context, model work.Model, count int) (err error) {
	spec := model.Spec()
	if c.domain, err = domain.New(spec); err != nil {
		return c.study.Locate(err)
	}
	c.printf("The study is valid: %s, %s and %s, for the algorithm %s.\n", human.Count(len(spec.Variables), "variable"),
		human.Count(len(spec.Objectives), "objective"), human.Count(len(spec.Constraints), "constraint"), c.study.AlgorithmName)
	c.Warn(&spec)
	if count == 0 {
		return nil
	}
	trials, repeat := c.evaluate(ctx, model, c.samplePoints(count))
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if last := trials[len(trials)-1]; last.Fatal {
		cause := human.FirstLine(last.Error)
		return fmt.Errorf("%s", human.Line(cause))
	}
	if stray := c.findStrayLine(ctx, model, trials, repeat); stray != "" {
		return errors.New(human.Line(stray))
	}
	good := slices.DeleteFunc(slices.Clone(trials), func(t trial) bool { return t.Failed() })
	broken := c.conform(ctx, model, slices.Concat(good, trials)[0].point, slowest(trials))
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if suggestions := suggest(c.study, &spec, good, repeat); len(suggestions) > 0 {
		c.printf("\nSuggestions\n")
		for _, suggestion := range suggestions {
			c.printf("  - %s\n", suggestion)
		}
	}
	switch {
	case len(good) < len(trials):
		return fmt.Errorf("the model failed on %d of %s", len(trials)-len(good), human.Count(len(trials), "point"))
	case broken > 0:
		return fmt.Errorf("the plug-in broke %s of the protocol", human.Count(broken, "rule"))
	}
	c.printf("\nThe model works.\n")
	return nil
}

// samplePoints returns the design nearest the middle of the space, then random ones that are the same every time.
func (c *Checker) samplePoints(count int) []problems.Point {
	cube, rng := space.New(c.domain.Searched), random.New(1)
	points := []problems.Point{cube.Decode(slices.Repeat([]float64{0.5}, len(cube.Dimensions)))}
	c.domain.Design(points[0])
	for tries := 0; len(points) < count && tries < 10*count; tries++ {
		x := cube.Sample(rng)
		c.domain.Design(x)
		if !slices.ContainsFunc(points, func(other problems.Point) bool { return slices.Equal(x, other) }) {
			points = append(points, x)
		}
	}
	return points
}

// evaluate also returns a second result of the first good point, if that was quick.
func (c *Checker) evaluate(ctx context.Context, model work.Model, points []problems.Point) (trials []trial, repeat *work.Result) {
	spec, results := model.Spec(), make(chan work.Result, 1)
	pool := slots.New(model, slots.Config{Slots: 1, Timeout: c.study.Evaluator.Timeout}, func(done []work.Result) { results <- done[0] })
	defer pool.Close()
	attempt := func(key work.Key, point problems.Point) *work.Result {
		task := work.Task{Key: key, Point: point, Files: c.placeForFiles()}
		defer func() { c.files = takeFiles(task) }()
		pool.Submit([]work.Task{task})
		select {
		case result := <-results:
			return &result
		case <-ctx.Done():
			return nil
		}
	}
	for i, point := range points {
		c.printf("\nPoint %d of %d\n", i+1, len(points))
		c.showPoint(&spec, point)
		result := attempt(work.Key{ID: uint64(i + 1), Attempt: 1}, point)
		if result == nil {
			return nil, nil
		}
		c.showResult(&spec, result)
		if trials = append(trials, trial{point, *result}); result.Fatal {
			return trials, nil
		}
	}
	if first := slices.IndexFunc(trials, func(t trial) bool { return !t.Failed() }); first >= 0 && trials[first].Seconds < repeatSeconds {
		repeat = attempt(work.Key{ID: uint64(len(points) + 1), Attempt: 1}, trials[first].point)
	}
	return trials, repeat
}

func slowest(trials []trial) time.Duration {
	seconds := 0.0
	for _, t := range trials {
		seconds = max(seconds, t.Seconds)
	}
	return time.Duration(seconds * float64(time.Second))
}

// conform returns how many rules a gRPC plug-in breaks.
func (c *Checker) conform(ctx context.Context, opened work.Model, point problems.Point, slowest time.Duration) (broken int) {
	heading := "\nConformance\n  pass  Describe gives a valid problem\n"
	plugin, point, err := model.Unwrap(opened, point)
	if err != nil {
		return 0 // the point has been shown to fail
	}
	for rule, err := range grpcclient.Conformance(ctx, plugin, point, 10*time.Second+5*slowest.Round(time.Second)) {
		verdict := "pass"
		if err != nil {
			verdict, rule = "FAIL", rule+"\n"+err.Error()
			broken++
		}
		c.printf("%s  %s  %s\n", heading, verdict, strings.ReplaceAll(rule, "\n", "\n        "))
		heading = ""
	}
	return broken
}
