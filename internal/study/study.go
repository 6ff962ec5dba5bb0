// Package study reads study files: what to optimise, how, and for how long.
package study

import (
	"slices"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/moo/nearoptimal"
	"github.com/manyfront/manyfront/internal/study/catalog"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/problems"
)

// A Study is a checked study file, with its overrides applied.
type Study struct {
	Source Source
	// Builtin is empty for the user's own model.
	Builtin string
	// Program is the problem of a study made by [OfProgram].
	Program problems.Problem
	// OnNodesAlone says that the study names no model, so its nodes must bring one.
	OnNodesAlone bool
	// Spec is what the study declares. It is empty for a built-in problem, and
	// may be for a gRPC plug-in.
	Spec          problems.Spec
	Evaluator     plugin.Config
	AlgorithmName string
	// Goal holds the slack and by of the key alternatives.
	Goal nearoptimal.Goal
	Stop Stop
	// Seed is nil where one is to be drawn.
	Seed *uint64
	// Window is 0 where it is not set.
	Window int
	// Noisy is set by either of the keys noisy and cache.
	Noisy bool
	// StartFrom is an absolute path, or empty.
	StartFrom string

	document *document
	// changes is the file of a study that restates a problem described elsewhere, or nil.
	changes *file
	// places turns paths in the problem, such as variables.7, into those of the file, where arrays are one entry.
	places           map[string]string
	problem          selection[problems.Problem]
	algorithm        selection[factory]
	programAlgorithm factory
}

// Stop holds the limits of a run. Zero means that a limit is not set.
type Stop struct {
	Evaluations int                `yaml:"evaluations" min:"1" doc:"The number of distinct points to evaluate."`
	Time        time.Duration      `yaml:"time" doc:"How long to run."`
	Stalled     int                `yaml:"stalled" min:"1" doc:"Stop after this many evaluations without improvement."`
	Target      map[string]float64 `yaml:"target" doc:"Stop once a feasible design is at least this good in each objective named."`
	// InitialFailures ends no run that works, so IsSet leaves it out.
	InitialFailures int `yaml:"initial_failures" min:"1" doc:"Take the model for broken once this many points have failed before any has worked; 20 if left out."`
}

// IsSet reports whether there is any limit.
func (s *Stop) IsSet() bool {
	return s.Evaluations > 0 || s.Time > 0 || s.Stalled > 0 || len(s.Target) > 0
}

// file is the layout of a study file.
type file struct {
	Variables     []variable    `yaml:"variables" doc:"The inputs of the model."`
	Derived       []derived     `yaml:"derived" doc:"Values computed from the variables, and sent to the model after them."`
	Rules         []string      `yaml:"rules" phrase:"true" doc:"Conditions on variables and derived values, such as a + b <= 1. A design that breaks one is never evaluated."`
	Outputs       []output      `yaml:"outputs" doc:"Further values from the model, which are kept and which formulas can use."`
	Objectives    []objective   `yaml:"objectives" doc:"The outputs to minimise or maximise."`
	Constraints   []constraint  `yaml:"constraints" doc:"The outputs that must stay within limits."`
	Configuration []string      `yaml:"configuration" doc:"The variables that tell one kind of design from another."`
	Evaluator     plugin.Config `yaml:"evaluator" doc:"How to run the model."`
	Problem       *builtin      `yaml:"problem" doc:"A built-in problem, in place of a model of your own. Variables can then only narrow its own."`
	Algorithm     yaml.Node     `yaml:"algorithm" doc:"The algorithm: its name, or its name and options."`
	Alternatives  yaml.Node     `yaml:"alternatives" doc:"Which local fronts to keep (within, or off), and which near-optimal designs to explore (slack, by)."`
	Stop          Stop          `yaml:"stop" doc:"The limits of the run; the first one reached ends it."`
	Seed          *uint64       `yaml:"seed" doc:"The seed of the random generator; drawn and recorded if left out."`
	Window        int           `yaml:"window" min:"1" doc:"Tell outcomes in order with at most this many outstanding, which makes a run repeatable."`
	Noisy         bool          `yaml:"noisy" doc:"The same point gives different outcomes."`
	Cache         bool          `yaml:"cache" doc:"Answer a repeated point from the store; false means the same as noisy: true."`
	StartFrom     string        `yaml:"start_from" path:"true" doc:"An earlier run, or a CSV of points, to start from."`
}

type builtin struct {
	Name    string    `yaml:"builtin" required:"true" doc:"The name of the problem."`
	Options yaml.Node `yaml:"options" doc:"The options of the problem."`
}

func defaultFile() *file { return &file{Evaluator: plugin.DefaultConfig(), Cache: true} }

// A registry holds what a study can name.
type registry struct {
	algorithms       []catalog.Algorithm
	problems         []catalog.Problem
	defaultAlgorithm string
}

func catalogued() registry {
	return registry{catalog.Algorithms(), catalog.Problems(), catalog.DefaultAlgorithm}
}

// Parse checks a study. It reads no files, and every error is an [*Error].
func Parse(source Source) (*Study, error) { return catalogued().parse(source) }

func (r registry) parse(source Source) (*Study, error) {
	d, err := load(source, r)
	if err != nil {
		return nil, err
	}
	f := defaultFile()
	if err := d.decodeInto(f, d.root, ""); err != nil {
		return nil, err
	}
	s := &Study{
		Source: source, Evaluator: f.Evaluator, Stop: f.Stop, Seed: f.Seed, Window: f.Window,
		Noisy: f.Noisy || !f.Cache, StartFrom: f.StartFrom, document: d,
	}
	if child(d.root, "noisy") != nil && child(d.root, "cache") != nil && f.Noisy == f.Cache {
		err = options.Errorf("cache", "cache: %t contradicts noisy: %t; remove one of them", f.Cache, f.Noisy)
	} else if f.Problem != nil {
		s.keepChanges(f)
		err = s.selectProblem(r, f.Problem)
	} else {
		err = s.declareModel(f)
	}
	if err == nil {
		err = s.selectAlgorithm(r)
	}
	if err != nil {
		return nil, s.Locate(err)
	}
	return s, nil
}

func (s *Study) declareModel(f *file) error {
	hasEvaluator := child(s.document.root, "evaluator") != nil
	if !f.saysOfProblem() && !hasEvaluator {
		return options.Errorf("", "there is nothing to optimise; give a study with variables, objectives "+
			"and an evaluator, or a built-in problem such as zdt1")
	}
	if len(f.Variables) == 0 && f.Evaluator.Protocol == plugin.GRPC {
		s.keepChanges(f)
	} else if err := s.declareProblem(f); err != nil {
		return err
	}
	if s.OnNodesAlone = !namesModel(child(s.document.root, "evaluator")); s.OnNodesAlone {
		return nil
	}
	if s.Manual() {
		return s.checkManual()
	}
	return options.Within("evaluator", s.Evaluator.Validate())
}

// namesModel reports whether an evaluator says more than how long to wait and how often to try.
func namesModel(evaluator *yaml.Node) bool {
	for key := range pairs(evaluator) {
		if !slices.Contains(builtinEvaluatorKeys, key.Value) {
			return true
		}
	}
	return false
}

// NoEvaluator is the error for evaluating here a study that is OnNodesAlone.
func (s *Study) NoEvaluator() error {
	return s.Locate(options.Errorf("evaluator", "the evaluator is missing; add one, such as "+
		"evaluator: {protocol: json, command: [python3, model.py]}, or run with --listen HOST:PORT and no slots, for nodes that bring the model"))
}
