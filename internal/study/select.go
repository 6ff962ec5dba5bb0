package study

import (
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/study/catalog"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/text/human"
)

type factory = algorithms.Factory

// The keys that describe a problem, and those of the evaluator that a built-in problem takes.
var (
	modelKeys            = []string{"variables", "derived", "rules", "outputs", "objectives", "constraints", "configuration"}
	builtinEvaluatorKeys = []string{"timeout", "retries"}
)

// A selection is an entry of the catalog with the options that the study gives it.
type selection[T any] struct {
	entry   catalog.Entry[T]
	options any
}

func (s selection[T]) make() (T, error) { return s.entry.Make(s.options) }

func choose[T any](entries []catalog.Entry[T], role, name string) (selection[T], error) {
	entry, ok := catalog.Find(entries, name)
	if !ok {
		return selection[T]{}, options.Errorf("", "unknown %s %s; %s", role, quote(name), human.Remedy(name, catalog.Names(entries)))
	}
	return selection[T]{entry, entry.Options()}, nil
}

func (s *Study) selectProblem(r registry, problem *builtin) (err error) {
	root := s.document.root
	for key, value := range pairs(child(root, "evaluator")) {
		if !isNull(value) && !slices.Contains(builtinEvaluatorKeys, key.Value) {
			return options.Errorf("evaluator."+key.Value, "a built-in problem takes only timeout and retries here; remove this key")
		}
	}
	if s.problem, err = choose(r.problems, "problem", problem.Name); err != nil {
		return options.Within("problem.builtin", err)
	}
	s.Builtin = problem.Name
	return s.document.decodeInto(s.problem.options, child(child(root, "problem"), "options"), "problem.options")
}

func (s *Study) selectAlgorithm(r registry) (err error) {
	d := s.document
	settings := child(d.root, "algorithm")
	s.AlgorithmName = r.defaultAlgorithm
	if settings != nil && settings.Kind != yaml.MappingNode {
		return d.mismatch(settings, "algorithm", "a name, or keys such as {name: nsga2, population: 100}")
	}
	if err := d.decodeInto(&s.AlgorithmName, child(settings, "name"), "algorithm.name"); err != nil {
		return err
	}
	if s.algorithm, err = choose(r.algorithms, "algorithm", s.AlgorithmName); err != nil {
		return options.Within("algorithm.name", err)
	}
	target := reflect.ValueOf(s.algorithm.options).Elem()
	if err := d.decodeStruct(target, settings, "algorithm", "name"); err != nil {
		return err
	}
	return s.readAlternatives(target)
}

// alternativesField finds the option of an algorithm that the top-level key sets.
func (r registry) alternativesField(algorithm string) (reflect.Value, field, bool) {
	entry, ok := catalog.Find(r.algorithms, algorithm)
	if !ok {
		return reflect.Value{}, field{}, false
	}
	defaults := reflect.ValueOf(entry.Options()).Elem()
	found, ok := findField(defaults.Type(), "alternatives")
	return defaults, found, ok
}

func firstKey(path string) string {
	key, _, _ := strings.Cut(path, ".")
	return key
}
