package districtheating

// Every figure here is our own assumption, not a quoted one. Temperatures are
// in degrees Celsius, money in 2025 euros.

// Costs.
const (
	// The price of a unit grows with its size to this power, up to largestScale
	// times the reference size, and in proportion beyond.
	scaleExponent = 0.8
	largestScale  = 3
	// Each kind of plant needs land, pipes and controls, priced by the MW of the town's peak.
	connectionCost  = 15_000
	connectionYears = 30
	// A river intake is priced likewise, on top of that.
	intakeCost = 100_000
	// Buildings pay this multiple of the plants' grid fee.
	retailFeeFactor = 3
)

// Fuels.
const (
	methaneWarming = 28
	// Felling, chipping and haulage, in t/MWh. The CO2 at the stack is biogenic and not counted.
	localWoodCO2    = 0.03
	importedWoodCO2 = 0.12
	// Imported chips cost this multiple of local ones.
	importedWoodFactor = 2
	// A CHP unit's emissions are shared by the fuel that separate plants of these efficiencies would burn.
	separateHeatEfficiency     = 0.9
	separateElectricEfficiency = 0.5
)

// The network.
const (
	returnTemperature = 40
	referenceSupply   = 80
	coldDay           = -12
	warmestGround     = 30
	// The pumps take this share of the peak demand, at that demand and the reference supply temperature.
	pumpingShare = 0.015
)

var buildingCurve = curve{cold: 85, warm: 62, warmDay: 10}

// Heat pumps.
const (
	// A source is on average this much colder in the evaporator than as it enters.
	sourceCooling = 3
	smallestLift  = 15
	// Below its rating, an air heat pump loses this share of its output for each kelvin.
	airDerating   = 0.025
	riverLagHours = 240
	riverAboveAir = 2
	// Output from a river falls to nothing between its rating and this, for fear of ice.
	coldestRiver         = 1
	wasteHeatTemperature = 25
	// Heat pumps on waste heat can give at most this share of the peak demand.
	wasteHeatShare = 0.15
	// The water of a building's own heating is this much cooler than what it asks of the network.
	buildingWaterDrop = 25
)

// Solar plants.
const (
	albedo = 0.2
	// A collector field gives optical*G - linear*dT - quadratic*dT², in W/m2.
	collectorOptical   = 0.7
	collectorLinear    = 2.6
	collectorQuadratic = 0.008
)

// firstHour is 1 April. The simulated year starts there with an empty store, so
// that no heat is free and the summer's heat can serve the winter.
const firstHour = (31 + 28 + 31) * 24
