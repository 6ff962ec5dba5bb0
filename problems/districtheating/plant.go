package districtheating

const kelvin = 273.15

// A plant is one or more equal units of a technology. Its ratios are per MWh of heat.
type plant struct {
	*technology
	mw, units float64
	// bid and fill are its dispatch settings.
	bid, fill float64
	// fuel is burnt; upkeep is the variable cost; co2 comes from the fuel, with its methane.
	fuel, upkeep, co2 float64
	// quality is a heat pump's COP over the ideal one.
	quality float64
	// limit is the most that its source can give, in MW of heat.
	limit float64

	// In the current hour: the range of its output in MW, the electricity that
	// it draws (negative if it generates), its place in the merit order, its output.
	least, most, draw, offer, output float64

	annualHeat float64
}

func newPlant(t *technology, mw, units, peak float64) plant {
	p := plant{technology: t, mw: mw, units: units, limit: mw, upkeep: t.variableCost * t.euro}
	p.least, p.most = t.minLoad*mw/units, mw
	cop := t.heat
	switch {
	case t == &airHeatPump:
		cop = airHeatPumpCOP(mw / units)
	case t == &wasteHeatPump:
		p.limit = min(mw, wasteHeatShare*peak)
	}
	switch t.carrier {
	case electricity:
		p.draw = 1 / t.heat
	case gas:
		p.fuel, p.draw = 1/t.heat, -t.electric/t.heat
		p.co2 = p.fuel * gasCO2
	case wood:
		p.fuel = 1 / t.heat
		p.co2 = p.fuel * localWoodCO2
	}
	p.co2 += p.fuel * t.methane * gigajoulesPerMWh * 1e-6 * methaneWarming
	p.upkeep *= p.pricedShare()
	if t.source != noSource {
		p.quality = cop * idealDraw(t.rating.source, t.rating.water)
	}
	return p
}

// allocate leaves a CHP unit with the emissions that belong to its heat.
func (p *plant) allocate() {
	heat := p.heat / separateHeatEfficiency
	p.co2 *= heat / (heat + p.electric/separateElectricEfficiency)
}

// pricedShare is the output by which the plant is priced, per unit of heat.
func (p *plant) pricedShare() float64 {
	if p.electric > 0 {
		return p.electric / p.heat
	}
	return 1
}

// idealDraw is the inverse of the Lorenz COP, with arithmetic mean temperatures.
func idealDraw(source, water float64) float64 {
	return greater(water-source+sourceCooling, smallestLift) / (water + kelvin)
}

// followSource sets a heat pump's COP and range for water of that mean temperature.
func (p *plant) followSource(h *hour, water, ground float64) {
	source, available := ground, 1.0
	switch p.source {
	case airSource:
		source, available = h.air, 1+airDerating*(h.air-p.rating.source)
	case riverSource:
		source, available = h.river, (h.river-coldestRiver)/(p.rating.source-coldestRiver)
	case wasteSource:
		source = wasteHeatTemperature
	}
	p.draw = lesser(1, idealDraw(source, water)/p.quality)
	p.most = p.limit * clamp(available, 0, 1)
	p.least = lesser(p.most, p.minLoad*p.mw/p.units)
}
