package districtheating

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestHeatOutputsAddUpToTheDemand(t *testing.T) {
	m, random := mustModel(t, Defaults()), rand.New(rand.NewPCG(5, 6))
	for range 10 {
		x := randomPoint(m, random)
		outcome := evaluate(t, m, x)
		supplied := outcome.Constraints[0] - 2*outcome.Outputs["heat_lost"]
		for name, value := range outcome.Outputs {
			if strings.HasPrefix(name, "heat_") {
				supplied += value
			}
		}
		// The rest is what the store holds at the end.
		if rest := supplied - m.site.annualDemand; rest < -1e-6 || rest > newStore(m.space.decode(x)).capacity+1e-6 {
			t.Errorf("%g MWh are unaccounted for in %v", rest, outcome.Outputs)
		}
		for i, kind := range plantKinds {
			if heat := outcome.Outputs["heat_"+kind.name]; x[i] == 0 && heat != 0 {
				t.Errorf("%s is not built, and makes %g MWh", kind.name, heat)
			}
		}
	}
}

func TestInvestmentAndPriceOfOneBoiler(t *testing.T) {
	m := mustModel(t, Defaults())
	x := make([]float64, len(m.spec.Variables))
	for i := range x {
		v := &m.spec.Variables[i]
		switch x[i], _ = v.Bounds(); v.Name {
		case "gas_boiler":
			x[i] = 1
		case "gas_boiler_mw":
			x[i] = gasBoiler.reference
		}
	}
	// At its reference size a plant costs what the catalogue says.
	got := evaluate(t, m, x)
	want := 1000*gasBoiler.reference*gasBoiler.capex*gasBoiler.euro + connectionCost*m.site.peak
	if math.Abs(got.Outputs["investment"]/want-1) > 1e-12 || math.Abs(got.Outputs["cost_per_mwh"]*m.site.annualDemand/got.Objectives[0]-1) > 1e-12 {
		t.Errorf("got %v, want an investment of %g", got.Outputs, want)
	}
}
