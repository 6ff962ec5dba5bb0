// Package model opens what a study evaluates: a built-in problem, an executable or a gRPC plug-in.
package model

import (
	"context"
	"slices"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/executable"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/grpcclient"
	"github.com/manyfront/manyfront/internal/formula/sheet"
	"github.com/manyfront/manyfront/internal/run/appendix"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// Open makes the study's model, reading whatever data files it needs. Every error is a [*study.Error].
func Open(s *study.Study) (work.Model, error) {
	switch {
	case s.Program != nil:
		return OfProgram(s.Program)
	case s.Builtin != "":
		return openBuiltin(s)
	case s.Manual():
		return nil, s.NoModel()
	case s.OnNodesAlone:
		return nil, s.NoEvaluator()
	}
	if s.Evaluator.Protocol == plugin.GRPC {
		return openPlugin(s)
	}
	model, err := executable.Open(s.Evaluator, s.Spec, s.Source.Dir)
	if err != nil || specs.Plain(&s.Spec) {
		return model, s.LocateInEvaluator(err)
	}
	spec := s.Spec
	spec.Identity = model.Spec().Identity
	model, err = withFormulas(model, sheet.ModelSpec(s.Spec), spec)
	return model, s.Locate(err)
}

func openPlugin(s *study.Study) (work.Model, error) {
	model, err := grpcclient.Open(s.Evaluator, s.Spec, s.Source.Dir)
	if err != nil {
		return nil, s.LocateInEvaluator(err)
	}
	return restated(s, model, grpcclient.OwnSpec(model))
}

// restated applies the study's changes to a model that describes its problem.
func restated(s *study.Study, model work.Model, own problems.Spec) (work.Model, error) {
	spec, err := s.Restate(model.Spec())
	if err != nil {
		_ = model.Close() // it has done no work
		return nil, err
	}
	if !s.Restates() && specs.Plain(&spec) && specs.Plain(&own) {
		return model, nil
	}
	model, err = withFormulas(model, own, spec)
	return model, s.Locate(err)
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
	return restated(s, builtinModel{work.FromProblem(problem), problem}, problem.Spec())
}

type builtinModel struct {
	work.Model
	problem problems.Problem
}

// ProblemOf returns the built-in problem behind a model that [Open] made, or nil.
func ProblemOf(model work.Model) problems.Problem {
	if m, ok := model.(*formulaModel); ok {
		model = m.Model
	}
	builtin, _ := model.(builtinModel)
	return builtin.problem
}

// AuthorOf returns what comments on the results of a model that [Open] made, or nil.
func AuthorOf(model work.Model) appendix.Author {
	author, _ := ProblemOf(model).(appendix.Author)
	if m, ok := model.(*formulaModel); ok && author != nil {
		return restatedAuthor{m, author}
	}
	return author
}

// A restatedAuthor shows designs to a built-in problem in its own terms.
type restatedAuthor struct {
	model  *formulaModel
	author appendix.Author
}

func (a restatedAuthor) Appendix(ctx context.Context, designs []appendix.Design) (_ *appendix.Appendix, err error) {
	designs = slices.Clone(designs)
	for i := range designs {
		if designs[i].Point, err = a.model.ownPoint(designs[i].Point); err != nil {
			return nil, err
		}
		designs[i].Objectives = designs[i].Objectives[:len(a.model.own.Objectives)]
	}
	return a.author.Appendix(ctx, designs)
}
