// Package sheet ties the formulas of a problem to its variables and to what its
// model gives, as a spreadsheet does.
package sheet

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/manyfront/manyfront/internal/formula"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// A Sheet holds the compiled formulas of a problem. Many goroutines may use it at once.
type Sheet struct {
	Spec    problems.Spec
	Program *formula.Program
	// Variables has the input of each variable, and Rules the conditions of each rule.
	Variables []formula.Node
	Rules     [][]formula.Node

	// results are the objectives, then the constraints.
	derived, results, outputs []entry
	// before computes what needs no model, and after the rest.
	before, after formula.Plan
	states        sync.Pool
}

// An entry is a named value, which a formula computes or else the model gives.
type entry struct {
	role, name, formula string
	node                formula.Node
}

// New compiles the formulas of a valid problem. An error is an [options.Error] that holds a [formula.Error].
func New(spec problems.Spec) (*Sheet, error) {
	p := formula.NewProgram()
	s := &Sheet{Spec: spec, Program: p}
	s.states.New = func() any { return p.NewState() }
	for _, v := range spec.Variables {
		switch v.Kind {
		case problems.Choice:
			s.Variables = append(s.Variables, p.Choice(v.Name, v.Values, v.Ordered))
		case problems.Boolean:
			s.Variables = append(s.Variables, p.Boolean(v.Name))
		default:
			s.Variables = append(s.Variables, p.Number(v.Name))
		}
	}
	for _, d := range spec.Derived {
		s.derived = append(s.derived, entry{role: "derived value", name: d.Name, formula: d.Formula})
	}
	for _, o := range spec.Objectives {
		s.results = append(s.results, entry{role: "objective", name: o.Name, formula: o.Formula})
	}
	for _, c := range spec.Constraints {
		s.results = append(s.results, entry{role: "constraint", name: c.Name, formula: c.Formula})
	}
	for _, o := range spec.Outputs {
		s.outputs = append(s.outputs, entry{role: "output", name: o.Name})
	}
	if err := s.compileBefore(); err != nil {
		return nil, err
	}
	if err := s.compileAfter(); err != nil {
		return nil, err
	}
	return s, nil
}

const tooEarly = "is not computed until later; a formula can use only those above it, so reorder them"

func (s *Sheet) compileBefore() (err error) {
	p := s.Program
	for _, e := range s.derived {
		p.Withhold(e.name, tooEarly)
	}
	for _, e := range slices.Concat(s.results, s.outputs) {
		p.Withhold(e.name, "is known only once the model has run; use it in the formula of a constraint or an objective")
	}
	var nodes []formula.Node
	for i := range s.derived {
		e := &s.derived[i]
		if e.node, err = p.Define(e.name, e.formula); err != nil {
			return options.Within(fmt.Sprintf("derived.%d.formula", i), err)
		}
		nodes = append(nodes, e.node)
	}
	for i, rule := range s.Spec.Rules {
		conditions, err := p.Conditions(rule)
		if err != nil {
			return options.Within(fmt.Sprintf("rules.%d", i), err)
		}
		s.Rules, nodes = append(s.Rules, conditions), append(nodes, conditions...)
	}
	s.before = p.Plan(nodes...)
	return nil
}

func (s *Sheet) compileAfter() (err error) {
	p := s.Program
	for _, entries := range [][]entry{s.results, s.outputs} {
		for i := range entries {
			if e := &entries[i]; e.formula == "" {
				e.node = p.Number(e.name)
			} else {
				p.Withhold(e.name, tooEarly)
			}
		}
	}
	var nodes []formula.Node
	for i := range s.results {
		e := &s.results[i]
		if e.formula == "" {
			continue
		}
		if e.node, err = p.Define(e.name, e.formula); err != nil {
			if split := len(s.Spec.Objectives); i >= split {
				i -= split
			}
			return options.Within(fmt.Sprintf("%ss.%d.formula", e.role, i), err)
		}
		nodes = append(nodes, e.node)
	}
	s.after = p.Plan(nodes...)
	return nil
}

// at returns a state for x, which goes back into the pool.
func (s *Sheet) at(x problems.Point) *formula.State {
	state := s.states.Get().(*formula.State)
	for i, value := range x {
		state.Set(s.Variables[i], value)
	}
	state.Run(&s.before)
	return state
}

// Breaks returns the first rule that x breaks, or "". A rule that has no value at x is broken.
func (s *Sheet) Breaks(x problems.Point) string {
	state := s.at(x)
	defer s.states.Put(state)
	for i, conditions := range s.Rules {
		if slices.ContainsFunc(conditions, func(condition formula.Node) bool { return !state.Holds(condition) }) {
			return s.Spec.Rules[i]
		}
	}
	return ""
}

// Complete makes the outcome of x from the model's values by name. Where the
// problem has a formula, that is used and not the value. Values that are no
// objective or constraint become outputs, with the derived values.
//
// Beside a violated constraint, values may be NaN or missing. Otherwise the error
// names the first that is, and wraps [work.ErrFinal] if a formula is at fault.
func (s *Sheet) Complete(x problems.Point, values map[string]float64) (problems.Outcome, error) {
	state := s.at(x)
	defer s.states.Put(state)
	for _, entries := range [][]entry{s.results, s.outputs} {
		for _, e := range entries {
			if value, given := values[e.name]; e.formula == "" {
				if !given || math.IsInf(value, 0) {
					value = math.NaN()
				}
				state.Set(e.node, value)
			}
		}
	}
	state.Run(&s.after)
	results, outputs := make([]float64, len(s.results)), map[string]float64{}
	maps.Copy(outputs, values)
	for i, e := range s.results {
		results[i] = state.Value(e.node)
		delete(outputs, e.name)
	}
	for _, e := range s.derived {
		outputs[e.name] = state.Value(e.node)
	}
	maps.DeleteFunc(outputs, func(_ string, value float64) bool { return math.IsNaN(value) || math.IsInf(value, 0) })
	split := len(s.Spec.Objectives)
	outcome := problems.Outcome{Objectives: results[:split:split], Constraints: results[split:]}
	if len(outputs) > 0 {
		outcome.Outputs = outputs
	}
	if s.Spec.Violation(outcome.Constraints) > 0 {
		return outcome, nil
	}
	if err := s.firstGap(state, values); err != nil {
		return problems.Outcome{}, err
	}
	return outcome, nil
}

// firstGap blames the model before the formulas that depend on it.
func (s *Sheet) firstGap(state *formula.State, values map[string]float64) error {
	for _, entries := range [][]entry{s.results, s.outputs} {
		for _, e := range entries {
			if e.formula != "" || !math.IsNaN(state.Value(e.node)) {
				continue
			}
			if value, given := values[e.name]; given {
				return fmt.Errorf("%s %q is %v; it must be a finite number", e.role, e.name, value)
			}
			return fmt.Errorf("%s %q is missing; the model must give it, unless it gives a violated constraint", e.role, e.name)
		}
	}
	if err := failure(state, s.derived); err != nil {
		return err
	}
	return failure(state, s.results)
}

func failure(state *formula.State, entries []entry) error {
	for _, e := range entries {
		if math.IsNaN(state.Value(e.node)) {
			return fmt.Errorf("%w: %s in %s %q = %.200s; guard it with if(…), or keep such designs out with a rule",
				work.ErrFinal, state.Explain(e.node), e.role, e.name, e.formula)
		}
	}
	return nil
}
