// Package domain translates between a study's designs and the plainer problem
// that an algorithm searches, so that no algorithm need know of steps, catalogs,
// ordered choices, rules or limits on objectives.
package domain

import (
	"fmt"
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/formula/rules"
	"github.com/manyfront/manyfront/internal/formula/sheet"
	"github.com/manyfront/manyfront/internal/moo/grid"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/problems"
)

// A Domain is the set of designs that may be evaluated. It serves one goroutine.
type Domain struct {
	// Searched is the problem that the algorithm is shown. A variable on a grid, or
	// an ordered choice, is an integer there. After the study's constraints comes
	// one for each objective that has a limit.
	Searched problems.Spec
	// Rules is nil if there are none.
	Rules *rules.Rules

	spec    problems.Spec
	indexed []index
}

// An index stands for a variable on a grid.
type index struct {
	variable int
	grid     grid.Grid
	// first is the integer that stands for the least value.
	first float64
}

// New returns the domain of a valid problem. An error is an [options.Error].
func New(spec problems.Spec) (*Domain, error) {
	d := &Domain{Searched: spec, spec: spec}
	d.Searched.Variables, d.Searched.Rules = slices.Clone(spec.Variables), nil
	indices := map[int]index{}
	for i := range d.Searched.Variables {
		v := &d.Searched.Variables[i]
		v.When = slices.Clone(v.When)
		for j, when := range v.When {
			if tested, ok := indices[when.Variable]; ok {
				v.When[j] = tested.condition(when)
			}
		}
		switch {
		case v.Ordered:
			v.Min, v.Max = v.Bounds()
		case v.Step != 0 || len(v.Catalog) > 0:
			x := index{variable: i, grid: grid.New(v.Min, v.Max, v.Step, v.Catalog)}
			if v.Log {
				x.first = max(1, math.Round(v.Min/v.Step)) // so that the integers are as the values
			}
			indices[i], d.indexed = x, append(d.indexed, x)
			v.Min, v.Max = x.first, x.first+x.grid.Last
		default:
			continue
		}
		v.Kind, v.Step, v.Catalog, v.Values, v.Ordered = problems.Integer, 0, nil, nil, false
	}
	for _, o := range spec.Objectives {
		if o.Min != nil || o.Max != nil {
			d.Searched.Constraints = append(slices.Clip(d.Searched.Constraints), problems.Constraint{Name: o.Name + " limit", Min: o.Min, Max: o.Max})
		}
	}
	if len(spec.Rules) == 0 {
		return d, nil
	}
	formulas, err := sheet.New(spec)
	if err != nil {
		return nil, err
	}
	d.Rules, err = rules.New(formulas)
	return d, err
}

// condition restates a test of the variable as one of its index.
func (x *index) condition(when problems.Condition) problems.Condition {
	restated := problems.Condition{Variable: when.Variable}
	for _, value := range when.Values {
		restated.Values = append(restated.Values, x.first+x.grid.Level(value))
	}
	if when.Min != nil {
		level := x.grid.Level(*when.Min)
		if x.grid.Value(level) < *when.Min {
			level++
		}
		restated.Min = new(x.first + level)
	}
	if when.Max != nil {
		level := x.grid.Level(*when.Max)
		if x.grid.Value(level) > *when.Max {
			level--
		}
		restated.Max = new(x.first + level)
	}
	return restated
}

// Design turns a canonical point of the searched problem, in place, into a design that meets the rules.
func (d *Domain) Design(x problems.Point) {
	d.ToValues(x)
	if d.Rules != nil {
		d.Rules.Repair(x)
	}
}

// ToValues puts values in place of the indices in a point of the searched problem.
func (d *Domain) ToValues(x problems.Point) {
	for i := range d.indexed {
		index := &d.indexed[i]
		x[index.variable] = index.grid.Value(max(0, min(index.grid.Last, x[index.variable]-index.first)))
	}
}

// Point returns a design as a point of the searched problem. That may be the design itself.
func (d *Domain) Point(design problems.Point) problems.Point {
	if len(d.indexed) == 0 {
		return design
	}
	x := slices.Clone(design)
	d.toIndices(x)
	return x
}

func (d *Domain) toIndices(x problems.Point) {
	for i := range d.indexed {
		index := &d.indexed[i]
		x[index.variable] = index.first + index.grid.Level(x[index.variable])
	}
}

// project is [algorithms.Setup.Project].
func (d *Domain) project(x problems.Point) bool {
	d.ToValues(x)
	d.spec.Canonicalize(x)
	met := d.Rules.Project(x)
	d.toIndices(x)
	return met
}

// NewAlgorithm makes an algorithm for the searched problem. The setup's Spec is filled in.
func (d *Domain) NewAlgorithm(factory algorithms.Factory, setup algorithms.Setup) (algorithms.Algorithm, error) {
	if setup.Spec = d.Searched; d.Rules != nil {
		setup.Project = d.project
	}
	algorithm, err := factory(setup)
	if err != nil && len(d.indexed) > 0 {
		err = fmt.Errorf("%w (a variable with a step or listed values is searched as an integer)", err)
	} else if err != nil && len(d.Searched.Constraints) > len(d.spec.Constraints) {
		err = fmt.Errorf("%w (a limit on an objective is searched as a constraint)", err)
	}
	if _, findsRegions := algorithm.(algorithms.RegionFinder); err == nil && findsRegions && d.Rules != nil {
		return nil, options.Errorf("rules", "the algorithm answers with whole regions, which could hold designs that break a rule; "+
			"use another algorithm, or narrow the bounds in place of the rules")
	}
	return algorithm, err
}

// Check says why a run of the problem with that algorithm could not start, if it could not.
func Check(factory algorithms.Factory, setup algorithms.Setup) error {
	d, err := New(setup.Spec)
	if err == nil {
		_, err = d.NewAlgorithm(factory, setup)
	}
	return err
}
