package districtheating

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/text/table"
)

const hoursPerYear = table.HoursPerYear

// A year holds the hourly inputs. Only diffuse may be nil.
type year struct {
	demand, gasPrice, spotPrice, gridCO2 []float64
	temperature, irradiance, diffuse     []float64
}

// A measure is a kind of value: its plausible range in our unit, and the
// factors that bring other units to it.
type measure struct {
	unit        string
	least, most float64
	factors     map[string]float64
}

var (
	power     = measure{"MW", 0, 10_000, map[string]float64{"mw": 1, "mwh": 1, "mwth": 1, "kw": 1e-3, "kwh": 1e-3, "gw": 1e3}}
	price     = measure{"EUR/MWh", -10_000, 100_000, map[string]float64{"eur/mwh": 1, "eur/kwh": 1e3, "ct/kwh": 10}}
	intensity = measure{"t/MWh", 0, 2, map[string]float64{"t/mwh": 1, "kg/kwh": 1, "kg/mwh": 1e-3, "g/kwh": 1e-3}}
	celsius   = measure{"°C", -70, 60, map[string]float64{"c": 1, "degc": 1}}
	// Sensors read a little below zero at night.
	sunlight = measure{"W/m2", -20, 1500, map[string]float64{"w/m2": 1, "wh/m2": 1, "kw/m2": 1e3}}

	unitSpellings = strings.NewReplacer(" ", "", "_", "", "€", "eur", "°", "", "²", "2", "^", "", "co2", "", "co₂", "")
)

// A quantity is one column of a file.
type quantity struct {
	// key is its name in Options.Columns, and mapped the header given there.
	key, mapped string
	synonyms    []string
	measure     measure
	optional    bool
	into        *[]float64
}

// A source is one of the two files.
type source struct {
	key, path, timeHeader string
	quantities            []quantity
}

func loadYear(o *Options) (*year, error) {
	y, c := &year{}, &o.Columns
	weather := source{"weather", o.Weather, c.WeatherTime, []quantity{
		{"temperature", c.Temperature, []string{"temperature_C", "temp_air", "T2m"}, celsius, false, &y.temperature},
		{"irradiance", c.Irradiance, []string{"ghi_W_m2", "ghi", "G(h)"}, sunlight, false, &y.irradiance},
		{"diffuse", c.Diffuse, []string{"dhi_W_m2", "dhi", "Gd(h)"}, sunlight, c.Diffuse == "", &y.diffuse},
	}}
	series := source{"series", o.Series, c.SeriesTime, []quantity{
		{"heat_demand", c.HeatDemand, []string{"heat load"}, power, false, &y.demand},
		{"gas_price", c.GasPrice, nil, price, false, &y.gasPrice},
		{"electricity_price", c.ElectricityPrice, []string{"el_spot_price", "spot price"}, price, false, &y.spotPrice},
		{"grid_co2", c.GridCO2, []string{"ef_om", "emission factor"}, intensity, false, &y.gridCO2},
	}}
	if o.Weather == "" {
		y.generateWeather(o.Latitude)
	} else if err := weather.read(); err != nil {
		return nil, options.Within(weather.key, err)
	}
	if o.Series == "" {
		y.generateSeries()
	} else if err := series.read(); err != nil {
		return nil, options.Within(series.key, err)
	}
	if peak := slices.Max(y.demand); peak < 0.01 {
		return nil, options.Errorf(series.key, "%s: the heat demand peaks at %g MW; give at least 0.01 MW", o.Series, peak)
	}
	return y, nil
}

func (s *source) read() error {
	var expected []string
	for _, q := range s.quantities {
		expected = append(expected, q.headers()...)
	}
	t, err := table.Read(s.path, expected...)
	if err != nil {
		return err
	}
	columns := make([]int, len(s.quantities))
	for i, q := range s.quantities {
		headers := q.headers()
		columns[i], err = t.Column(headers[0], headers[1:]...)
		if err != nil && (!q.optional || !errors.Is(err, table.ErrNoColumn)) {
			return fmt.Errorf("%w; name the right one in problem.options.columns.%s", err, q.key)
		}
	}
	hours, err := s.hours(t)
	if err != nil {
		return err
	}
	for i, q := range s.quantities {
		if columns[i] >= 0 {
			if *q.into, err = q.read(t, hours, columns[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *source) hours(t *table.Table) (*table.Year, error) {
	if s.timeHeader == "" {
		return t.Year(t.TimeColumn())
	}
	column, err := t.Column(s.timeHeader)
	if err != nil {
		return nil, fmt.Errorf("%w; name the right one in problem.options.columns.%s_time", err, s.key)
	}
	return t.Year(column)
}

func (q *quantity) headers() []string {
	if q.mapped != "" {
		return []string{q.mapped}
	}
	return append([]string{q.key}, q.synonyms...)
}

func (q *quantity) read(t *table.Table, hours *table.Year, column int) ([]float64, error) {
	factor, err := q.factor(t.Unit(column))
	if err != nil {
		return nil, t.Errorf(0, column, "%w", err)
	}
	values, err := hours.Series(column)
	if err != nil {
		return nil, err
	}
	for hour := range values {
		values[hour] *= factor
		if m := &q.measure; values[hour] < m.least || values[hour] > m.most {
			return nil, t.Errorf(hours.Rows[hour], column, "%g %s is outside %g to %g; correct the value, or convert the column to %[2]s",
				values[hour], m.unit, m.least, m.most)
		}
	}
	return values, nil
}

func (q *quantity) factor(unit string) (float64, error) {
	// The "h" of PVGIS's "G(h)" stands for horizontal.
	if unit == "" || unit == "h" {
		return 1, nil
	}
	if factor, ok := q.measure.factors[unitSpellings.Replace(strings.ToLower(unit))]; ok {
		return factor, nil
	}
	return 0, fmt.Errorf("the unit %q is not one of %s; convert the column to %s and say so in its header",
		unit, strings.Join(slices.Sorted(maps.Keys(q.measure.factors)), ", "), q.measure.unit)
}

// digest identifies the numbers read from path. Generated ones follow from the
// other entries of the identity, and may differ in their last bit by processor.
func digest(path string, columns ...[]float64) string {
	if path == "" {
		return "synthetic"
	}
	var data []byte
	for _, value := range slices.Concat(columns...) {
		if value == 0 {
			value = 0 // A spreadsheet drops the sign of -0.
		}
		data = binary.BigEndian.AppendUint64(data, math.Float64bits(value))
	}
	return fmt.Sprintf("sha256:%.8x", sha256.Sum256(data))
}
