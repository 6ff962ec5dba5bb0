// Package formula reads and computes the formulas of a study.
//
// The parser is expr-lang/expr's. Its syntax tree is compiled into a list of
// operations on numbers, with arrays unrolled. There are no loops and no calls
// out, so a formula's time is bounded by its size, and it can be differentiated.
package formula

import (
	"fmt"
	"math"
	"slices"
)

// maxSize bounds the operations and operands of all the formulas of a program.
const maxSize = 1_000_000

// A Node is one value of a [Program]. Its operands are earlier nodes.
type Node int32

type operator uint8

const (
	opConstant operator = iota
	opInput
	opSum
	opNegate
	opMultiply
	opDivide
	opMin
	opMax
	opCall
	opIf
	// The rest give conditions. A comparison has one operand, which it compares with zero.
	opLess
	opAtMost
	opEqual
	opNot
	opAll
)

type operation struct {
	operator operator
	operands []Node
	constant cell
	function *function
	// curved says that the value is not linear in the inputs.
	curved bool
}

// A Program holds formulas, and the names that they can use.
type Program struct {
	operations []operation
	size       int
	names      map[string]term
	mentioned  map[string]bool
	// withheld gives the reason that a known name cannot be used yet.
	withheld map[string]string
	// booleans gives the input behind the condition that a boolean stands for.
	booleans map[Node]Node
}

// A term is what a name or a part of a formula stands for: one value, or an array of them.
type term struct {
	nodes     []Node
	array     bool
	condition bool
	// choice is set for the value of a choice, which is the index of a label.
	choice *choice
	// texts is set, in place of nodes, for text in quotes.
	texts []string
}

type choice struct {
	labels  []string
	ordered bool
}

// NewProgram returns a program that knows no names.
func NewProgram() *Program {
	return &Program{names: map[string]term{}, mentioned: map[string]bool{}, withheld: map[string]string{}, booleans: map[Node]Node{}}
}

// Number declares an input. Inputs named a[0], a[1] and so on are also the array a.
func (p *Program) Number(name string) Node { return p.input(name, term{}) }

// Boolean declares an input that is 0 or 1.
func (p *Program) Boolean(name string) Node {
	input := p.Number(name)
	isSet := p.add(opAtMost, p.add(opSum, p.constant(1), p.add(opNegate, input)))
	p.names[name], p.booleans[isSet] = term{nodes: []Node{isSet}, condition: true}, input
	return input
}

// Choice declares an input that is the index of a label.
func (p *Program) Choice(name string, labels []string, ordered bool) Node {
	return p.input(name, term{choice: &choice{labels, ordered}})
}

func (p *Program) input(name string, t term) Node {
	t.nodes = []Node{p.add(opInput)}
	p.names[name] = t
	return t.nodes[0]
}

// Withhold makes the use of a name an error with that reason, until the name is declared.
func (p *Program) Withhold(name, reason string) { p.withheld[name] = reason }

// Mentions reports whether a formula or a condition has named the value, or its array.
func (p *Program) Mentions(name string) bool { return p.mentioned[name] }

// Define compiles a formula of one value, which later formulas can use by name. Every error is an [*Error].
func (p *Program) Define(name, text string) (Node, error) {
	t, err := p.compile(text, func(c *compiler, t term) {
		if c.needNumbers(t, nil); t.array {
			c.fail(nil, "the formula gives %d values; make them one with sum, min, max or mean", len(t.nodes))
		}
	})
	if err != nil {
		return 0, err
	}
	p.names[name] = t
	return t.nodes[0], nil
}

// Conditions compiles a formula that is true or false, into conditions that must all hold. Every error is an [*Error].
func (p *Program) Conditions(text string) ([]Node, error) {
	t, err := p.compile(text, func(c *compiler, t term) {
		if !t.condition {
			c.fail(nil, "a rule must be true or false; compare two values with <=, >= or ==")
		}
	})
	var conditions []Node
	seen := map[Node]bool{}
	for open := slices.Clone(t.nodes); len(open) > 0; open = open[1:] {
		if node := open[0]; seen[node] {
			continue
		} else if o := &p.operations[node]; o.operator == opAll {
			open = append(open, o.operands...)
		} else {
			conditions = append(conditions, node)
		}
		seen[open[0]] = true
	}
	return conditions, err
}

func (p *Program) constant(value float64) Node {
	return p.push(operation{operator: opConstant, constant: cell{value: value, terms: math.Abs(value)}})
}

func (p *Program) add(operator operator, operands ...Node) Node {
	return p.push(operation{operator: operator, operands: operands})
}

func (p *Program) isConstant(node Node) bool { return p.operations[node].operator == opConstant }

// push appends an operation, or its value if that is a number already known.
func (p *Program) push(o operation) Node {
	p.size += 1 + len(o.operands)
	varying := 0
	for i, operand := range o.operands {
		if input, ok := p.booleans[operand]; ok && o.operator < opIf {
			operand, o.operands[i] = input, input // so that a sum of booleans is linear
		}
		if !p.isConstant(operand) {
			varying++
		}
		o.curved = o.curved || p.operations[operand].curved
	}
	if varying == 0 && len(o.operands) > 0 && o.operator < opLess {
		if folded := p.fold(o); isFinite(folded.value) {
			o = operation{operator: opConstant, constant: folded}
		}
	}
	switch o.operator {
	case opConstant, opInput, opSum, opNegate:
	case opMultiply:
		o.curved = o.curved || varying > 1
	case opDivide:
		o.curved = o.curved || !p.isConstant(o.operands[1])
	default:
		o.curved = true
	}
	p.operations = append(p.operations, o)
	return Node(len(p.operations) - 1)
}

func (p *Program) fold(o operation) cell {
	cells, operands := make([]cell, len(o.operands)), make([]Node, len(o.operands))
	for i, operand := range o.operands {
		cells[i], operands[i] = p.operations[operand].constant, Node(i)
	}
	o.operands = operands
	return o.compute(cells)
}

// A Plan lists, in order, the operations that some nodes need.
type Plan struct {
	// Inputs lists the inputs that they depend on.
	Inputs []Node
	steps  []Node
}

// Size returns the number of operations.
func (p *Plan) Size() int { return len(p.steps) + len(p.Inputs) }

// Plan returns what it takes to compute the nodes.
func (p *Program) Plan(nodes ...Node) Plan {
	var plan Plan
	seen := map[Node]bool{}
	for open := slices.Clone(nodes); len(open) > 0; open = open[1:] {
		node := open[0]
		if seen[node] {
			continue
		}
		seen[node] = true
		switch o := &p.operations[node]; o.operator {
		case opConstant:
		case opInput:
			plan.Inputs = append(plan.Inputs, node)
		default:
			plan.steps, open = append(plan.steps, node), append(open, o.operands...)
		}
	}
	slices.Sort(plan.Inputs)
	slices.Sort(plan.steps)
	return plan
}

// An Error is a mistake in a formula.
type Error struct {
	// Offset counts the characters before the mistake.
	Offset  int
	Message string
	text    string
}

func (e *Error) Error() string {
	const before, after = 30, 50
	runes := []rune(e.text)
	from, to := max(0, min(e.Offset, len(runes))-before), min(len(runes), e.Offset+after)
	shown := string(runes[from:to])
	if from > 0 {
		shown = "…" + shown
	}
	if to < len(runes) {
		shown += "…"
	}
	return fmt.Sprintf("at character %d of %q: %s", e.Offset+1, shown, e.Message)
}
