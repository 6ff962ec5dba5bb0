package districtheating

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

func mustModel(tb testing.TB, o Options) *model {
	tb.Helper()
	m, err := newModel(o)
	if err != nil {
		tb.Fatal(err)
	}
	if err := m.spec.Validate(); err != nil {
		tb.Fatal(err)
	}
	return m
}

func realYear(tb testing.TB) Options {
	tb.Helper()
	o := Defaults()
	o.Series = testkit.Shared(tb, "data/energy/input_data.csv")
	o.Weather = testkit.Shared(tb, "data/energy/tmy_dresden.csv")
	return o
}

func evaluate(tb testing.TB, m *model, x problems.Point) problems.Outcome {
	tb.Helper()
	outcome, err := m.Evaluate(tb.Context(), x)
	if err == nil {
		err = m.spec.CheckOutcome(outcome)
	}
	if err != nil {
		tb.Error(err)
	}
	return outcome
}

func randomPoint(m *model, random *rand.Rand) problems.Point {
	x := make(problems.Point, len(m.spec.Variables))
	for i, v := range m.spec.Variables {
		lower, upper := v.Bounds()
		if v.Kind == problems.Real {
			x[i] = lower + random.Float64()*(upper-lower)
		} else {
			x[i] = lower + float64(random.IntN(int(v.Levels())))
		}
	}
	return x
}

// pointWith leaves the variables that are not named at their lower bounds.
func pointWith(tb testing.TB, m *model, values map[string]float64) problems.Point {
	tb.Helper()
	x := make(problems.Point, len(m.spec.Variables))
	used := 0
	for i, v := range m.spec.Variables {
		x[i], _ = v.Bounds()
		if value, ok := values[v.Name]; ok {
			x[i] = value
			used++
		}
	}
	if used != len(values) {
		tb.Fatalf("%v names an unknown variable", values)
	}
	return x
}

func expectNear(t *testing.T, name string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-6*max(1, math.Abs(want))) {
		t.Errorf("%s is %.9g, want %.9g", name, got, want)
	}
}

func TestEnergyBalanceClosesEveryHour(t *testing.T) {
	m, random := mustModel(t, Defaults()), rand.New(rand.NewPCG(1, 1))
	const tolerance = 1e-8
	for range 12 {
		x := randomPoint(m, random)
		s := newSystem(m.space.decode(x), m.site, &m.options)
		for i := range m.site.hours {
			h, before := &m.site.hours[i], s.store.level
			s.step(h)
			f, charge := s.now, s.store.level-before+s.now.storeLoss
			made := f.solar + f.buildingHeat + f.topUp
			for j := range s.plants {
				p := &s.plants[j]
				made += p.output
				if p.output != 0 && (p.output < p.least-tolerance || p.output > min(p.most, p.mw)+tolerance) {
					t.Fatalf("hour %d of %v: a plant gives %g MW, outside %g to %g", i, x, p.output, p.least, p.most)
				}
				if f.unmet > 0 && p.output < p.most-tolerance {
					t.Fatalf("hour %d of %v: heat is unmet while a plant has room", i, x)
				}
			}
			if gap := made + f.unmet - h.demand - f.networkLoss - charge - f.dumped; !(math.Abs(gap) < tolerance) {
				t.Fatalf("hour %d of %v: the balance is off by %g MW", i, x, gap)
			}
			if st := &s.store; st.level < -tolerance || st.level > st.capacity+tolerance || math.Abs(charge) > st.power+tolerance {
				t.Fatalf("hour %d of %v: the store %+v is charged by %g", i, x, *st, charge)
			}
		}
	}
}

func TestEveryActiveVariableAffectsTheResult(t *testing.T) {
	m, random := mustModel(t, Defaults()), rand.New(rand.NewPCG(2, 2))
	for i, v := range m.spec.Variables {
		matters := false
		for try := 0; try < 20 && !matters; try++ {
			x := randomPoint(m, random)
			for _, condition := range v.When {
				x[condition.Variable] = 1
			}
			other := slices.Clone(x)
			x[i], other[i] = v.Bounds()
			matters = math.Abs(evaluate(t, m, x).Objectives[0]-evaluate(t, m, other).Objectives[0]) > 100
		}
		if !matters {
			t.Errorf("%s never moves the cost by 100 euros", v.Name)
		}
	}
}

func TestInactiveVariablesAndConcurrencyChangeNothing(t *testing.T) {
	m, twin, random := mustModel(t, Defaults()), mustModel(t, Defaults()), rand.New(rand.NewPCG(3, 3))
	var group sync.WaitGroup
	for range 8 {
		x := randomPoint(m, random)
		want := evaluate(t, twin, x)
		m.spec.Canonicalize(x)
		group.Go(func() {
			if got := evaluate(t, m, x); !reflect.DeepEqual(got, want) {
				t.Errorf("got %v, want %v", got, want)
			}
		})
	}
	group.Wait()
}

func TestManyRandomDesignsAreFeasibleButNotAll(t *testing.T) {
	m, random := mustModel(t, Defaults()), rand.New(rand.NewPCG(4, 4))
	feasible := 0
	for range 30 {
		if m.spec.Violation(evaluate(t, m, randomPoint(m, random)).Constraints) == 0 {
			feasible++
		}
	}
	if feasible < 10 || feasible == 30 {
		t.Errorf("%d of 30 random designs are feasible", feasible)
	}
}

// The figures come from a separate calculation that applies the equations of
// the manual to the two files, and has no dispatch.
func TestBoilerOnlyOnTheRealYear(t *testing.T) {
	o := realYear(t)
	o.NOx = true
	m := mustModel(t, o)
	got := evaluate(t, m, pointWith(t, m, map[string]float64{
		"gas_boiler": 1, "gas_boiler_mw": 24, "gas_boiler_units": 4, "supply_cold": 95, "supply_warm": 75, "supply_warm_from": 18,
	}))
	expectNear(t, "cost", got.Objectives[0], 2_476_169.87)
	expectNear(t, "co2", got.Objectives[1], 14_200.688)
	expectNear(t, "nox", got.Objectives[2], 2_303.2554)
	expectNear(t, "unmet heat", got.Constraints[0], 0)
}

// A year of 10 MW at 10 degrees can be worked out by hand. The network runs at
// 70/40 and loses 1 MW * (55-10)/(60-10), so the plants make 10.9 MW.
func TestSteadyYearByHand(t *testing.T) {
	o := steadyYear(t)
	o.PriceYear, o.DiscountRate = 2025, 0
	m := mustModel(t, o)
	const (
		heat     = 10.9 * 8760
		flow     = 1.09 * 40 / 30
		pumps    = 0.15 * flow * flow * flow
		sitework = 15_000 * 10 / 30
		// At 50 EUR/MWh with a fee of 20, and 30 EUR/kW.
		perMWBought = 8760*70 + 30_000
		// The heat of an engine of the reference size, 5 MW electric.
		engineMW  = 5 * 0.474 / 0.45
		engineCO2 = 5 * 8760 / 0.45 * (0.198 + 315*3.6e-6*28)
		// Rated at COP 3.1 from -1 to a mean of 52.5 degrees, and run from 10 to 55.
		cop = 3.1 * (56.5 / 325.65) / (48 / 328.15)
	)
	for name, c := range map[string]struct {
		design           map[string]float64
		cost, co2, unmet float64
	}{
		"gas boilers": {
			design: map[string]float64{"gas_boiler": 1, "gas_boiler_mw": 10, "gas_boiler_units": 2},
			cost:   1.336*(10_000*(60.0/25+1.95)+87_600*1.1) + 87_600/1.03*(30+8) + sitework + pumps*perMWBought,
			co2:    87_600/1.03*(0.198+3*3.6e-6*28) + pumps*8760*0.4,
			unmet:  0.9 * 8760,
		},
		"engine": {
			design: map[string]float64{"engine_chp": 1, "engine_chp_mw": engineMW, "engine_chp_units": 1},
			cost:   1.336*(5000*(950.0/25+9.75)+5*8760*5.4) + 5*8760/0.45*38 - (5-pumps)*8760*50 - 5*8760*15 + sitework,
			co2:    engineCO2*(0.474/0.9)/(0.474/0.9+0.45/0.5) + pumps*8760*0.4,
			unmet:  heat - engineMW*8760,
		},
		"air heat pumps": {
			design: map[string]float64{"air_heat_pump": 1, "air_heat_pump_mw": 9, "air_heat_pump_units": 3},
			cost:   1.336*(9000*(951.38/25+2)+9*8760*2.19) + (9/cop+pumps)*perMWBought + sitework,
			co2:    (9/cop + pumps) * 8760 * 0.4,
			unmet:  1.9 * 8760,
		},
		// Of the chips, 0.3 * 87,600 MWh are local.
		"biomass boiler": {
			design: map[string]float64{"biomass_boiler": 1, "biomass_boiler_mw": 6.8},
			cost: 1.336*(6800*(690.02/25+32.5)+6.8*8760*2.7204) + 17.33*(2*6.8*8760/1.1401-26_280) +
				sitework + pumps*perMWBought,
			co2:   6.8*8760/1.1401*(0.12+11*3.6e-6*28) - 26_280*0.09 + pumps*8760*0.4,
			unmet: 4.1 * 8760,
		},
	} {
		c.design["supply_warm"] = 70
		got := evaluate(t, m, pointWith(t, m, c.design))
		expectNear(t, name+": cost", got.Objectives[0], c.cost)
		expectNear(t, name+": co2", got.Objectives[1], c.co2)
		expectNear(t, name+": unmet heat", got.Constraints[0], c.unmet)
	}

	o.CO2Method = displacement
	m = mustModel(t, o)
	got := evaluate(t, m, pointWith(t, m, map[string]float64{"engine_chp": 1, "engine_chp_mw": engineMW, "supply_warm": 70}))
	expectNear(t, "co2 by displacement", got.Objectives[1], engineCO2-(5-pumps)*8760*0.4)
}

// The catalogue quotes 473 kWh/m2 for a Danish field; German PV gives about
// 1,000 kWh for each kW of panels.
func TestSolarYieldsAreThoseOfRealPlants(t *testing.T) {
	for _, name := range []string{"synthetic", "real"} {
		o := Defaults()
		if name == "real" {
			o = realYear(t)
		}
		m := mustModel(t, o)
		s := newSystem(&design{solarArea: 1000, solarTilt: 38}, m.site, &m.options)
		heat, light := 0.0, 0.0
		for i := range m.site.hours {
			heat += s.collect(&m.site.hours[i], 55)
			light += s.collectors.irradiance(&m.site.hours[i].sky) / 1000
		}
		t.Logf("%s: %.0f kWh/m2, PV %.0f kWh/kW", name, heat, light*pvPerformanceRatio)
		if pv := light * pvPerformanceRatio; heat < 400 || heat > 600 || pv < 900 || pv > 1200 {
			t.Errorf("%s year: collectors give %.0f kWh/m2 and PV %.0f kWh/kW", name, heat, pv)
		}
	}
}

func TestStoreLetsEnginesFollowThePrice(t *testing.T) {
	m := mustModel(t, Defaults())
	values := map[string]float64{
		"gas_boiler": 1, "gas_boiler_mw": 24, "gas_boiler_units": 4, "gas_boiler_bid": 0, "supply_cold": 85, "supply_warm": 70,
		"engine_chp": 1, "engine_chp_mw": 12, "engine_chp_units": 2, "engine_chp_bid": 0, "engine_chp_fill": 1,
		"heat_store_mwh": 400, "heat_store_margin": 0, "heat_store_memory": 72,
	}
	without := evaluate(t, m, pointWith(t, m, values)).Objectives[0]
	values["heat_store"] = 1
	with := evaluate(t, m, pointWith(t, m, values)).Objectives[0] - heatTank.annual(400, m.options.DiscountRate)
	if with > 0.97*without {
		t.Errorf("before its own cost, the store only moves %.0f euros to %.0f", without, with)
	}
}

func BenchmarkEvaluate(b *testing.B) {
	m := mustModel(b, Defaults())
	for _, name := range []string{"random", "everything built"} {
		b.Run(name, func(b *testing.B) {
			random := rand.New(rand.NewPCG(5, 5))
			for b.Loop() {
				x := randomPoint(m, random)
				if name != "random" {
					copy(x, slices.Repeat([]float64{1}, len(m.spec.Configuration)))
				}
				evaluate(b, m, x)
			}
		})
	}
}
