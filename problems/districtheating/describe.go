package districtheating

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/manyfront/manyfront/internal/run/appendix"
	"github.com/manyfront/manyfront/internal/text/human"
)

var (
	_ appendix.Author    = (*model)(nil)
	_ appendix.Describer = (*model)(nil)
	_ appendix.Warner    = (*model)(nil)
)

func (m *model) Warnings() []string { return m.data.warnings }

func (m *model) Appendix(context.Context, []appendix.Design) (*appendix.Appendix, error) {
	return &appendix.Appendix{Sections: []appendix.Section{m.DescribeData()}}, nil
}

// DescribeData gives the figures by which a user can see that a file was misread.
func (m *model) DescribeData() appendix.Section {
	y, n := m.data, human.Number
	figures := map[string]string{
		"heat_demand":       fmt.Sprintf("peak %s MW, %s GWh a year", n(slices.Max(y.demand)), n(annualKilo(y.demand))),
		"gas_price":         fmt.Sprintf("mean %s EUR/MWh", n(mean(y.gasPrice))),
		"electricity_price": fmt.Sprintf("mean %s EUR/MWh", n(mean(y.spotPrice))),
		"grid_co2":          fmt.Sprintf("mean %s t/MWh", n(mean(y.gridCO2))),
		"temperature":       fmt.Sprintf("mean %s °C, lowest %s °C", n(mean(y.temperature)), n(slices.Min(y.temperature))),
		"irradiance":        fmt.Sprintf("peak %s W/m2, %s kWh/m2 a year", n(slices.Max(y.irradiance)), n(annualKilo(y.irradiance))),
		"diffuse":           fmt.Sprintf("%s kWh/m2 a year", n(annualKilo(y.diffuse))),
	}
	read := appendix.Table{
		Caption: fmt.Sprintf("Prices are in the euros of %d, and are multiplied by %.2f to reach those of %d.",
			m.options.PriceYear, priceFactor(m.options.PriceYear), lastPriceYear),
		Header: []string{"Input", "Values", "From"},
	}
	for _, q := range y.quantities() {
		if *q.values != nil {
			read.Rows = append(read.Rows, []string{q.key, figures[q.key], q.source()})
		}
	}
	return appendix.Section{Title: "Data", Tables: []appendix.Table{read}}
}

func (q *quantity) source() string {
	o := &q.origin
	switch {
	case o.synthetic:
		return generated
	case o.file == nil:
		return o.place()
	}
	text := fmt.Sprintf("%s, %q in %s", filepath.Base(o.file.path), o.header, o.unit.name)
	if o.unit.name == "" {
		text += q.measure.ours().name + " (assumed)"
	}
	if perHour := o.file.hours.PerHour; perHour > 1 && o.unit.perRow {
		text += fmt.Sprintf(", the sum of %d rows an hour", perHour)
	} else if perHour > 1 {
		text += fmt.Sprintf(", the mean of %d rows an hour", perHour)
	}
	return text
}
