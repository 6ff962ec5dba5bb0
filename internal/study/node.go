package study

import (
	"iter"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// pairs yields the keys and values of a mapping, and nothing for any other node or nil.
func pairs(node *yaml.Node) iter.Seq2[*yaml.Node, *yaml.Node] {
	return func(yield func(key, value *yaml.Node) bool) {
		if node == nil || node.Kind != yaml.MappingNode {
			return
		}
		for i := 0; i+1 < len(node.Content); i += 2 {
			if !yield(node.Content[i], node.Content[i+1]) {
				return
			}
		}
	}
}

// child returns the value of a key. A key without a value counts as absent.
func child(node *yaml.Node, name string) *yaml.Node {
	for key, value := range pairs(node) {
		if key.Value == name && !isNull(value) {
			return value
		}
	}
	return nil
}

// keepPairs removes the keys of a mapping that keep refuses.
func keepPairs(node *yaml.Node, keep func(key, value *yaml.Node) bool) {
	var kept []*yaml.Node
	for key, value := range pairs(node) {
		if keep(key, value) {
			kept = append(kept, key, value)
		}
	}
	node.Content = kept
}

func isNull(node *yaml.Node) bool {
	return node.Kind == yaml.ScalarNode && node.ShortTag() == "!!null"
}

// step finds the place in node.Content that a dotted path starts with, or -1.
// An element of a list goes by its name or its index. Names may hold dots, so
// the longest match wins.
func step(node *yaml.Node, path string) (index int, rest string) {
	index = -1
	consider := func(at int, name string) {
		after, ok := strings.CutPrefix(path, name)
		if !ok && strings.Contains(name, "[") { // an override has had its brackets turned into dots
			after, ok = strings.CutPrefix(path, bracketIndex.ReplaceAllString(name, ".$1"))
		}
		if !ok || after != "" && after[0] != '.' {
			return
		}
		if after = strings.TrimPrefix(after, "."); index < 0 || len(after) < len(rest) {
			index, rest = at, after
		}
	}
	for i, item := range node.Content {
		if node.Kind == yaml.SequenceNode {
			consider(i, strconv.Itoa(i))
		} else if i%2 == 0 {
			consider(i+1, item.Value)
		}
	}
	if index < 0 && node.Kind == yaml.SequenceNode {
		for i, item := range node.Content {
			if name := child(item, "name"); name != nil {
				consider(i, name.Value)
			}
		}
	}
	return index, rest
}
