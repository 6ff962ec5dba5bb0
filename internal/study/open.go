package study

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// Open makes the model, reading whatever data files it needs. Every error is an [*Error].
func (s *Study) Open() (work.Model, error) {
	if s.Builtin == "" {
		model, err := plugin.Open(s.Evaluator, s.Spec, s.Source.Dir)
		if err != nil && !slices.Contains(modelKeys, firstKey(faultPath(err))) {
			return nil, s.locateFile("evaluator", err)
		}
		return model, s.Locate(err)
	}
	problem, err := s.problem.make()
	if err != nil {
		return nil, s.locateFile("problem.options", err)
	}
	timed := problem
	if s.Evaluator.Timeout > 0 {
		timed = withTimeout(problem, s.Evaluator.Timeout)
	}
	return builtinModel{work.FromProblem(timed), problem}, nil
}

type builtinModel struct {
	work.Model
	problem problems.Problem
}

// ProblemOf returns the built-in problem behind a model that [Study.Open] made, or nil.
func ProblemOf(model work.Model) problems.Problem {
	builtin, _ := model.(builtinModel)
	return builtin.problem
}

// Factory makes the study's algorithm. Every error of the factory is an [*Error].
func (s *Study) Factory() algorithms.Factory {
	return func(setup algorithms.Setup) (algorithms.Algorithm, error) {
		var algorithm algorithms.Algorithm
		build, err := s.algorithm.make()
		if err == nil {
			algorithm, err = build(setup)
		}
		if firstKey(faultPath(err)) != "alternatives" || child(s.document.root, "alternatives") == nil {
			err = options.Within("algorithm", err)
		}
		return algorithm, s.Locate(err)
	}
}

// locateFile places an error under prefix. One that names no key but mentions a
// file of the study is placed at the key that gave the file.
func (s *Study) locateFile(prefix string, err error) error {
	var best *namedFile
	for _, file := range s.document.files {
		if strings.Contains(err.Error(), file.node.Value) && (best == nil || len(file.node.Value) > len(best.node.Value)) {
			best = &file
		}
	}
	if best != nil && faultPath(err) == "" {
		return s.document.errorAt(best.node, best.key, err)
	}
	return s.Locate(options.Within(prefix, err))
}

func faultPath(err error) string {
	if fault, ok := errors.AsType[*options.Error](err); ok {
		return fault.Path
	}
	return ""
}

func withTimeout(problem problems.Problem, timeout time.Duration) problems.Problem {
	late := fmt.Errorf("timed out after %s; raise evaluator.timeout if the model needs longer", timeout)
	return problems.New(problem.Spec(), func(ctx context.Context, x problems.Point) (problems.Outcome, error) {
		ctx, cancel := context.WithTimeoutCause(ctx, timeout, late)
		defer cancel()
		outcome, err := problem.Evaluate(ctx, x)
		if err != nil && errors.Is(context.Cause(ctx), late) {
			err = late
		}
		return outcome, err
	})
}
