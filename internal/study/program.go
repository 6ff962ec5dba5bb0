package study

import (
	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/problems"
)

// OfProgram returns the study of a Go program, which brings its own problem and
// algorithm. It has no limits yet, and no retries.
func OfProgram(problem problems.Problem, algorithm algorithms.Factory) *Study {
	return &Study{
		Program: problem, Spec: problem.Spec(), AlgorithmName: "library", programAlgorithm: algorithm,
	}
}

// InProcess reports whether the model is Go code in this process.
func (s *Study) InProcess() bool { return s.Builtin != "" || s.Program != nil }
