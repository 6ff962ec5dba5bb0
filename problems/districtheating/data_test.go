package districtheating

import (
	"errors"
	"maps"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/text/table"
)

const seriesHeader = "heat demand,gas price,el_spot_price,ef_om\n"

func writeYear(t *testing.T, header, row string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "year.csv")
	if err := os.WriteFile(path, []byte(header+strings.Repeat(row+"\n", hoursPerYear)), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func steadyYear(t *testing.T) Options {
	t.Helper()
	o := Defaults()
	o.Series = writeYear(t, seriesHeader, "10,30,50,0.4")
	o.Weather = writeYear(t, "temperature,ghi\n", "10,0")
	return o
}

func TestIdentityFollowsTheNumbersNotTheFile(t *testing.T) {
	o := steadyYear(t)
	want := mustModel(t, o).spec.Identity

	o.Series = writeYear(t, "Stadtwerke\n\nCO2 [g/kWh];Last (kW);Gas Price;Strom (ct/kWh)\n", "400;10000;30,0;5")
	o.Columns.HeatDemand, o.Columns.ElectricityPrice, o.Columns.GridCO2 = "last", "Strom (ct/kWh)", "co2"
	if got := mustModel(t, o).spec.Identity; !maps.Equal(got, want) {
		t.Errorf("the same numbers give %v and %v", got, want)
	}

	o = steadyYear(t)
	o.Series, o.GridFee = writeYear(t, seriesHeader, "10,30,50,0.41"), 21
	for key, value := range mustModel(t, o).spec.Identity {
		if changed := key == "series" || key == "grid_fee"; changed != (value != want[key]) {
			t.Errorf("%s goes from %s to %s", key, want[key], value)
		}
	}
}

func TestSyntheticDataIsLabelled(t *testing.T) {
	o := steadyYear(t)
	for _, c := range [][3]string{
		{o.Series, o.Weather, "district-heating"},
		{o.Series, "", "district-heating (synthetic weather)"},
		{"", o.Weather, "district-heating (synthetic demand and prices)"},
		{"", "", "district-heating (synthetic year)"},
	} {
		o.Series, o.Weather = c[0], c[1]
		if got := mustModel(t, o).Spec().Name; got != c[2] {
			t.Errorf("got %q, want %q", got, c[2])
		}
	}
}

func TestBadOptionsNameTheirKeyAndCause(t *testing.T) {
	for _, c := range []struct {
		change    func(*Options)
		key, want string
	}{
		{func(o *Options) { o.Series = "absent.csv" }, "series", "absent.csv"},
		{func(o *Options) { o.Weather = t.TempDir() }, "weather", "folder"},
		{func(o *Options) { o.Series = writeYear(t, "load\n", "1") }, "series", "columns.heat_demand"},
		{func(o *Options) { o.Series = writeYear(t, seriesHeader, "0,1,1,1") }, "series", "peaks at 0"},
		{func(o *Options) { o.Series = writeYear(t, seriesHeader, "1,,1,1") }, "series", `row 2, column "gas price"`},
		{func(o *Options) { o.Weather = writeYear(t, "T2m,G(h)\n", "283,0") }, "weather", "283 °C is outside"},
		{func(o *Options) { o.Weather = writeYear(t, "temperature (°Ré),ghi\n", "8,0") }, "weather", `unit "°Ré"`},
		{func(o *Options) { o.CO2Method = "exergy" }, "co2_method", "use allocation or"},
		{func(o *Options) { o.DiscountRate = 5 }, "discount_rate", "0 to 0.5"},
		{func(o *Options) { o.GridFee = math.NaN() }, "grid_fee", "out of range"},
	} {
		o := Defaults()
		c.change(&o)
		_, err := New(o)
		fault, ok := errors.AsType[*options.Error](err)
		if !ok || fault.Path != c.key || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s: …%s…", err, c.key, c.want)
		}
	}
}

func TestFiguresAreThoseOfTheSource(t *testing.T) {
	source, err := table.Read("testdata/technology.csv")
	if err != nil {
		t.Fatal(err)
	}
	ours := map[string]technology{
		"gas_boiler": gasBoiler, "biomass_boiler_small": biomassBoiler, "gas_engine_chp": engineCHP, "gas_turbine_chp": turbineCHP,
		"air_heat_pump_3mw": airHeatPump, "seawater_heat_pump_20mw": riverHeatPump, "waste_heat_pump_3mw": wasteHeatPump,
		"electric_boiler": electricBoiler, "building_air_heat_pump": buildingAirHeatPump,
		"building_ground_heat_pump": buildingGroundHeatPump, "pv": {investment: pvPlant},
		"solar_thermal": {investment: solarCollectors, variableCost: solarVariableCost / euro2015},
		"heat_tank":     {investment: heatTank.investment}, "heat_pit": {investment: heatPit.investment},
	}
	for row := range source.Len() {
		name := source.Text(row, 0)
		tech, used := ours[name]
		if !used {
			continue
		}
		delete(ours, name)
		quoted := func(header string) float64 {
			column, err := source.Column(header)
			if err != nil {
				t.Fatal(err)
			}
			values, err := source.NumbersWithGaps(column)
			if err != nil {
				t.Fatal(err)
			}
			return greater(values[row], 0)
		}
		for header, got := range map[string]float64{
			"capex_eur_per_unit": tech.capex, "fixed_om_eur_per_unit_year": tech.fixedCost, "lifetime_years": tech.years,
			"variable_om_eur_per_mwh": tech.variableCost, "electric_efficiency": tech.electric, "min_load": tech.minLoad,
			"nox_g_per_gj_fuel": tech.nox, "ch4_g_per_gj_fuel": tech.methane,
		} {
			expectNear(t, name+" "+header, got, quoted(header))
		}
		expectNear(t, name+" price basis", tech.euro, priceFactor(int(quoted("price_year"))))
		if tech.source == noSource && tech.heat > 0 {
			expectNear(t, name+" efficiency", tech.heat, quoted("heat_efficiency_or_cop"))
		}
	}
	if len(ours) > 0 {
		t.Errorf("the source lacks %v", ours)
	}
}
