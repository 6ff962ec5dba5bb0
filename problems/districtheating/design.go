package districtheating

import (
	"slices"
	"strconv"

	"github.com/manyfront/manyfront/problems"
)

// plantKinds lists the plants that the dispatch can call on.
var plantKinds = [...]struct {
	name string
	// technologies has several entries where the plant has a choice of source.
	technologies []*technology
	sources      []string
	// largest is the greatest heat output, as a multiple of the peak demand.
	largest float64
}{
	{"gas_boiler", []*technology{&gasBoiler}, nil, 1.25},
	{"biomass_boiler", []*technology{&biomassBoiler}, nil, 1},
	{"engine_chp", []*technology{&engineCHP}, nil, 0.75},
	{"turbine_chp", []*technology{&turbineCHP}, nil, 0.75},
	{"air_heat_pump", []*technology{&airHeatPump}, nil, 1},
	{"water_heat_pump", []*technology{&riverHeatPump, &wasteHeatPump}, []string{"river", "waste_heat"}, 0.75},
	{"electric_boiler", []*technology{&electricBoiler}, nil, 0.75},
}

// A design is a point by name. What is not built has the size zero.
type design struct {
	plants [len(plantKinds)]struct{ source, mw, units, bid, fill float64 }
	store  struct{ kind, mwh, reserve, margin, memory float64 }

	solarArea, solarTilt          float64
	pvMW, pvTilt                  float64
	buildingShare, buildingSource float64
	supply                        curve
	carbonWeight                  float64
}

// A space declares the variables and ties each to its field of a design.
type space struct {
	variables     []problems.Variable
	fields        []func(*design) *float64
	configuration []string
}

func newSpace(peak float64) *space {
	s := &space{}
	// The build decisions come first, so that an export starts with them.
	var plants [len(plantKinds)]problems.Condition
	for i, kind := range plantKinds {
		plants[i] = s.build(kind.name)
	}
	solar, pv := s.build("solar_thermal"), s.build("pv")
	store, buildings := s.build("heat_store"), s.build("building_heat_pumps")

	for i := range plantKinds {
		s.addPlant(i, peak, plants[i], store)
	}
	s.add(linear("solar_thermal_m2", "m²", 100*peak, 4000*peak), func(d *design) *float64 { return &d.solarArea }, solar)
	s.add(linear("solar_thermal_tilt", "degrees", 15, 65), func(d *design) *float64 { return &d.solarTilt }, solar)
	s.add(linear("pv_mw", "MW", 0.025*peak, 0.3*peak), func(d *design) *float64 { return &d.pvMW }, pv)
	s.add(linear("pv_tilt", "degrees", 15, 65), func(d *design) *float64 { return &d.pvTilt }, pv)
	s.addStore(peak, store)
	s.add(linear("building_heat_pumps_share", "", 0.05, 0.5), func(d *design) *float64 { return &d.buildingShare }, buildings)
	s.add(choice("building_heat_pumps_source", "air", "ground"), func(d *design) *float64 { return &d.buildingSource }, buildings)

	s.add(linear("supply_cold", "°C", 75, 95), func(d *design) *float64 { return &d.supply.cold })
	s.add(linear("supply_warm", "°C", 58, 75), func(d *design) *float64 { return &d.supply.warm })
	s.add(linear("supply_warm_from", "°C", 2, 18), func(d *design) *float64 { return &d.supply.warmDay })
	s.add(linear("carbon_weight", "EUR/t", 0, 400), func(d *design) *float64 { return &d.carbonWeight })
	return s
}

func (s *space) addPlant(i int, peak float64, built, store problems.Condition) {
	kind := &plantKinds[i]
	if kind.sources != nil {
		s.add(choice(kind.name+"_source", kind.sources...), func(d *design) *float64 { return &d.plants[i].source }, built)
	}
	units := problems.Variable{Name: kind.name + "_units", Kind: problems.Integer, Min: 1, Max: 4}
	s.add(linear(kind.name+"_mw", "MW", 0.05*peak, kind.largest*peak), func(d *design) *float64 { return &d.plants[i].mw }, built)
	s.add(units, func(d *design) *float64 { return &d.plants[i].units }, built)
	s.add(linear(kind.name+"_bid", "EUR/MWh", -15, 15), func(d *design) *float64 { return &d.plants[i].bid }, built)
	s.add(linear(kind.name+"_fill", "", 0, 1), func(d *design) *float64 { return &d.plants[i].fill }, built, store)
}

func (s *space) addStore(peak float64, built problems.Condition) {
	s.add(choice("heat_store_type", "tank", "pit"), func(d *design) *float64 { return &d.store.kind }, built)
	s.add(logarithmic("heat_store_mwh", "MWh", 2*peak, 500*peak), func(d *design) *float64 { return &d.store.mwh }, built)
	s.add(linear("heat_store_reserve", "", 0, 0.6), func(d *design) *float64 { return &d.store.reserve }, built)
	s.add(linear("heat_store_margin", "EUR/MWh", -10, 10), func(d *design) *float64 { return &d.store.margin }, built)
	s.add(logarithmic("heat_store_memory", "h", 12, 2000), func(d *design) *float64 { return &d.store.memory }, built)
}

// build declares a build decision and returns the condition that it is taken.
func (s *space) build(name string) problems.Condition {
	s.configuration = append(s.configuration, name)
	s.add(problems.Variable{Name: name, Kind: problems.Boolean}, nil)
	return problems.Condition{Variable: len(s.variables) - 1, Values: []float64{1}}
}

func (s *space) add(v problems.Variable, field func(*design) *float64, when ...problems.Condition) {
	v.When = when
	s.variables, s.fields = append(s.variables, v), append(s.fields, field)
}

func (s *space) decode(x problems.Point) *design {
	d := &design{}
	spec := problems.Spec{Variables: s.variables}
	for i, active := range spec.Active(x) {
		if active && s.fields[i] != nil {
			*s.fields[i](d) = x[i]
		}
	}
	return d
}

func linear(name, unit string, least, most float64) problems.Variable {
	return problems.Variable{Name: name, Kind: problems.Real, Min: roundBound(least), Max: roundBound(most), Unit: unit}
}

func logarithmic(name, unit string, least, most float64) problems.Variable {
	v := linear(name, unit, least, most)
	v.Log = true
	return v
}

func choice(name string, values ...string) problems.Variable {
	return problems.Variable{Name: name, Kind: problems.Choice, Values: slices.Clone(values)}
}

// roundBound keeps three digits of a limit that follows from the data. That
// reads well, and hides the last bits, in which processors may differ.
func roundBound(value float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 2, 64), 64)
	return rounded
}
