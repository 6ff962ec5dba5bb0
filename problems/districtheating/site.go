package districtheating

// An hour holds what no design changes. Power is in MW, money in 2025 euros.
type hour struct {
	demand float64
	// gasPrice includes fees and the carbon price; spotPrice is bare.
	gasPrice, spotPrice, gridCO2 float64
	air, river                   float64
	// needed is the supply temperature that the buildings ask for.
	needed float64
	sky    sky
}

// A site is the town and its year, shared by all evaluations.
type site struct {
	hours              []hour
	peak, annualDemand float64
	// ground is the temperature of the soil: the annual mean of the air.
	ground float64
	// conductance is the heat loss of the whole network, in MW/K.
	conductance float64
}

func newSite(y *year, o *Options) *site {
	s := &site{hours: make([]hour, hoursPerYear)}
	inflation := priceFactor(o.PriceYear)
	skies, river := splitSunlight(y, o.Latitude), riverTemperatures(y.temperature)
	for i, air := range y.temperature {
		s.hours[i] = hour{
			demand:    y.demand[i],
			gasPrice:  inflation*y.gasPrice[i] + o.GasFee + o.CarbonPrice*gasCO2,
			spotPrice: inflation * y.spotPrice[i],
			gridCO2:   y.gridCO2[i],
			air:       air,
			river:     river[i],
			needed:    buildingCurve.at(air),
			sky:       skies[i],
		}
		s.peak = max(s.peak, y.demand[i])
		s.annualDemand += y.demand[i]
		s.ground += air / hoursPerYear
	}
	s.ground = min(s.ground, warmestGround)
	s.conductance = o.NetworkLoss * s.annualDemand / hoursPerYear / (meanWater(referenceSupply) - s.ground)
	return s
}

// riverTemperatures lags the air. The first round only finds the start.
func riverTemperatures(air []float64) []float64 {
	river := make([]float64, len(air))
	lagged := air[0]
	for range 2 {
		for i := range air {
			lagged += (air[i] - lagged) / riverLagHours
			river[i] = max(lagged+riverAboveAir, coldestRiver)
		}
	}
	return river
}

func clamp(value, least, most float64) float64 { return lesser(greater(value, least), most) }

// lesser and greater are min and max without their care for NaN and -0, which
// is costly in the hourly loop.
func lesser(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

func greater(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}
