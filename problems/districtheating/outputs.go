package districtheating

import (
	"slices"
	"sync"

	"github.com/manyfront/manyfront/problems"
)

const heatUnit = "MWh/year"

// outputs lists the heat of each of plantKinds first. [system.report] follows this order.
var outputs = sync.OnceValue(func() []problems.Output {
	var all []problems.Output
	for _, kind := range plantKinds {
		all = append(all, problems.Output{Name: "heat_" + kind.name, Unit: heatUnit})
	}
	return slices.Clip(append(all,
		problems.Output{Name: "heat_solar_thermal", Unit: heatUnit},
		problems.Output{Name: "heat_building_heat_pumps", Unit: heatUnit},
		problems.Output{Name: "heat_top_up", Unit: heatUnit},
		problems.Output{Name: "heat_lost", Unit: heatUnit},
		problems.Output{Name: "investment", Unit: "EUR"},
		problems.Output{Name: "cost_per_mwh", Unit: "EUR/MWh"},
	))
})

// report gives the outputs of a simulated year. What is not built makes no heat.
func (s *system) report(t totals) map[string]float64 {
	values, built := make([]float64, len(plantKinds), len(outputs())), s.plants
	for i, chosen := range s.design.plants {
		if chosen.mw > 0 {
			values[i], built = built[0].annualHeat, built[1:]
		}
	}
	demand := s.site.annualDemand
	values = append(values, s.solarHeat, s.design.buildingShare*demand, s.topUpHeat, s.lostHeat, s.investment(), t.cost/demand)
	named := make(map[string]float64, len(values))
	for i, output := range outputs() {
		named[output.Name] = values[i]
	}
	return named
}
