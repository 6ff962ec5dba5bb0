package districtheating

const gigajoulesPerMWh = 3.6

// totals are a year's euros, tonnes of CO2 equivalent and kilograms of NOx.
type totals struct{ cost, co2, nox float64 }

// account closes the books on a simulated year.
func (s *system) account() totals {
	o := s.options
	t := totals{
		cost: s.capitalCost() + s.energyCost + 1000*o.CapacityFee*s.peakDraw + solarVariableCost*s.solarHeat,
		co2:  s.gridCO2,
	}
	for i := range s.plants {
		p := &s.plants[i]
		fuel := p.annualHeat * p.fuel
		t.cost += p.annualHeat * p.upkeep
		t.co2 += p.annualHeat * p.co2
		t.nox += fuel * gigajoulesPerMWh * p.nox / 1000
		if p.carrier == wood {
			imported := max(0, fuel-o.WoodSupply*s.site.annualDemand)
			t.cost += o.WoodPrice * (fuel + (importedWoodFactor-1)*imported)
			t.co2 += (importedWoodCO2 - localWoodCO2) * imported
		}
	}
	return t
}

// capitalCost is the annuity and the fixed upkeep of all that is built.
func (s *system) capitalCost() float64 {
	rate := s.options.DiscountRate
	equipment, sitework := s.price(func(v *investment, size float64) float64 { return v.annual(size, rate) })
	return equipment + sitework*annuity(rate, connectionYears)
}

// investment is what it costs to build it all.
func (s *system) investment() float64 {
	equipment, sitework := s.price(func(v *investment, size float64) float64 { return 1000 * size * v.euro * v.scaledCapex(size) })
	return equipment + sitework
}

// price sums the cost of each unit that is built, and gives the euros of sitework beside it.
func (s *system) price(unitCost func(v *investment, size float64) float64) (cost, sitework float64) {
	d := s.design
	cost = unitCost(&s.buildings.investment, s.buildings.mw)
	build := func(v *investment, size, units float64) {
		if size > 0 {
			cost += units * unitCost(v, size/units)
			sitework += connectionCost
		}
	}
	for i := range s.plants {
		p := &s.plants[i]
		build(&p.investment, p.mw*p.pricedShare(), p.units)
		if p.source == riverSource {
			sitework += intakeCost
		}
	}
	build(&solarCollectors, d.solarArea/1000, 1)
	build(&pvPlant, d.pvMW, 1)
	build(&storeTechnologyOf(d).investment, d.store.mwh, 1)
	return cost, sitework * s.site.peak
}
