package districtheating

// A curve gives a supply temperature: cold on a coldDay and below, warm when
// the air is at warmDay and above, and a straight line between.
type curve struct{ cold, warm, warmDay float64 }

func (c *curve) at(air float64) float64 {
	return c.warm + (c.cold-c.warm)*clamp((c.warmDay-air)/(c.warmDay-coldDay), 0, 1)
}

func meanWater(supply float64) float64 { return (supply + returnTemperature) / 2 }

// A system is one design on its way through the year.
type system struct {
	design  *design
	site    *site
	options *Options

	// credited says that electricity made here lowers the CO2 by the grid's factor.
	credited bool

	plants []plant
	// merit holds the plants by rising offer.
	merit              []*plant
	buildings          plant
	store              store
	collectors, panels plane

	// now holds the flows of the last hour simulated.
	now   flows
	hours float64
	// Sums over the hours so far: MWh of heat, euros and tonnes; and the highest draw in MW.
	unmet, solarHeat, topUpHeat, lostHeat, energyCost, gridCO2, peakDraw float64
}

// flows are the heat flows of one hour, in MW, apart from the plants' own.
type flows struct {
	// Heat made in the buildings: by their heat pumps, and by heaters that top up a cool supply.
	buildingHeat, topUp float64
	networkLoss, solar  float64
	storeLoss           float64
	dumped, unmet       float64
}

func newSystem(d *design, at *site, o *Options) *system {
	s := &system{
		design: d, site: at, options: o, store: newStore(d), credited: o.CO2Method == displacement,
		collectors: newPlane(d.solarTilt), panels: newPlane(d.pvTilt),
		plants: make([]plant, 0, len(plantKinds)),
	}
	for i, chosen := range d.plants {
		if chosen.mw > 0 {
			p := newPlant(plantKinds[i].technologies[int(chosen.source)], chosen.mw, chosen.units, at.peak)
			p.bid, p.fill = chosen.bid, chosen.fill
			if !s.credited {
				p.allocate()
			}
			s.plants = append(s.plants, p)
			s.merit = append(s.merit, &s.plants[len(s.plants)-1])
		}
	}
	inBuildings := []*technology{&buildingAirHeatPump, &buildingGroundHeatPump}[int(d.buildingSource)]
	s.buildings = newPlant(inBuildings, d.buildingShare*at.peak, 1, at.peak)
	return s
}

// step simulates one hour.
func (s *system) step(h *hour) {
	s.hours++
	supply := s.design.supply.at(h.air)
	water := meanWater(supply)
	load, pumping := s.distribute(h, supply)
	s.now.solar = s.collect(h, water)
	s.rank(h, water)
	s.dispatch(load - s.now.solar)
	s.trade(h, pumping)
	s.unmet += s.now.unmet
	s.solarHeat += s.now.solar
	s.topUpHeat += s.now.topUp
	s.lostHeat += s.now.networkLoss + s.now.storeLoss + s.now.dumped
}

// distribute returns the heat that the network takes in, and the power of its pumps.
func (s *system) distribute(h *hour, supply float64) (load, pumping float64) {
	connected := 1 - s.design.buildingShare
	demand := connected * h.demand
	s.now.buildingHeat = h.demand - demand
	s.now.topUp = 0
	if h.needed > supply {
		s.now.topUp = demand * (h.needed - supply) / (h.needed - returnTemperature)
	}
	s.now.networkLoss = connected * s.site.conductance * (meanWater(supply) - s.site.ground)
	load = demand - s.now.topUp + s.now.networkLoss
	flow := load * (referenceSupply - returnTemperature) / (s.site.peak * (supply - returnTemperature))
	return load, pumpingShare * s.site.peak * flow * flow * flow
}

func (s *system) collect(h *hour, water float64) float64 {
	if s.design.solarArea == 0 || h.sky == (sky{}) {
		return 0
	}
	excess := greater(0, water-h.air)
	gain := collectorOptical*s.collectors.irradiance(&h.sky) - (collectorLinear+collectorQuadratic*excess)*excess
	return greater(0, gain) * s.design.solarArea * 1e-6
}

// trade settles the hour's fuel and electricity.
func (s *system) trade(h *hour, pumping float64) {
	// bought is the plants' draw from the grid, negative if they sell.
	bought, cogenerated := pumping, 0.0
	for i := range s.plants {
		p := &s.plants[i]
		p.annualHeat += p.output
		bought += p.output * p.draw
		if p.carrier == gas {
			s.energyCost += p.output * p.fuel * h.gasPrice
			cogenerated -= p.output * p.draw
		}
	}
	if mw := s.design.pvMW; mw > 0 {
		pv := mw * lesser(1, pvPanelsPerInverter*pvPerformanceRatio*1e-3*s.panels.irradiance(&h.sky))
		if h.spotPrice < 0 {
			pv = clamp(bought, 0, pv)
		}
		bought -= pv
	}
	retail := s.now.topUp
	if s.now.buildingHeat > 0 {
		s.buildings.followSource(h, h.needed-buildingWaterDrop, s.site.ground)
		retail += s.now.buildingHeat * s.buildings.draw
	}
	s.peakDraw = greater(s.peakDraw, bought)
	s.energyCost += (bought+retail)*h.spotPrice + (greater(0, bought)+retailFeeFactor*retail)*s.options.GridFee
	s.energyCost -= cogenerated * s.options.CHPPremium
	counted := bought + retail
	if !s.credited {
		counted = greater(0, counted+cogenerated)
	}
	s.gridCO2 += counted * h.gridCO2
}
