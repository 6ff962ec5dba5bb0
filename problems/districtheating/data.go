package districtheating

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/text/table"
)

const hoursPerYear = table.HoursPerYear

// A year holds the hourly inputs. Only diffuse may be nil.
type year struct {
	demand, gasPrice, spotPrice, gridCO2 []float64
	temperature, irradiance, diffuse     []float64

	series, weather []*quantity
	warnings        []string
}

// A quantity is one hourly input, and where it comes from.
type quantity struct {
	// key is its name in the options, and group that of the file which usually holds it.
	key, group string
	synonyms   []string
	measure    *measure
	values     *[]float64
	// column, unit and file are what the options say under those keys.
	column, unit, file string

	origin origin
}

// An origin says what was read.
type origin struct {
	synthetic bool
	// file is nil for a constant.
	file   *dataFile
	header string
	// unit has no name where nothing gave one, and ours was assumed.
	unit unit
}

func (y *year) declare(o *Options) {
	c, u, f := &o.Columns, &o.Units, &o.Files
	add := func(group *[]*quantity, key string, m *measure, values *[]float64, column, unit, file string, synonyms ...string) {
		q := &quantity{key: key, group: "series", synonyms: synonyms, measure: m, values: values, column: column, unit: unit, file: file}
		if group == &y.weather {
			q.group = "weather"
		}
		*group = append(*group, q)
	}
	add(&y.series, "heat_demand", &power, &y.demand, c.HeatDemand, u.HeatDemand, f.HeatDemand, "heat load")
	add(&y.series, "gas_price", &price, &y.gasPrice, c.GasPrice, u.GasPrice, f.GasPrice)
	add(&y.series, "electricity_price", &price, &y.spotPrice, c.ElectricityPrice, u.ElectricityPrice, f.ElectricityPrice, "el_spot_price", "spot price")
	add(&y.series, "grid_co2", &intensity, &y.gridCO2, c.GridCO2, u.GridCO2, f.GridCO2, "ef_om", "emission factor")
	add(&y.weather, "temperature", &celsius, &y.temperature, c.Temperature, u.Temperature, f.Temperature, "temperature_C", "temp_air", "T2m")
	add(&y.weather, "irradiance", &sunlight, &y.irradiance, c.Irradiance, u.Irradiance, f.Irradiance, "ghi_W_m2", "ghi", "G(h)")
	add(&y.weather, "diffuse", &sunlight, &y.diffuse, c.Diffuse, u.Diffuse, f.Diffuse, "dhi_W_m2", "dhi", "Gd(h)")
}

func (y *year) quantities() []*quantity { return slices.Concat(y.series, y.weather) }

func loadYear(o *Options) (*year, error) {
	y := &year{}
	y.declare(o)
	files := &loader{year: y, open: map[string]*dataFile{}}
	// What is read replaces what is generated. The weather comes first, since the generated series follow it.
	y.generateWeather(o.Latitude)
	if err := files.load(y.weather, o.Weather, o.Columns.WeatherTime); err != nil {
		return nil, err
	}
	y.generateSeries()
	if err := files.load(y.series, o.Series, o.Columns.SeriesTime); err != nil {
		return nil, err
	}
	return y, y.judge(o)
}

func (y *year) warn(format string, args ...any) {
	y.warnings = append(y.warnings, fmt.Sprintf(format, args...))
}

// syntheticKeys lists the quantities that are generated, and says whether all are.
func syntheticKeys(group []*quantity) (keys []string, all bool) {
	all = true
	for _, q := range group {
		if q.origin.synthetic {
			keys = append(keys, q.key)
		} else if *q.values != nil {
			all = false
		}
	}
	return keys, all
}

func (y *year) syntheticLabel() string {
	series, allSeries := syntheticKeys(y.series)
	weather, allWeather := syntheticKeys(y.weather)
	if allSeries && allWeather {
		return " (synthetic year)"
	}
	if allSeries {
		series = []string{"demand and prices"}
	}
	if allWeather {
		weather = []string{"weather"}
	}
	if len(series)+len(weather) == 0 {
		return ""
	}
	return " (synthetic " + strings.Join(slices.Concat(series, weather), ", ") + ")"
}

// digest identifies the numbers that were given. Generated ones follow from the
// other entries of the identity, and may differ in their last bit by processor.
func digest(group []*quantity) string {
	if _, all := syntheticKeys(group); all {
		return "synthetic"
	}
	var data []byte
	for _, q := range group {
		if q.origin.synthetic {
			data = append(data, q.key...)
			continue
		}
		for _, value := range *q.values {
			// A spreadsheet drops the sign of -0.
			data = binary.BigEndian.AppendUint64(data, math.Float64bits(cmp.Or(value, 0)))
		}
	}
	return fmt.Sprintf("sha256:%.8x", sha256.Sum256(data))
}
