package districtheating

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/text/human"
)

func mean(values []float64) float64 { return floats.Sum(values) / float64(len(values)) }

// annualKilo is the year's sum of an hourly power, in thousands: GWh of MW, or kWh/m2 of W/m2.
func annualKilo(values []float64) float64 { return floats.Sum(values) / 1000 }

// An expectation is the range of a figure beyond which a wrong unit is likelier than a real site.
type expectation struct {
	figure, unit string
	of           func([]float64) float64
	least, most  float64
	// impossible is the value below which the data are refused, unless they are all zero.
	impossible float64
}

// These ranges are our own. They hold European towns and the markets from 2015 to 2025, with a margin.
var expectations = map[string]expectation{
	"heat_demand":       {"peaks at", "MW", slices.Max[[]float64], 0.05, 500, 0.01},
	"gas_price":         {"averages", "EUR/MWh", mean, 8, 400, 0},
	"electricity_price": {"averages", "EUR/MWh", mean, 15, 800, 0},
	"grid_co2":          {"averages", "t/MWh", mean, 0.005, 1.3, 0},
	"temperature":       {"averages", "°C", mean, -10, 30, math.Inf(-1)},
	"irradiance":        {"sums to", "kWh/m2 a year", annualKilo, 550, 2900, 10},
}

// judge refuses data that cannot be true, and warns of those that are unlikely.
func (y *year) judge(o *Options) error {
	for _, q := range y.quantities() {
		if err := y.judgeSize(q); err != nil {
			return q.locate(err)
		}
	}
	if y.diffuse != nil {
		if share := floats.Sum(y.diffuse) / floats.Sum(y.irradiance); share < 0.1 || share > 1.001 {
			diffuse := y.weather[len(y.weather)-1]
			y.warn("%s: diffuse is %s of the irradiance, which is unlikely; if it is not in W/m2, %s",
				diffuse.origin.place(), human.Percent(share), diffuse.unitRemedy())
		}
	}
	y.judgeSettings(o)
	return nil
}

func (y *year) judgeSize(q *quantity) error {
	e, expected := expectations[q.key]
	if !expected || q.origin.synthetic {
		return nil
	}
	value := e.of(*q.values)
	finding := fmt.Sprintf("%s: %s %s %s %s", q.origin.place(), q.key, e.figure, human.Number(value), e.unit)
	unlikely := value < e.least || value > e.most
	switch {
	case value < e.impossible && (value > 0 || q.measure == &power):
		return fmt.Errorf("%s, and must reach %g; correct the values, or %s", finding, e.impossible, q.unitRemedy())
	case unlikely && q.origin.unit.name == "" && (value != 0 || q.origin.file != nil):
		y.warn("%s, which is unlikely; no unit is given, so %s", finding, q.unitRemedy())
	case unlikely && q.unit == "" && q.origin.file != nil:
		y.warn("%s, which is unlikely; it was read in %s, as the header says, so check that, and %s", finding, q.origin.unit.name, q.unitRemedy())
	}
	return nil
}

// judgeSettings compares the options with what the files say of their year and place.
func (y *year) judgeSettings(o *Options) {
	const latitudeTolerance = 3 // degrees
	var judged []*dataFile
	for _, q := range y.quantities() {
		file := q.origin.file
		if file == nil || q.measure != &price && q.measure != &sunlight || slices.Contains(judged, file) {
			continue
		}
		judged = append(judged, file)
		dated := file.hours.Calendar
		if nearest := min(max(dated, firstPriceYear), lastPriceYear); q.measure == &price && dated != 0 && nearest != o.PriceYear {
			y.warn("%s is dated %d, but price_year is %d, so its prices are multiplied by %.2f; set problem.options.price_year to %d, unless they are in the euros of %[3]d",
				file.path, dated, o.PriceYear, priceFactor(o.PriceYear), nearest)
		}
		if math.Abs(file.latitude-o.Latitude) > latitudeTolerance {
			y.warn("%s is for latitude %.1f, but problem.options.latitude is %g; set it, since it decides the yield of tilted panels",
				file.path, file.latitude, o.Latitude)
		}
	}
}

func (o *origin) place() string {
	if o.file == nil {
		return "the constant " + o.header
	}
	return fmt.Sprintf("%s, column %q", o.file.path, o.header)
}
