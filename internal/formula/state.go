package formula

import (
	"fmt"
	"math"
)

// Rounding is the share of their terms by which two values may differ and
// still be equal, so that 0.1 + 0.2 <= 0.3 holds.
const Rounding = 1e-13

type cell struct {
	// value is NaN where there is none, and 0 or 1 for a condition.
	value float64
	// terms is the size of what was added up to give the value, which bounds its rounding error.
	terms float64
	// margin is how far a condition is from changing.
	margin float64
}

// A State holds the values of a program's nodes. It serves one goroutine.
type State struct {
	program *Program
	cells   []cell
	// adjoints is all zero between calls of Gradient.
	adjoints []float64
	// visits holds the number of the last call of Demands to reach each node.
	visits []int
	visit  int
}

// NewState returns a state for a program that is complete.
func (p *Program) NewState() *State {
	s := &State{program: p, cells: make([]cell, len(p.operations))}
	for i := range p.operations {
		s.cells[i] = p.operations[i].constant
	}
	return s
}

// Set gives an input its value.
func (s *State) Set(input Node, value float64) {
	s.cells[input] = cell{value: value, terms: math.Abs(value)}
}

// Run computes the nodes of a plan from the inputs.
func (s *State) Run(plan *Plan) {
	for _, node := range plan.steps {
		s.cells[node] = s.program.operations[node].compute(s.cells)
	}
}

// Value returns a node's value: NaN if it has none, and 0 or 1 for a condition.
func (s *State) Value(node Node) float64 { return s.cells[node].value }

// Holds reports whether a condition is true.
func (s *State) Holds(condition Node) bool { return s.cells[condition].value == 1 }

func (o *operation) compute(cells []cell) cell {
	first := cells[o.operands[0]]
	c := cell{value: first.value, terms: first.terms}
	switch o.operator {
	case opSum:
		for _, operand := range o.operands[1:] {
			c.value += cells[operand].value
			c.terms += cells[operand].terms
		}
	case opNegate:
		c.value = 0 - c.value
	case opMultiply:
		second := &cells[o.operands[1]]
		c.value, c.terms = first.value*second.value, max(first.terms*math.Abs(second.value), second.terms*math.Abs(first.value))
	case opDivide:
		divisor := cells[o.operands[1]].value
		c.value, c.terms = c.value/divisor, c.terms/math.Abs(divisor)
	case opMin, opMax, opIf:
		c = cells[o.chosen(cells)]
	case opCall:
		last := cells[o.operands[len(o.operands)-1]].value
		if c.value = o.function.compute(first.value, last); math.IsNaN(first.value + last) {
			c.value = math.NaN()
		}
		if !o.function.exact {
			c.terms = math.Abs(c.value)
		}
	case opLess, opAtMost, opEqual:
		return compare(o.operator, first)
	case opNot:
		return cell{value: 1 - first.value, margin: first.margin}
	case opAll:
		return conjunction(o.operands, cells)
	}
	if !isFinite(c.value) {
		c.value = math.NaN()
	}
	return c
}

// chosen returns the operand whose value a min, a max or an if takes.
func (o *operation) chosen(cells []cell) Node {
	best := o.operands[0]
	if o.operator == opIf {
		switch cells[best].value {
		case 1:
			return o.operands[1]
		case 0:
			return o.operands[2]
		}
		return best
	}
	for _, operand := range o.operands[1:] {
		value, known := cells[operand].value, cells[best].value
		if math.IsNaN(value) || o.operator == opMin && value < known || o.operator == opMax && value > known {
			best = operand
		}
	}
	return best
}

func compare(operator operator, difference cell) cell {
	c := cell{margin: math.Abs(difference.value)}
	switch equal := c.margin <= Rounding*min(difference.terms, math.MaxFloat64); {
	case math.IsNaN(difference.value):
		c.value = math.NaN()
	case equal && operator != opLess, !equal && operator != opEqual && difference.value < 0:
		c.value = 1
	}
	return c
}

// conjunction is false if any operand is, even beside one that has no value. So "b != 0 and a / b > 1" is safe.
func conjunction(operands []Node, cells []cell) cell {
	all, broken := cell{value: 1, margin: math.Inf(1)}, cell{value: 1}
	for _, operand := range operands {
		if c := &cells[operand]; c.value == 0 {
			broken.value, broken.margin = 0, broken.margin+c.margin
		} else {
			all.value, all.margin = all.value*c.value, min(all.margin, c.margin)
		}
	}
	if broken.value == 0 {
		return broken
	}
	return all
}

// Explain says why a node has no value. It returns "" if the cause is an input that has none.
func (s *State) Explain(node Node) string {
	o := &s.program.operations[node]
	if o.operator == opIf {
		return s.Explain(o.chosen(s.cells))
	}
	for _, operand := range o.operands {
		if math.IsNaN(s.Value(operand)) {
			return s.Explain(operand)
		}
	}
	switch {
	case o.operator == opInput:
		return ""
	case o.operator == opDivide && s.Value(o.operands[1]) == 0:
		return "division by zero"
	case o.operator == opCall && len(o.operands) == 1:
		return fmt.Sprintf("%s(%g) is not a finite number", o.function.name, s.Value(o.operands[0]))
	case o.operator == opCall:
		return fmt.Sprintf("%s(%g, %g) is not a finite number", o.function.name, s.Value(o.operands[0]), s.Value(o.operands[1]))
	}
	return "a value is too large"
}

func isFinite(value float64) bool { return math.Abs(value) <= math.MaxFloat64 }
