package formula

import (
	"fmt"
	"slices"

	"github.com/expr-lang/expr/ast"

	"github.com/manyfront/manyfront/internal/text/human"
)

// A compiler adds one formula to a program. A mistake unwinds it by a panic with an [*Error].
type compiler struct {
	*Program
	text []rune
}

func (p *Program) compile(text string, check func(*compiler, term)) (result term, err error) {
	tree, fault := parse(text)
	if fault != nil {
		fault.text = text
		return term{}, fault
	}
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *Error:
			result, err = term{}, cause
		default:
			panic(cause)
		}
	}()
	c := &compiler{p, []rune(text)}
	result = c.term(tree)
	check(c, result)
	return result, nil
}

func (c *compiler) fail(at ast.Node, format string, args ...any) {
	fault := &Error{Message: fmt.Sprintf(format, args...), text: string(c.text)}
	if at != nil {
		fault.Offset = at.Location().From
	}
	panic(fault)
}

func (c *compiler) spend(at ast.Node, size int) {
	if c.size += size; c.size > maxSize {
		c.fail(at, "with their arrays written out, the formulas have more than %s parts; compute some of this in the model", human.Integer(maxSize))
	}
}

func (c *compiler) number(value float64) term { return term{nodes: []Node{c.constant(value)}} }

func (c *compiler) term(node ast.Node) term {
	c.spend(node, 1)
	if name, ok := c.nameOf(node); ok {
		if t, found := c.lookUp(node, name); found {
			return t
		}
		if member, ok := node.(*ast.MemberNode); !ok || !c.isArray(member.Node) {
			c.unknownName(node, name)
		}
	}
	switch n := node.(type) {
	case *ast.IntegerNode:
		return c.number(float64(n.Value))
	case *ast.FloatNode:
		return c.number(n.Value)
	case *ast.BoolNode:
		return c.truth(n.Value)
	case *ast.StringNode:
		return term{texts: []string{n.Value}}
	case *ast.ArrayNode:
		return c.list(n, n.Nodes)
	case *ast.MemberNode:
		return c.element(n)
	case *ast.SliceNode:
		return c.slice(n)
	case *ast.UnaryNode:
		return c.unary(n)
	case *ast.BinaryNode:
		return c.binary(n)
	case *ast.ConditionalNode:
		return c.conditional(n.Cond, c.term(n.Cond), c.term(n.Exp1), c.term(n.Exp2))
	case *ast.CallNode:
		if callee, ok := n.Callee.(*ast.IdentifierNode); ok {
			return c.call(n, callee.Value, n.Arguments)
		}
	}
	c.fail(node, "this has no meaning in a formula; use numbers, names, operators and functions")
	return term{}
}

func (c *compiler) truth(value bool) term {
	operator := opLess
	if value {
		operator = opEqual
	}
	return term{nodes: []Node{c.add(operator, c.constant(0))}, condition: true}
}

func (c *compiler) unary(n *ast.UnaryNode) term {
	operand := c.term(n.Node)
	switch n.Operator {
	case "-":
		return c.arithmetic(n, func(n ...Node) Node { return c.add(opNegate, n[0]) }, operand)
	case "+":
		return c.arithmetic(n, func(n ...Node) Node { return n[0] }, operand)
	}
	if !operand.condition {
		c.fail(n, "%s needs a condition in brackets, as in not (a < b)", n.Operator)
	}
	return c.logic(n, func(n ...Node) Node { return c.add(opNot, n[0]) }, operand)
}

func (c *compiler) binary(n *ast.BinaryNode) term {
	left, right := c.term(n.Left), c.term(n.Right)
	plain := func(operator operator) func(...Node) Node {
		return func(n ...Node) Node { return c.add(operator, n...) }
	}
	switch n.Operator {
	case "+":
		return c.arithmetic(n, plain(opSum), left, right)
	case "-":
		return c.arithmetic(n, func(n ...Node) Node { return c.difference(n[0], n[1]) }, left, right)
	case "*":
		return c.arithmetic(n, plain(opMultiply), left, right)
	case "/":
		return c.arithmetic(n, plain(opDivide), left, right)
	case "%":
		return c.apply(n, functions["mod"], left, right)
	case "^", "**":
		return c.apply(n, functions["pow"], left, right)
	case "and", "&&":
		return c.logic(n, plain(opAll), left, right)
	case "or", "||":
		return c.logic(n, c.any, left, right)
	case "<", "<=", ">", ">=", "==", "!=":
		return c.comparison(n, n.Operator, left, right)
	case "in":
		if left.array || !right.array {
			c.fail(n, `in takes one value and a list, as in grade in ["low", "mid"]`)
		}
		return c.reduce(n, "any", []term{c.comparison(n, "==", left, right)})
	}
	c.fail(n, "a formula has no operator %s; use + - * / %% ^, comparisons, and, or, not and in", n.Operator)
	return term{}
}

func (c *compiler) difference(a, b Node) Node { return c.add(opSum, a, c.add(opNegate, b)) }

func (c *compiler) comparison(at ast.Node, operator string, left, right term) term {
	if left.choice != nil || right.choice != nil {
		kind := left.choice
		if kind == nil {
			kind = right.choice
		}
		if !kind.ordered && operator != "==" && operator != "!=" {
			c.fail(at, "the values of this choice have no order; use == or !=, or give it ordered: true")
		}
		left, right = c.indices(at, left, kind), c.indices(at, right, kind)
	}
	result := c.arithmetic(at, func(n ...Node) Node {
		a, b := n[0], n[1]
		if operator[0] == '>' {
			a, b = b, a
		}
		switch operator {
		case "<", ">":
			return c.add(opLess, c.difference(a, b))
		case "<=", ">=":
			return c.add(opAtMost, c.difference(a, b))
		case "==":
			return c.add(opEqual, c.difference(a, b))
		}
		return c.add(opNot, c.add(opEqual, c.difference(a, b)))
	}, left, right)
	result.condition = true
	return result
}

// indices turns one side of a comparison with a choice into positions among its labels.
func (c *compiler) indices(at ast.Node, t term, kind *choice) term {
	if t.texts == nil && (t.choice == nil || !slices.Equal(t.choice.labels, kind.labels)) {
		c.fail(at, "a choice can only be compared with one of its values in quotes, such as %q, or with a choice of the same values", kind.labels[0])
	}
	result := term{nodes: t.nodes, array: t.array}
	for _, text := range t.texts {
		index := slices.Index(kind.labels, text)
		if index < 0 {
			c.fail(at, "the choice has no value %q; %s", text, human.Remedy(text, kind.labels))
		}
		result.nodes = append(result.nodes, c.constant(float64(index)))
	}
	return result
}

func (c *compiler) conditional(at ast.Node, condition, yes, no term) term {
	c.needCondition(condition, at)
	result := c.arithmetic(at, func(n ...Node) Node { return c.add(opIf, n...) }, condition, yes, no)
	result.condition = yes.condition && no.condition
	return result
}

func (c *compiler) logic(at ast.Node, join func(...Node) Node, operands ...term) term {
	for _, operand := range operands {
		c.needCondition(operand, at)
	}
	result := c.arithmetic(at, join, operands...)
	result.condition = true
	return result
}

// arithmetic joins its operands element by element. A single value goes with every element of an array.
func (c *compiler) arithmetic(at ast.Node, join func(...Node) Node, operands ...term) term {
	result, length := term{}, 1
	for _, operand := range operands {
		if c.needNumbers(operand, at); !operand.array {
			continue
		}
		if result.array && len(operand.nodes) != length {
			c.fail(at, "one array has %d values and the other %d; make them equally long", length, len(operand.nodes))
		}
		result.array, length = true, len(operand.nodes)
	}
	for i := range length {
		nodes := make([]Node, len(operands))
		for j, operand := range operands {
			nodes[j] = operand.nodes[min(i, len(operand.nodes)-1)]
		}
		result.nodes = append(result.nodes, join(nodes...))
		c.spend(at, 1)
	}
	return result
}

func (c *compiler) needNumbers(t term, at ast.Node) {
	switch {
	case t.texts != nil:
		c.fail(at, "%q is text, which can only be compared with a choice; put a name in `backquotes`", t.texts[0])
	case t.choice != nil:
		c.fail(at, "a choice is not a number; compare it, as in if(name == %q, 1, 2), or give the variable the type real and numbers as values", t.choice.labels[0])
	}
}

func (c *compiler) needCondition(t term, at ast.Node) {
	if !t.condition {
		c.fail(at, "this needs a condition, such as a > 0, and has a plain value")
	}
}
