package study

import (
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/manyfront/manyfront/internal/moo/nearoptimal"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/problems"
)

// Under the key alternatives, slack and by serve any algorithm. The rest is an option of the algorithm.

var goalType = reflect.TypeFor[nearoptimal.Goal]()

func isGoalKey(key string) bool {
	_, found := findField(goalType, key)
	return found
}

// readAlternatives sets the goal, and the option in target, which holds those of the algorithm.
func (s *Study) readAlternatives(target reflect.Value) error {
	d := s.document
	node := child(d.root, "alternatives")
	if node == nil {
		return nil
	}
	field, takes := findField(target.Type(), "alternatives")
	if node.Kind == yaml.MappingNode {
		if err := d.decodeStruct(reflect.ValueOf(&s.Goal).Elem(), node, "alternatives", "within"); err != nil {
			return err
		}
		within := child(node, "within")
		if within == nil {
			return nil
		}
		rest := *node
		rest.Content = slices.Clone(node.Content)
		keepPairs(&rest, func(key, _ *yaml.Node) bool { return !isGoalKey(key.Value) })
		if node = &rest; isOff(within) {
			node = within
		}
	}
	if !takes {
		return options.Errorf("alternatives", "only the algorithm auto takes this key, apart from its slack and by, and the study uses %s; "+
			"remove it or use auto", s.AlgorithmName)
	}
	if child(child(d.root, "algorithm"), "alternatives") != nil {
		return options.Errorf("algorithm.alternatives", "this is also set at the top level; remove one of the two")
	}
	return d.decode(target.FieldByIndex(field.index), node, "alternatives", field.tags)
}

func isOff(node *yaml.Node) bool {
	var on bool
	return node.Kind == yaml.ScalarNode && setBool(reflect.ValueOf(&on).Elem(), node.Value) == nil && !on
}

// keepOff rewrites "alternatives: off" as {within: off}, so that an override can add slack and leave it off.
func (d *document) keepOff(path string, o *override) {
	node := child(d.root, "alternatives")
	if below, found := strings.CutPrefix(path, "alternatives."); found && node != nil && isGoalKey(firstKey(below)) && isOff(node) {
		within := d.made(&yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: "within"}, o)
		_ = d.set(d.root, "alternatives", d.made(&yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{within, node}}, o), o) // the key is there
	}
}

// dropAlgorithmsAlternatives removes what the file meant for an algorithm that an override has replaced.
func (d *document) dropAlgorithmsAlternatives() {
	keepPairs(d.root, func(key, value *yaml.Node) bool {
		if key.Value != "alternatives" {
			return true
		} else if value.Kind != yaml.MappingNode {
			return d.dropFileKeys(value)
		}
		keepPairs(value, func(key, value *yaml.Node) bool { return isGoalKey(key.Value) || d.dropFileKeys(value) })
		return len(value.Content) > 0
	})
}

// withGoalKeys adds slack and by to the schema of an algorithm's option, which is nil if it has none.
func withGoalKeys(option object) object {
	goal := schemaOf(reflect.Zero(goalType), tags{})
	if option == nil {
		return goal
	}
	for key, schema := range propertiesOf(goal) {
		propertiesOf(option)[key] = schema
	}
	within := propertiesOf(option)["within"].(object)
	within["anyOf"] = []object{{"type": within["type"]}, {"enum": []any{"off", false}}}
	delete(within, "type")
	return option
}

// CheckGoal refuses a slack or by that names what the problem lacks.
func (s *Study) CheckGoal(spec *problems.Spec) error { return s.Locate(s.Goal.Check(spec)) }

// DiffersOnlyInGoal reports whether two studies search alike, but for their slack and by.
func (s *Study) DiffersOnlyInGoal(other *Study) bool {
	return !reflect.DeepEqual(s.Goal, other.Goal) && s.AlgorithmName == other.AlgorithmName &&
		reflect.DeepEqual(s.algorithm.options, other.algorithm.options)
}
