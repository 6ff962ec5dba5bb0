package study

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/manyfront/manyfront/internal/text/human"
)

// An override is one "a.b=value".
type override struct {
	key, typed string
	value      *yaml.Node
	// rewritten says that a path within value has been made absolute.
	rewritten bool
}

func parseOverride(text string) (*override, error) {
	key, value, ok := strings.Cut(text, "=")
	key, value = strings.TrimSpace(key), strings.TrimSpace(value)
	if !ok || slices.Contains(strings.Split(key, "."), "") || strings.Count(key, ".") > maxDepth {
		return nil, &Error{Override: quote(text), Err: errors.New("write a key, = and a value, such as stop.evaluations=500")}
	}
	// A bare value is taken as typed, so that a path may hold "#" or ": ".
	o := &override{key: key, typed: text, value: &yaml.Node{Kind: yaml.ScalarNode, Value: value}}
	if strings.IndexAny(value, `[{"'`) == 0 {
		var fault *Error
		if o.value, fault = parseText(value); fault != nil {
			return nil, &Error{Override: key, Err: fault.Err}
		}
	}
	return o, nil
}

// text writes the override with its paths absolute.
func (o *override) text() (string, error) {
	if !o.rewritten {
		return o.typed, nil
	}
	if o.value.Kind == yaml.ScalarNode && o.value.Style == 0 {
		return o.key + "=" + o.value.Value, nil
	}
	if o.value.Kind != yaml.ScalarNode {
		o.value.Style = yaml.FlowStyle
	}
	value, err := yaml.Marshal(o.value)
	return o.key + "=" + strings.TrimSpace(string(value)), err
}

// bracketIndex lets a key be pasted from a message: variables[2].min.
var bracketIndex = regexp.MustCompile(`\[(\d+)\]`)

func (d *document) override(text string, r registry) error {
	o, err := parseOverride(text)
	if err != nil {
		return err
	}
	d.overrides = append(d.overrides, o)
	value, err := d.expand(o.value, o, 0)
	if err != nil {
		return err
	}
	path := bracketIndex.ReplaceAllString(o.key, ".$1")
	if nameKey, ok := shorthands[path]; ok && value.Kind == yaml.ScalarNode && !isNull(value) {
		path += "." + nameKey
	}
	before := d.algorithmName(r)
	switch problem := child(d.root, "problem"); {
	case path == "algorithm.name" && value.Value != before:
		d.dropFileKeys(child(d.root, "algorithm"))
	case path == "problem.builtin" && child(problem, "builtin") != nil && value.Value != child(problem, "builtin").Value:
		d.dropFileKeys(problem)
	}
	if err := d.set(d.root, path, value, o); err != nil {
		return &Error{Override: o.key, Err: err}
	}
	if after := d.algorithmName(r); after != before {
		// The file's alternatives were meant for the file's algorithm.
		if _, _, takes := r.alternativesField(after); !takes {
			keepPairs(d.root, func(key, value *yaml.Node) bool { return key.Value != "alternatives" || d.dropFileKeys(value) })
		}
	}
	return nil
}

func (d *document) algorithmName(r registry) string {
	if name := child(child(d.root, "algorithm"), "name"); name != nil {
		return name.Value
	}
	return r.defaultAlgorithm
}

// dropFileKeys removes what the file gave below node, and reports whether
// anything from an override is left.
func (d *document) dropFileKeys(node *yaml.Node) bool {
	if node == nil || node.Kind != yaml.MappingNode {
		return d.origins[node] != nil
	}
	keepPairs(node, func(_, value *yaml.Node) bool { return d.dropFileKeys(value) })
	return len(node.Content) > 0
}

// set puts value at the path below node, making the keys that are missing.
func (d *document) set(node *yaml.Node, path string, value *yaml.Node, o *override) error {
	made := func(node *yaml.Node) *yaml.Node {
		d.origins[node] = &origin{override: o}
		return node
	}
	index, rest := step(node, path)
	if index < 0 {
		var name string
		name, rest, _ = strings.Cut(path, ".")
		if node.Kind == yaml.MappingNode {
			node.Content = append(node.Content, made(&yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: name}))
		} else if name != strconv.Itoa(len(node.Content)) {
			return noElement(node, name)
		}
		index = len(node.Content)
		node.Content = append(node.Content, &yaml.Node{Kind: yaml.ScalarNode})
	}
	if rest == "" {
		node.Content[index] = value
		return nil
	}
	if node.Content[index].Kind == yaml.ScalarNode {
		kind := yaml.MappingNode
		if firstKey(rest) == "0" {
			kind = yaml.SequenceNode
		}
		node.Content[index] = made(&yaml.Node{Kind: kind})
	}
	return d.set(node.Content[index], rest, value, o)
}

func noElement(list *yaml.Node, wrong string) error {
	var names []string
	for _, item := range list.Content {
		if name := child(item, "name"); name != nil {
			names = append(names, name.Value)
		}
	}
	if _, err := strconv.Atoi(wrong); err == nil || len(names) == 0 {
		return fmt.Errorf("the list has no element %s; it has %d, counted from 0", quote(wrong), len(list.Content))
	}
	return fmt.Errorf("the list has no element named %s; %s", quote(wrong), human.Remedy(wrong, names))
}
