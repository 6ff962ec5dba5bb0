package districtheating

import (
	"math"
	"math/rand/v2"
	"slices"
)

// The generated year is no measurement. Its levels are like those of a German
// town in 2019, and its fixed seeds make it the same on every node.

const syntheticPeak = 20 // MW

// A drift is noise of unit variance that remembers its past for some hours.
type drift struct {
	random       *rand.Rand
	hours, value float64
}

func newDrift(seed uint64, hours float64) *drift {
	return &drift{random: rand.New(rand.NewPCG(seed, seed)), hours: hours}
}

func (d *drift) next() float64 {
	kept := 1 - 1/d.hours
	d.value = kept*d.value + math.Sqrt(12*(1-kept*kept))*(d.random.Float64()-0.5)
	return d.value
}

// wave is 1 at the hour crest and repeats every period hours.
func wave(hour int, crest, period float64) float64 {
	return math.Cos(2 * math.Pi * (float64(hour) - crest) / period)
}

func (y *year) generateWeather(latitude float64) {
	spells, clouds := newDrift(1, 96), newDrift(2, 24)
	for hour := range hoursPerYear {
		summer := -wave(hour, 20*24, hoursPerYear) * math.Copysign(1, latitude)
		y.temperature = append(y.temperature, 9.5+9.5*summer+(3+summer)*wave(hour, 15, 24)+3.5*spells.next())
		clearness := clamp(0.43+0.07*summer+0.2*clouds.next(), 0.1, 0.75)
		up, _ := sunDirection(hour, latitude, 12)
		y.irradiance = append(y.irradiance, solarConstant*max(0, up)*clearness)
	}
}

func (y *year) generateSeries() {
	const heatingLimit, hotWater, buildingLagHours = 15, 3, 12
	wind, gasMarket := newDrift(3, 30), newDrift(4, 1000)
	felt := y.temperature[0]
	for hour := range hoursPerYear {
		felt += (y.temperature[hour] - felt) / buildingLagHours
		activity := 0.6*wave(hour, 7.5, 12) + 0.6*wave(hour, 13, 24)
		y.demand = append(y.demand, (hotWater+max(0, heatingLimit-felt))*(1+0.12*activity))
		winter := wave(hour, 0, hoursPerYear)
		y.gasPrice = append(y.gasPrice, 16+3.5*winter+gasMarket.next())
		scarcity := 0.7*activity + 0.1*winter - wind.next() - y.irradiance[hour]/600
		y.spotPrice = append(y.spotPrice, 40+12*scarcity)
		y.gridCO2 = append(y.gridCO2, clamp(0.43+0.08*scarcity, 0.1, 0.7))
	}
	scale := syntheticPeak / slices.Max(y.demand)
	for hour := range y.demand {
		y.demand[hour] *= scale
	}
}
