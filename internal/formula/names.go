package formula

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/ast"

	"github.com/manyfront/manyfront/internal/text/human"
)

// A name has at most 200 bytes, so a longer chain of dots and brackets is none.
const maxNameParts = 100

// nameOf returns the name that a node spells: a word, anything in backquotes,
// or those followed by dots and brackets, as in wing.x[0].
func (c *compiler) nameOf(node ast.Node) (string, bool) {
	suffix := ""
	for range maxNameParts {
		switch n := node.(type) {
		case *ast.IdentifierNode:
			return n.Value + suffix, true
		case *ast.StringNode:
			from := n.Location().From
			return n.Value + suffix, from < len(c.text) && c.text[from] == '`'
		case *ast.MemberNode:
			switch property := n.Property.(type) {
			case *ast.StringNode:
				suffix = "." + property.Value + suffix
			case *ast.IntegerNode:
				suffix = "[" + strconv.Itoa(property.Value) + "]" + suffix
			default:
				return "", false
			}
			node = n.Node
		default:
			return "", false
		}
	}
	return "", false
}

func (c *compiler) lookUp(at ast.Node, name string) (term, bool) {
	c.mentioned[name] = true
	if t, ok := c.names[name]; ok {
		return t, true
	}
	var elements []term
	for {
		indexed := name + "[" + strconv.Itoa(len(elements)) + "]"
		element, ok := c.names[indexed]
		if !ok {
			break
		}
		c.mentioned[indexed] = true
		elements = append(elements, element)
	}
	if elements != nil {
		return c.join(at, elements), true
	}
	if reason, ok := c.withheld[name]; ok {
		c.fail(start(at), "%q %s", name, reason)
	}
	if name == "pi" {
		return c.number(math.Pi), true
	}
	return term{}, false
}

func (c *compiler) isArray(node ast.Node) bool {
	name, _ := c.nameOf(node)
	_, ok := c.names[name+"[0]"]
	return ok
}

func (c *compiler) unknownName(at ast.Node, name string) {
	known, odd := map[string]bool{}, ""
	for _, candidate := range slices.Sorted(maps.Keys(c.names)) {
		if i := strings.LastIndexByte(candidate, '['); i > 0 && !strings.HasSuffix(name, "]") {
			candidate = candidate[:i]
		}
		known[candidate] = true
		if strings.ContainsAny(candidate, " -+*/") && strings.Contains(string(c.text), candidate) {
			odd = candidate
		}
	}
	if odd != "" && strings.Contains(odd, name) {
		c.fail(start(at), "unknown name %q; write `%s` in backquotes", name, odd)
	}
	c.fail(start(at), "unknown name %q; %s", name, human.Remedy(name, slices.Sorted(maps.Keys(known))))
}

// start returns the first part of a name.
func start(node ast.Node) ast.Node {
	for {
		member, ok := node.(*ast.MemberNode)
		if !ok {
			return node
		}
		node = member.Node
	}
}

func (c *compiler) list(at ast.Node, nodes []ast.Node) term {
	if len(nodes) == 0 {
		c.fail(at, "the list is empty; give it values")
	}
	var elements []term
	for _, node := range nodes {
		elements = append(elements, c.term(node))
	}
	return c.join(at, elements)
}

// join makes one array of values and arrays.
func (c *compiler) join(at ast.Node, elements []term) term {
	first := elements[0]
	result := term{array: true, condition: true, choice: first.choice}
	for _, t := range elements {
		if (t.texts == nil) != (first.texts == nil) || (t.choice == nil) != (first.choice == nil) ||
			t.choice != nil && !slices.Equal(t.choice.labels, first.choice.labels) {
			c.fail(at, "the values of an array must be of one kind: numbers, texts, or choices of the same values")
		}
		c.spend(at, len(t.nodes)+len(t.texts))
		result.nodes, result.texts = append(result.nodes, t.nodes...), append(result.texts, t.texts...)
		result.condition = result.condition && t.condition
	}
	return result
}

func (c *compiler) array(node ast.Node) term {
	t := c.term(node)
	if !t.array || t.texts != nil {
		c.fail(start(node), "this is not an array of values, so it takes no brackets or dot after it")
	}
	return t
}

func (c *compiler) element(n *ast.MemberNode) term {
	t := c.array(n.Node)
	i := c.index(n.Property, len(t.nodes), len(t.nodes)-1)
	t.nodes, t.array = t.nodes[i:i+1], false
	return t
}

func (c *compiler) slice(n *ast.SliceNode) term {
	t := c.array(n.Node)
	from, to := 0, len(t.nodes)
	if n.From != nil {
		from = c.index(n.From, len(t.nodes), len(t.nodes))
	}
	if n.To != nil {
		to = c.index(n.To, len(t.nodes), len(t.nodes))
	}
	if from >= to {
		c.fail(n, "this part of the array is empty; [2:5] means the elements 2, 3 and 4")
	}
	t.nodes = t.nodes[from:to]
	return t
}

// index reads a place in an array. One below zero counts from the end.
func (c *compiler) index(node ast.Node, length, most int) int {
	t := c.term(node)
	if t.array || t.texts != nil || !c.isConstant(t.nodes[0]) {
		c.fail(node, "an index must be a fixed whole number; to choose by a variable, use if")
	}
	index := c.operations[t.nodes[0]].constant.value
	if index != math.Trunc(index) || index < -float64(length) || index > float64(most) {
		c.fail(node, "there is no element %g; the array has the elements 0 to %d", index, length-1)
	}
	if index < 0 {
		return length + int(index)
	}
	return int(index)
}
