// Package districtheating designs the heat supply of a town: which plants to
// build, how large, and how to run them through the hours of a year. It follows
// the "environomic" studies for which CPEA was made. docs/guide/district-heating.md
// gives the equations, the sources and the assumptions.
//
// The objectives are cost (2025 euros a year), co2 (tonnes of CO2 equivalent a
// year) and optionally nox (kilograms a year). The constraint is unmet_heat
// (MWh a year). The outputs are the heat of each plant, the investment and the cost per MWh.
package districtheating

import (
	"context"

	"github.com/manyfront/manyfront/problems"
)

// New reads the data that the options name and returns the problem.
func New(o Options) (problems.Problem, error) {
	m, err := newModel(o)
	if err != nil {
		return nil, err
	}
	return m, nil
}

type model struct {
	options Options
	data    *year
	site    *site
	space   *space
	spec    problems.Spec
}

func newModel(o Options) (*model, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	data, err := loadYear(&o)
	if err != nil {
		return nil, err
	}
	m := &model{options: o, data: data, site: newSite(data, &o)}
	m.space = newSpace(m.site.peak)
	m.spec = problems.Spec{
		Name:          "district-heating" + data.syntheticLabel(),
		Variables:     m.space.variables,
		Objectives:    []problems.Objective{{Name: "cost", Unit: "EUR/year"}, {Name: "co2", Unit: "t/year"}},
		Constraints:   []problems.Constraint{{Name: "unmet_heat", Unit: "MWh/year", Max: new(roundBound(o.MaxUnmetShare * m.site.annualDemand))}},
		Outputs:       outputs(),
		Configuration: m.space.configuration,
		Identity:      o.identity(data),
	}
	if o.NOx {
		m.spec.Objectives = append(m.spec.Objectives, problems.Objective{Name: "nox", Unit: "kg/year"})
	}
	return m, nil
}

func (m *model) Spec() problems.Spec { return m.spec }

func (m *model) Evaluate(_ context.Context, x problems.Point) (problems.Outcome, error) {
	if err := m.spec.CheckPoint(x); err != nil {
		return problems.Outcome{}, err
	}
	s := newSystem(m.space.decode(x), m.site, &m.options)
	for i := range hoursPerYear {
		s.step(&m.site.hours[(firstHour+i)%hoursPerYear])
	}
	total := s.account()
	objectives := []float64{total.cost, total.co2, total.nox}
	return problems.Outcome{Objectives: objectives[:len(m.spec.Objectives)], Constraints: []float64{s.unmet}, Outputs: s.report(total)}, nil
}
