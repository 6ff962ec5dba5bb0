package formula

import (
	"math"
	"slices"
)

// A Demand asks that Sign times the value of Node be at most zero.
type Demand struct {
	Node Node
	Sign float64
	// Equal asks for zero itself, and Strict for less.
	Equal, Strict bool
	// Linear says that the value is linear in the inputs, and that the condition cannot be met in any other way.
	Linear bool
}

// Margin returns how far a condition is from changing, in the units of what it compares.
func (s *State) Margin(condition Node) float64 { return s.cells[condition].margin }

// Terms returns the size of what was added up to give a node's value. See [Rounding].
func (s *State) Terms(node Node) float64 { return s.cells[node].terms }

// Demands appends comparisons that together make a condition hold. Of several
// ways it takes one that is met, or else the nearest, or else the one that pick
// chooses from so many, unless that answers below zero.
func (s *State) Demands(demands []Demand, condition Node, pick func(ways int) int) []Demand {
	if s.visits == nil {
		s.visits = make([]int, len(s.cells))
	}
	s.visit++
	var collect func(node Node, want, only bool)
	collect = func(node Node, want, only bool) {
		if s.visits[node] == s.visit {
			return
		}
		s.visits[node] = s.visit
		switch o := &s.program.operations[node]; o.operator {
		case opNot:
			collect(o.operands[0], !want, only)
		case opIf:
			collect(o.chosen(s.cells), want, false)
		case opAll:
			if !want {
				collect(s.wayOut(o.operands, pick), false, false)
				return
			}
			for _, operand := range o.operands {
				collect(operand, true, only)
			}
		case opLess, opAtMost, opEqual:
			d := Demand{Node: o.operands[0], Sign: 1, Linear: only && !s.program.operations[o.operands[0]].curved}
			switch {
			case want:
				d.Equal, d.Strict = o.operator == opEqual, o.operator == opLess
			case o.operator == opEqual:
				d.Strict, d.Linear = true, false
				if s.Holds(node) && pick(2) == 1 || !s.Holds(node) && s.Value(d.Node) > 0 {
					d.Sign = -1
				}
			default:
				d.Sign, d.Strict = -1, o.operator == opAtMost
			}
			demands = append(demands, d)
		}
	}
	collect(condition, true, true)
	return demands
}

// wayOut returns the operand of a conjunction that is to make it false.
func (s *State) wayOut(operands []Node, pick func(int) int) Node {
	nearest := operands[0]
	for _, operand := range operands {
		if s.Value(operand) == 0 {
			return operand
		}
		if s.Margin(operand) < s.Margin(nearest) || math.IsNaN(s.Margin(nearest)) {
			nearest = operand
		}
	}
	if i := pick(len(operands)); i >= 0 {
		return operands[i]
	}
	return nearest
}

// Gradient appends the derivative of a node by each input of a plan that computes it.
func (s *State) Gradient(slopes []float64, node Node, plan *Plan) []float64 {
	if s.adjoints == nil {
		s.adjoints = make([]float64, len(s.cells))
	}
	s.adjoints[node] = 1
	for _, step := range slices.Backward(plan.steps) {
		if adjoint := s.adjoints[step]; adjoint != 0 {
			s.adjoints[step] = 0
			s.propagate(step, adjoint)
		}
	}
	for _, input := range plan.Inputs {
		slopes, s.adjoints[input] = append(slopes, s.adjoints[input]), 0
	}
	return slopes
}

// propagate is one step of reverse-mode differentiation. What reaches a constant is never read.
func (s *State) propagate(node Node, adjoint float64) {
	o := &s.program.operations[node]
	first, last := o.operands[0], o.operands[len(o.operands)-1]
	a, b := s.Value(first), s.Value(last)
	switch o.operator {
	case opSum:
		for _, operand := range o.operands {
			s.adjoints[operand] += adjoint
		}
	case opNegate:
		s.adjoints[first] -= adjoint
	case opMultiply:
		s.adjoints[first] += adjoint * b
		s.adjoints[last] += adjoint * a
	case opDivide:
		s.adjoints[first] += adjoint / b
		s.adjoints[last] -= adjoint * a / (b * b)
	case opMin, opMax, opIf:
		s.adjoints[o.chosen(s.cells)] += adjoint
	case opCall:
		if o.function.staircase {
			s.adjoints[first] += adjoint
			return
		}
		s.adjoints[first] += adjoint * slope(func(x float64) float64 { return o.function.compute(x, b) }, a)
		if len(o.operands) > 1 && !s.program.isConstant(last) {
			s.adjoints[last] += adjoint * slope(func(y float64) float64 { return o.function.compute(a, y) }, b)
		}
	}
}

// slope differentiates one function, from whichever side it has values on.
func slope(f func(float64) float64, x float64) float64 {
	h := 1e-7 * math.Abs(x)
	if h == 0 {
		h = 1e-7
	}
	for _, step := range []float64{h, -h} {
		if slope := (f(x+step) - f(x)) / step; isFinite(slope) {
			return slope
		}
	}
	return 0
}
