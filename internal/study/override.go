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
	d.makeRoom(path, o)
	d.keepOff(path, o)
	if err := d.set(d.root, path, value, o); err != nil {
		return &Error{Override: o.key, Err: err}
	}
	if after := d.algorithmName(r); after != before {
		if _, _, takes := r.alternativesField(after); !takes {
			d.dropAlgorithmsAlternatives()
		}
	}
	return nil
}

// makeRoom adds the entry that an override names, where the name is not the
// file's to declare: a target, or a part of a built-in problem.
func (d *document) makeRoom(path string, o *override) {
	text := func(value string) *yaml.Node {
		return d.made(&yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: value}, o)
	}
	container := func(parent *yaml.Node, key string, kind yaml.Kind) *yaml.Node {
		if child(parent, key) == nil {
			_ = d.set(parent, key, d.made(&yaml.Node{Kind: kind}, o), o) // a mapping takes any key
		}
		return child(parent, key)
	}
	if name, ok := strings.CutPrefix(o.key, "stop.target."); ok {
		if stop := container(d.root, "stop", yaml.MappingNode); stop.Kind == yaml.MappingNode {
			if target := container(stop, "target", yaml.MappingNode); target.Kind == yaml.MappingNode && child(target, name) == nil {
				keepPairs(target, func(key, _ *yaml.Node) bool { return key.Value != name })
				target.Content = append(target.Content, text(name), &yaml.Node{Kind: yaml.ScalarNode})
			}
		}
		return
	}
	key, rest, _ := strings.Cut(o.key, ".")
	last := strings.LastIndexByte(rest, '.')
	if child(d.root, "problem") == nil || last < 0 || !slices.Contains([]string{"variables", "objectives", "constraints"}, key) {
		return
	}
	if _, err := strconv.Atoi(firstKey(rest)); err == nil {
		return
	}
	list := container(d.root, key, yaml.SequenceNode)
	if index, _ := step(list, strings.TrimPrefix(path, key+".")); index < 0 && list.Kind == yaml.SequenceNode {
		list.Content = append(list.Content, d.made(&yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{text("name"), text(rest[:last])}}, o))
	}
}

// made marks a node as one that an override brought about.
func (d *document) made(node *yaml.Node, o *override) *yaml.Node {
	d.origins[node] = &origin{override: o}
	return node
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
	index, rest := step(node, path)
	if index < 0 {
		var name string
		name, rest, _ = strings.Cut(path, ".")
		if node.Kind == yaml.MappingNode {
			node.Content = append(node.Content, d.made(&yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: name}, o))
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
		node.Content[index] = d.made(&yaml.Node{Kind: kind}, o)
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
