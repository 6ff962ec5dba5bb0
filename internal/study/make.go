package study

import (
	"errors"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/problems"
)

// MakeProblem makes the built-in problem, reading whatever data files it needs. Every error is an [*Error].
func (s *Study) MakeProblem() (problems.Problem, error) {
	problem, err := s.problem.make()
	if err != nil {
		return nil, s.locateFile("problem.options", err)
	}
	return problem, nil
}

// LocateInEvaluator is [Study.Locate] for an error of opening the user's own model, whose
// key is counted from the evaluator unless it is one that declares the problem.
func (s *Study) LocateInEvaluator(err error) error {
	// The evaluator has outputs of its own.
	if key := firstKey(faultPath(err)); err != nil && (key == "outputs" || !slices.Contains(modelKeys, key)) {
		return s.locateFile("evaluator", err)
	}
	return s.Locate(err)
}

// Factory makes the study's algorithm. Every error of the factory is an [*Error].
func (s *Study) Factory() algorithms.Factory {
	if s.Program != nil {
		return s.programAlgorithm
	}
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
