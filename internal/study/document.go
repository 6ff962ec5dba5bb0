package study

import (
	"fmt"
	"strings"

	"go.yaml.in/yaml/v3"
)

// The limits on a study. The last two apply after aliases are expanded.
const (
	maxBytes  = 2 << 20
	maxDepth  = 32
	maxValues = 300_000
)

var errTooDeep = fmt.Errorf("the study is nested too deeply: the limit is %d levels; flatten it", maxDepth)

// A document is a study as a tree without aliases or merge keys, in which every
// node knows where it came from.
type document struct {
	name, dir, text string
	root            *yaml.Node
	overrides       []*override
	// origins holds the nodes that overrides gave. The others have their line in the file.
	origins map[*yaml.Node]*origin
	files   []namedFile
	values  int
}

type origin struct {
	override *override
	// node is the original within the override's value, or nil for a key on the way to it.
	node *yaml.Node
}

// A namedFile is a value that was decoded as a path.
type namedFile struct {
	key  string
	node *yaml.Node
}

// shorthands gives the key that a bare name stands for.
var shorthands = map[string]string{"algorithm": "name", "problem": "builtin"}

func load(source Source, r registry) (*document, error) {
	d := &document{name: displayName(source), dir: source.Dir, text: source.Text, origins: map[*yaml.Node]*origin{}}
	tree, fault := parseText(source.Text)
	if fault != nil {
		fault.File = d.name
		return nil, fault
	}
	if isNull(tree) {
		tree = &yaml.Node{Kind: yaml.MappingNode}
	}
	if tree.Kind != yaml.MappingNode {
		return nil, d.mismatch(tree, "", "a study: keys such as variables, objectives and evaluator")
	}
	var err error
	if d.root, err = d.expand(tree, nil, 0); err != nil {
		return nil, err
	}
	// Editors read $schema, and x- keys give anchors a place.
	keepPairs(d.root, func(key, _ *yaml.Node) bool { return key.Value != "$schema" && !strings.HasPrefix(key.Value, "x-") })
	for key, nameKey := range shorthands {
		if node := child(d.root, key); node != nil && node.Kind == yaml.ScalarNode {
			name, label := *node, *node
			label.Value = nameKey
			*node = yaml.Node{Kind: yaml.MappingNode, Line: name.Line, Column: name.Column, Content: []*yaml.Node{&label, &name}}
		}
	}
	d.listRule()
	for _, text := range source.Overrides {
		if err := d.override(text, r); err != nil {
			return nil, err
		}
		d.listRule()
	}
	return d, nil
}

// listRule makes a list of a single rule, so that errors and overrides can name it as rules.0.
func (d *document) listRule() {
	if node := child(d.root, "rules"); node != nil && node.Kind == yaml.ScalarNode {
		rule := *node
		*node = yaml.Node{Kind: yaml.SequenceNode, Line: rule.Line, Column: rule.Column, Content: []*yaml.Node{&rule}}
		if origin := d.origins[node]; origin != nil {
			d.origins[&rule] = origin
		}
	}
}

// expand copies a tree, replacing aliases and merge keys by what they stand for.
func (d *document) expand(node *yaml.Node, from *override, depth int) (*yaml.Node, error) {
	for node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	expanded := &yaml.Node{Kind: node.Kind, Style: node.Style, Tag: node.Tag, Value: node.Value, Line: node.Line, Column: node.Column}
	if from != nil {
		d.origins[expanded] = &origin{from, node}
	}
	if d.values++; d.values > maxValues {
		return nil, d.errorf(expanded, "", "the study is too large: the limit is %d keys and values, "+
			"with aliases expanded; shorten it", maxValues)
	}
	if depth > maxDepth {
		return nil, d.errorAt(expanded, "", errTooDeep)
	}
	if node.Style&yaml.TaggedStyle != 0 && !strings.HasPrefix(node.Tag, "!!") {
		return nil, d.errorf(expanded, "", "the tag %s has no meaning here; remove it, or quote the text", quote(node.Tag))
	}
	for _, item := range node.Content {
		item, err := d.expand(item, from, depth+1)
		if err != nil {
			return nil, err
		}
		expanded.Content = append(expanded.Content, item)
	}
	if node.Kind == yaml.MappingNode {
		return expanded, d.merge(expanded)
	}
	return expanded, nil
}

// merge refuses duplicate keys, and fills in those that a merge key brings.
func (d *document) merge(mapping *yaml.Node) error {
	seen := map[string]*yaml.Node{}
	var sources []*yaml.Node
	for key, value := range pairs(mapping) {
		switch first := seen[key.Value]; {
		case key.Kind != yaml.ScalarNode:
			return d.mismatch(key, "", "a plain key, or put quotes around text that holds braces")
		case first != nil:
			return d.errorf(key, "", "duplicate key %s, first given on line %d; remove one", quote(key.Value), first.Line)
		case key.Tag == "!!merge" && value.Kind == yaml.SequenceNode:
			sources = append(sources, value.Content...)
		case key.Tag == "!!merge":
			sources = append(sources, value)
		default:
			seen[key.Value] = key
		}
	}
	keepPairs(mapping, func(key, _ *yaml.Node) bool { return key.Tag != "!!merge" })
	for _, source := range sources {
		if source.Kind != yaml.MappingNode {
			return d.mismatch(source, "<<", "keys to merge, such as *defaults")
		}
		for key, value := range pairs(source) {
			if seen[key.Value] == nil {
				seen[key.Value] = key
				mapping.Content = append(mapping.Content, key, value)
			}
		}
	}
	return nil
}
