package districtheating

import (
	"strconv"

	"github.com/manyfront/manyfront/internal/study/options"
)

// Options holds the data and the economic setting. Money is in 2025 euros.
type Options struct {
	Series  string `yaml:"series" path:"true" doc:"CSV with a year of heat demand, gas and electricity prices and grid CO2; synthetic if left out."`
	Weather string `yaml:"weather" path:"true" doc:"CSV, EPW, DWD test reference year or PVGIS download with a year of air temperature and irradiance; synthetic if left out."`
	// Columns maps headers that are not recognised by themselves.
	Columns struct {
		SeriesTime       string `yaml:"series_time" doc:"Header of the times in the series."`
		HeatDemand       string `yaml:"heat_demand" doc:"Header of the heat demand, in MW."`
		GasPrice         string `yaml:"gas_price" doc:"Header of the gas price, in EUR/MWh."`
		ElectricityPrice string `yaml:"electricity_price" doc:"Header of the electricity spot price, in EUR/MWh."`
		GridCO2          string `yaml:"grid_co2" doc:"Header of the emission factor of the grid, in t/MWh."`
		WeatherTime      string `yaml:"weather_time" doc:"Header of the times in the weather."`
		Temperature      string `yaml:"temperature" doc:"Header of the air temperature, in degrees Celsius."`
		Irradiance       string `yaml:"irradiance" doc:"Header of the global horizontal irradiance, in W/m2."`
		Diffuse          string `yaml:"diffuse" doc:"Header of the diffuse horizontal irradiance, in W/m2; estimated if there is none."`
	} `yaml:"columns" doc:"The headers of your files, where they differ from the usual ones; or a constant, or synthetic, in place of a column."`
	Units Units `yaml:"units" doc:"The units of your columns, where their headers give none."`
	Files Files `yaml:"files" doc:"The files of single columns that are not in series or weather."`

	NOx           bool    `yaml:"nox" doc:"Adds the NOx of the plants, in kg a year, as a third objective."`
	CO2Method     string  `yaml:"co2_method" enum:"allocation,displacement" doc:"allocation counts the heat's share of CHP emissions; displacement counts all and credits electricity at the grid's factor."`
	PriceYear     int     `yaml:"price_year" doc:"The year, 2015 to 2025, in whose euros the series is; its prices are raised to 2025."`
	Latitude      float64 `yaml:"latitude" doc:"Degrees north of the site, for the yield of tilted panels."`
	DiscountRate  float64 `yaml:"discount_rate" doc:"Real interest on investments, as a fraction a year."`
	CarbonPrice   float64 `yaml:"carbon_price" doc:"EUR paid for a tonne of CO2 from burning gas."`
	GasFee        float64 `yaml:"gas_fee" doc:"Network charges and taxes on gas, in EUR/MWh."`
	GridFee       float64 `yaml:"grid_fee" doc:"Network charges and taxes on electricity bought, in EUR/MWh."`
	CapacityFee   float64 `yaml:"capacity_fee" doc:"Charge on the highest draw from the grid, in EUR/kW a year."`
	CHPPremium    float64 `yaml:"chp_premium" doc:"Support paid on top of the spot price for cogenerated electricity, in EUR/MWh."`
	WoodPrice     float64 `yaml:"wood_price" doc:"Price of local wood chips, in EUR/MWh."`
	WoodSupply    float64 `yaml:"wood_supply" doc:"Local wood chips as a fraction of the annual heat demand; more is imported at a higher cost and CO2."`
	NetworkLoss   float64 `yaml:"network_loss" doc:"Heat lost by the network at 80/40 degrees, as a fraction of the annual demand."`
	MaxUnmetShare float64 `yaml:"max_unmet_share" doc:"Fraction of the annual heat demand that a feasible design may leave unmet."`
}

// Units states the units of columns. It overrides their headers.
type Units struct {
	HeatDemand       string `yaml:"heat_demand" doc:"Unit of the heat demand, such as kW."`
	GasPrice         string `yaml:"gas_price" doc:"Unit of the gas price, such as ct/kWh."`
	ElectricityPrice string `yaml:"electricity_price" doc:"Unit of the electricity price, such as EUR/kWh."`
	GridCO2          string `yaml:"grid_co2" doc:"Unit of the grid's emission factor, such as g/kWh."`
	Temperature      string `yaml:"temperature" doc:"Unit of the air temperature, such as K."`
	Irradiance       string `yaml:"irradiance" doc:"Unit of the global irradiance, such as J/cm2."`
	Diffuse          string `yaml:"diffuse" doc:"Unit of the diffuse irradiance, such as J/cm2."`
}

// Files names the files of columns that Series and Weather do not hold.
type Files struct {
	HeatDemand       string `yaml:"heat_demand" path:"true" doc:"File with the heat demand."`
	GasPrice         string `yaml:"gas_price" path:"true" doc:"File with the gas price."`
	ElectricityPrice string `yaml:"electricity_price" path:"true" doc:"File with the electricity price."`
	GridCO2          string `yaml:"grid_co2" path:"true" doc:"File with the grid's emission factor."`
	Temperature      string `yaml:"temperature" path:"true" doc:"File with the air temperature."`
	Irradiance       string `yaml:"irradiance" path:"true" doc:"File with the global irradiance."`
	Diffuse          string `yaml:"diffuse" path:"true" doc:"File with the diffuse irradiance."`
}

// The years between whose euros prices can be converted.
const firstPriceYear, lastPriceYear = 2015, 2025

// The values of Options.CO2Method.
const (
	allocation   = "allocation"
	displacement = "displacement"
)

// Defaults returns the synthetic year with the standard setting.
func Defaults() Options {
	return Options{
		CO2Method:     allocation,
		PriceYear:     2019,
		Latitude:      51,
		DiscountRate:  0.05,
		GasFee:        8,
		GridFee:       20,
		CapacityFee:   30,
		CHPPremium:    15,
		WoodPrice:     woodChipPrice,
		WoodSupply:    0.3,
		NetworkLoss:   0.1,
		MaxUnmetShare: 0.0001,
	}
}

type setting struct {
	key                string
	value, least, most float64
}

func (o *Options) settings() []setting {
	return []setting{
		{"price_year", float64(o.PriceYear), firstPriceYear, lastPriceYear},
		{"latitude", o.Latitude, -90, 90},
		{"discount_rate", o.DiscountRate, 0, 0.5},
		{"carbon_price", o.CarbonPrice, 0, 10_000},
		{"gas_fee", o.GasFee, 0, 1000},
		{"grid_fee", o.GridFee, 0, 1000},
		{"capacity_fee", o.CapacityFee, 0, 1000},
		{"chp_premium", o.CHPPremium, 0, 1000},
		{"wood_price", o.WoodPrice, 0, 1000},
		{"wood_supply", o.WoodSupply, 0, 10},
		{"network_loss", o.NetworkLoss, 0, 0.5},
		{"max_unmet_share", o.MaxUnmetShare, 0, 1},
	}
}

func (o *Options) validate() error {
	if o.CO2Method != allocation && o.CO2Method != displacement {
		return options.Errorf("co2_method", "%q is no method; use %s or %s", o.CO2Method, allocation, displacement)
	}
	for _, s := range o.settings() {
		if err := options.InRange(s.key, s.value, s.least, s.most); err != nil {
			return err
		}
	}
	return nil
}

// identity leaves out paths and headers: two nodes agree if they read the same numbers.
func (o *Options) identity(data *year) map[string]string {
	identity := map[string]string{
		"nox":        strconv.FormatBool(o.NOx),
		"co2_method": o.CO2Method,
		"series":     digest(data.series),
		"weather":    digest(data.weather),
	}
	for _, s := range o.settings() {
		identity[s.key] = strconv.FormatFloat(s.value, 'g', -1, 64)
	}
	return identity
}
