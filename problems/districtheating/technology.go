package districtheating

import "math"

// The figures in this file are quoted from PyPSA's technology-data, commit
// 634cdc1a, and are mostly the Danish Energy Agency's. testdata/technology.csv
// names the sheet of each. Only the reference sizes that it gives as a range or
// not at all are our choice. Our other figures are in assumptions.go.

const (
	euro2015, euro2020, euro2025 = 1.336, 1.257, 1.0

	gasCO2        = 0.198 // t/MWh
	woodChipPrice = 17.33 // EUR/MWh

	pvPanelsPerInverter = 1.25
	pvPerformanceRatio  = 0.86
	solarVariableCost   = 0.21 * euro2015 // EUR/MWh
	storeSpread         = 55              // K
)

// priceFactor turns the euros of a year from 2015 to 2025 into those of 2025.
func priceFactor(year int) float64 {
	fifths := float64(year-2020) / 5
	if year < 2020 {
		return euro2020 * math.Pow(euro2020/euro2015, fifths)
	}
	return euro2020 * math.Pow(euro2025/euro2020, fifths)
}

// An investment prices equipment by the kW, kWh or m2, in the euros of its source.
type investment struct {
	capex, fixedCost, years, euro float64
	// reference is the size, in thousands of that unit, at which capex holds.
	// Zero means that size brings no economy.
	reference float64
}

// annual returns the yearly cost of one unit of that size, in MW, MWh or 1000 m2.
func (v *investment) annual(size, rate float64) float64 {
	return 1000 * size * v.euro * (v.scaledCapex(size)*annuity(rate, v.years) + v.fixedCost)
}

func (v *investment) scaledCapex(size float64) float64 {
	if v.reference == 0 {
		return v.capex
	}
	return v.capex * math.Pow(min(size/v.reference, largestScale), scaleExponent-1)
}

func annuity(rate, years float64) float64 {
	if rate == 0 {
		return 1 / years
	}
	return rate / -math.Expm1(-years*math.Log1p(rate))
}

type carrier int

const (
	gas carrier = iota
	wood
	electricity
)

type heatSource int

const (
	noSource heatSource = iota
	airSource
	riverSource
	wasteSource
	groundSource
)

// A technology makes heat on demand. A CHP unit is priced by its electricity.
type technology struct {
	investment
	variableCost float64 // EUR/MWh
	carrier      carrier
	// heat and electric are efficiencies on the lower heating value. For a heat
	// pump, heat is the COP at the rating.
	heat, electric float64
	minLoad        float64
	nox, methane   float64 // g/GJ of fuel
	source         heatSource
	rating         rating
}

// A rating holds the temperatures at which a COP is quoted: of the source as it
// enters, and the mean of supply and return.
type rating struct{ source, water float64 }

var (
	gasBoiler = technology{
		investment: investment{60, 1.95, 25, euro2015, 5}, variableCost: 1.1,
		carrier: gas, heat: 1.03, minLoad: 0.15, nox: 9, methane: 3,
	}
	biomassBoiler = technology{
		investment: investment{690.02, 32.5, 25, euro2015, 6.8}, variableCost: 2.7204,
		carrier: wood, heat: 1.1401, minLoad: 0.2, nox: 60, methane: 11,
	}
	engineCHP = technology{
		investment: investment{950, 9.75, 25, euro2015, 5}, variableCost: 5.4,
		carrier: gas, heat: 0.474, electric: 0.45, minLoad: 0.5, nox: 60, methane: 315,
	}
	turbineCHP = technology{
		investment: investment{730, 19.5, 25, euro2015, 15}, variableCost: 5.4,
		carrier: gas, heat: 0.479, electric: 0.35, minLoad: 0.23, nox: 15, methane: 1.5,
	}
	airHeatPump = technology{
		investment: investment{951.38, 2, 25, euro2015, 3}, variableCost: 2.19,
		carrier: electricity, heat: 3.1, minLoad: 0.25, source: airSource, rating: rating{-1, 52.5},
	}
	riverHeatPump = technology{
		investment: investment{475.69, 4, 25, euro2015, 20}, variableCost: 1.19,
		carrier: electricity, heat: 3.4, minLoad: 0.25, source: riverSource, rating: rating{4, 60},
	}
	wasteHeatPump = technology{
		investment: investment{856.25, 2, 25, euro2015, 3}, variableCost: 2.19,
		carrier: electricity, heat: 4.5, minLoad: 0.25, source: wasteSource, rating: rating{wasteHeatTemperature, 52.5},
	}
	electricBoiler = technology{
		investment: investment{150, 1.07, 20, euro2015, 3}, variableCost: 0.9,
		carrier: electricity, heat: 0.99, minLoad: 0.05,
	}

	// The source gives annual means for these two. Their ratings are ours.
	buildingAirHeatPump = technology{
		investment: investment{1195.544, 35.6093, 18, euro2025, 0},
		carrier:    electricity, heat: 3.5, source: airSource, rating: rating{5, 45},
	}
	buildingGroundHeatPump = technology{
		investment: investment{1936.915, 35.6082, 20, euro2025, 0},
		carrier:    electricity, heat: 3.85, source: groundSource, rating: rating{9, 45},
	}

	solarCollectors = investment{187, 0.042566, 30, euro2015, 13}
	pvPlant         = investment{562.5, 11.3, 35, euro2020, 8}
)

// airHeatPumpCOP interpolates the name plates of the 1, 3 and 10 MW units.
func airHeatPumpCOP(unitMW float64) float64 {
	size := math.Log(clamp(unitMW, 1, 10) / 3)
	if size < 0 {
		return airHeatPump.heat + (airHeatPump.heat-2.55)*size/math.Log(3)
	}
	return airHeatPump.heat + (3.5-airHeatPump.heat)*size/math.Log(10.0/3)
}

type storeTechnology struct {
	investment
	hourlyLoss, hoursToEmpty float64
}

var (
	heatTank = storeTechnology{investment{3.817, 0.0382, 40, euro2025, 200}, 0.0077e-2, 60}
	heatPit  = storeTechnology{investment{1.336, 0.0031, 30, euro2025, 4500}, 0.0078e-2, 150}
)
