// Package model opens what a study evaluates: a built-in problem, an executable or a gRPC plug-in.
package model

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/executable"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/grpcclient"
	"github.com/manyfront/manyfront/internal/run/appendix"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// Open makes the study's model, reading whatever data files it needs. Every error is a [*study.Error].
func Open(s *study.Study) (work.Model, error) {
	switch {
	case s.Program != nil:
		return work.FromProblem(s.Program), nil
	case s.Builtin != "":
		return openBuiltin(s)
	case s.Manual():
		return nil, s.NoModel()
	case s.OnNodesAlone:
		return nil, s.NoEvaluator()
	}
	open := executable.Open
	if s.Evaluator.Protocol == plugin.GRPC {
		open = grpcclient.Open
	}
	model, err := open(s.Evaluator, s.Spec, s.Source.Dir)
	return model, s.LocateInEvaluator(err)
}

func openBuiltin(s *study.Study) (work.Model, error) {
	problem, err := s.MakeProblem()
	if err != nil {
		return nil, err
	}
	if warner, ok := problem.(appendix.Warner); ok && s.Evaluator.Host.Logger != nil {
		for _, warning := range warner.Warnings() {
			s.Evaluator.Host.Logger.Warn(warning)
		}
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

// ProblemOf returns the built-in problem behind a model that [Open] made, or nil.
func ProblemOf(model work.Model) problems.Problem {
	builtin, _ := model.(builtinModel)
	return builtin.problem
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
