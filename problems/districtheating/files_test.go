package districtheating

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/manyfront/manyfront/internal/testing/testkit"
)

// writeRows writes a synthetic year: a row for each step, between a head and a foot.
func writeRows(t *testing.T, year int, step time.Duration, head, foot string, row func(time.Time) string) string {
	t.Helper()
	var text strings.Builder
	start := time.Date(year, 1, 1, 0, 0, 0, 0, time.UTC)
	for at := start; at.Year() == year; at = at.Add(step) {
		text.WriteString(row(at) + "\n")
	}
	path := filepath.Join(t.TempDir(), "data")
	if err := os.WriteFile(path, []byte(head+text.String()+foot), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestUnitsAreFoundAnywhereInAHeader(t *testing.T) {
	for m, headers := range map[*measure]map[string]string{
		&power: {
			"heat_demand_kW": "kW", "Q_Netz/kW": "kW", "Last in kW": "kW", "kW Last": "kW", "heatLoadKW": "kW", "Last [kWth] gemessen": "kW",
			"load_W": "W", "Wärme (MWh_th)": "MWh", "Q GJ/h": "GJ/h", "Last [kWh/h]": "kWh/h", "heat demand": "", "W station load": "",
			"load_MMBtu": "?", "load (north)": "?", "kW or kWh": "?",
		},
		&price: {
			"€/kWh": "EUR/kWh", "Preis_ct_kWh": "ct/kWh", "gas EUR_per_MWh": "EUR/MWh", "Strom in Euro pro kWh": "EUR/kWh",
			"el_spot_price": "", "price_USD_MWh": "?", "price per kWh": "?", "£/MWh": "?",
		},
		&intensity: {"gCO2eq/kWh": "g/kWh", "grid_co2_kg_MWh": "kg/MWh", "t CO₂/MWh": "t/MWh", "grid_co2": "", "lb/MWh": "?"},
		&celsius:   {"temp_K": "K", "T (°F)": "°F", "temperature_degC": "°C", "t": ""},
		&sunlight:  {"ghi_J_cm2": "J/cm2", "GHI kW/m²": "kW/m2", "G [W m-2]": "W/m2", "G(h)": ""},
	} {
		for header, want := range headers {
			bracketed := ""
			if _, inside, found := strings.Cut(header, "("); found {
				bracketed = strings.TrimSuffix(inside, ")")
			}
			got, err := m.ofHeader(header, bracketed)
			if err != nil {
				got.name = "?"
			}
			if got.name != want {
				t.Errorf("%q is in %q, not %q", header, got.name, want)
			}
		}
	}
}

func TestColumnsComeFromFilesAndConstants(t *testing.T) {
	t.Parallel()
	o := Defaults()
	o.Series = writeRows(t, 2023, 30*time.Minute, "time,heat_demand_kWh,gas_price\n", "", func(at time.Time) string {
		return fmt.Sprintf("%s,%d,%d", at.Format(time.DateTime), 4000+at.Minute()*100, 3+at.Minute()/30)
	})
	o.Files.ElectricityPrice = writeYear(t, "Strom €/kWh\n", "0.08")
	o.Columns.ElectricityPrice, o.Columns.GridCO2, o.Columns.Temperature, o.Units.GasPrice = "Strom", "400 g/kWh", "8.5", "ct/kWh"
	m := mustModel(t, o)
	for want, values := range map[float64][]float64{11: m.data.demand, 35: m.data.gasPrice, 80: m.data.spotPrice, 0.4: m.data.gridCO2, 8.5: m.data.temperature} {
		expectNear(t, "the value of an hour", values[5000], want)
	}
	testkit.Contains(t, fmt.Sprint(m.spec.Name, m.DescribeData()), "(synthetic irradiance)", "peak 11 MW, 96.36 GWh a year",
		"in kWh, the sum of 2 rows an hour", "mean 35 EUR/MWh", "the constant 400 g/kWh")
	if warnings := m.Warnings(); len(warnings) != 1 || !strings.Contains(warnings[0], "is dated 2023, but price_year is 2019") {
		t.Errorf("got %q", warnings)
	}
}

func TestImplausibleSizesAreNamed(t *testing.T) {
	t.Parallel()
	for want, spoil := range map[string]func(*Options){
		"heat_demand peaks at 7800 MW, which is unlikely":  func(o *Options) { o.Series = writeYear(t, seriesHeader, "7800,30,50,0.4") },
		"gas_price averages 0.03 EUR/MWh":                  func(o *Options) { o.Series = writeYear(t, seriesHeader, "10,0.03,50,0.4") },
		"electricity_price averages 5 EUR/MWh":             func(o *Options) { o.Columns.ElectricityPrice = "5" },
		"irradiance sums to 0.876 kWh/m2 a year, and must": func(o *Options) { o.Weather = writeYear(t, "T2m,ghi\n", "9,0.1") },
		"irradiance sums to 350.4 kWh/m2 a year, which":    func(o *Options) { o.Weather = writeYear(t, "T2m,ghi\n", "9,40") },
		"diffuse is 120% of the irradiance":                func(o *Options) { o.Weather = writeYear(t, "T2m,ghi,dhi\n", "9,100,120") },
		"columns.grid_co2: 400 t/MWh is outside":           func(o *Options) { o.Columns.GridCO2 = "400" },
		`units.heat_demand: "hp" is not one of`:            func(o *Options) { o.Units.HeatDemand = "hp" },
		"no file gives heat_demand":                        func(o *Options) { o.Units.HeatDemand = "kW" },
	} {
		o := Defaults()
		spoil(&o)
		data, err := loadYear(&o)
		if err != nil {
			data = &year{}
		}
		testkit.Contains(t, fmt.Sprint(data.warnings, err), want)
	}
}

func TestWeatherFormatsGiveTheSameYear(t *testing.T) {
	t.Parallel()
	air := func(at time.Time) float64 { return float64(at.YearDay()%30) - 4.5 }
	sun := func(at time.Time) int { return max(0, 420-60*max(at.Hour()-12, 12-at.Hour())) }
	const pvgis = "Latitude (decimal degrees):\t%s\n\n\nSlope: %s deg. \ntime,Gb(i),Gd(i),Gr(i),T2m\n"
	pvgisRow := func(at time.Time) string {
		return fmt.Sprintf("%s10,%d,%d,0,%g", at.Format("20060102:15"), sun(at)*2/3, sun(at)/3, air(at))
	}
	for name, path := range map[string]string{
		"EPW": writeRows(t, 2019, time.Hour, "LOCATION,Town,-,XXX,Synthetic,0,51.0,7.0,1.0,50\nCOMMENTS 1,\"open\nDATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31\n", "",
			func(at time.Time) string {
				return fmt.Sprintf("%d,%d,%d,%d,60,A7,%g,0,80,100000,0,0,300,%d,777,%d%s",
					1990+at.Month(), at.Month(), at.Day(), at.Hour()+1, air(at), sun(at), sun(at)/3, strings.Repeat(",0", 19))
			}),
		"DWD": writeRows(t, 2019, time.Hour, "Synthetic\nMM Monat {1..12}\n\n     RW MM DD HH     t    B    D   A\n*** \n", "", func(at time.Time) string {
			return fmt.Sprintf("4162500 %2d %2d %2d %5.1f %4d %4d 300", at.Month(), at.Day(), at.Hour()+1, air(at), sun(at)*2/3, sun(at)/3)
		}),
		"PVGIS": writeRows(t, 2019, time.Hour, fmt.Sprintf(pvgis, "51.000", "0"), "\nT2m: air (0 = a, 1 = b, 2 = c, 3 = d, 4 = e, 5 = f)\n\nA service, 2001-2025\n", pvgisRow),
	} {
		o := Defaults()
		o.Weather = path
		data, err := loadYear(&o)
		if err != nil || len(data.warnings) > 0 {
			t.Fatal(name, data, err)
		}
		for hour := range hoursPerYear {
			at := time.Date(2019, 1, 1, hour, 0, 0, 0, time.UTC)
			if math.Abs(data.temperature[hour]-air(at))+math.Abs(data.irradiance[hour]-float64(sun(at)))+math.Abs(data.diffuse[hour]-float64(sun(at)/3)) > 0 {
				t.Fatalf("%s, %v: %g °C, %g and %g W/m2", name, at, data.temperature[hour], data.irradiance[hour], data.diffuse[hour])
			}
		}
	}
	o := Defaults()
	o.Weather = writeRows(t, 2019, time.Hour, fmt.Sprintf(pvgis, "40.000", "0"), "", pvgisRow)
	testkit.Contains(t, fmt.Sprint(testkit.Must(loadYear(&o)).warnings), "is for latitude 40.0")
	o.Weather = writeRows(t, 2019, time.Hour, fmt.Sprintf(pvgis, "51.000", "30"), "", pvgisRow)
	_, err := loadYear(&o)
	testkit.Contains(t, fmt.Sprint(err), "on a tilted plane")
}
