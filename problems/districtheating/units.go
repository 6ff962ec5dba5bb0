package districtheating

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A unit brings a value to our own: value*factor + offset.
type unit struct {
	name           string
	factor, offset float64
	// perRow marks an amount of energy, of which an hour has the sum of its rows.
	perRow bool
}

// A measure is a kind of value: its units, ours first, and its possible range in ours.
type measure struct {
	units       []unit
	least, most float64
}

func scaled(name string, factor float64) unit { return unit{name: name, factor: factor} }
func summed(name string, factor float64) unit { return unit{name: name, factor: factor, perRow: true} }

var (
	power = measure{[]unit{
		scaled("MW", 1), scaled("W", 1e-6), scaled("kW", 1e-3), scaled("GW", 1e3), scaled("kWh/h", 1e-3), scaled("MWh/h", 1),
		scaled("MJ/s", 1), scaled("GJ/h", 1/3.6), scaled("MJ/h", 1/3600.0),
		summed("Wh", 1e-6), summed("kWh", 1e-3), summed("MWh", 1), summed("GWh", 1e3), summed("MJ", 1/3600.0), summed("GJ", 1/3.6),
	}, 0, 10_000}
	price = measure{[]unit{
		scaled("EUR/MWh", 1), scaled("EUR/kWh", 1e3), scaled("ct/kWh", 10), scaled("EUR/GJ", 3.6),
	}, -10_000, 100_000}
	intensity = measure{[]unit{
		scaled("t/MWh", 1), scaled("kg/kWh", 1), scaled("kg/MWh", 1e-3), scaled("g/kWh", 1e-3), scaled("t/GWh", 1e-3),
	}, 0, 2}
	celsius = measure{[]unit{
		scaled("°C", 1), {name: "K", factor: 1, offset: -273.15}, {name: "°F", factor: 5.0 / 9, offset: -32 * 5.0 / 9},
	}, -70, 60}
	// Sensors read a little below zero at night.
	sunlight = measure{[]unit{
		scaled("W/m2", 1), scaled("kW/m2", 1e3), summed("Wh/m2", 1), summed("kWh/m2", 1e3),
		summed("J/cm2", 1e4/3600), summed("J/m2", 1/3600.0), summed("kJ/m2", 1/3.6), summed("MJ/m2", 1e3/3.6),
	}, -20, 1500}
)

func (m *measure) ours() unit { return m.units[0] }

func (m *measure) unitNames() string {
	var names []string
	for _, u := range m.units {
		names = append(names, u.name)
	}
	return strings.Join(names, ", ")
}

// named returns the unit that text spells, and nothing else.
func (m *measure) named(text string) (unit, bool) {
	i := slices.IndexFunc(m.units, func(u unit) bool { return slices.Equal(words(u.name), words(text)) })
	return m.units[max(i, 0)], i >= 0
}

var (
	// A unit may be glued to the name before it, as in "heatLoadKW".
	gluedUnit = regexp.MustCompile(`(\p{Ll}{2})([kKMG]Wh?|EUR)`)
	symbols   = strings.NewReplacer("€", " eur ", "$", " usd ", "£", " gbp ", "°", " ", "º", " ", "²", "2", "₂", "2", "^", "", "m-2", "m2", "m**-2", "m2")
	// What is appended to a unit without changing it: MWth, MWh_el, gCO2eq.
	qualifier = regexp.MustCompile(`^(.*?)co2(?:e|eq|äq)?$|^([kmg]wh?)(?:th|el|e|t)$`)
	word      = regexp.MustCompile(`[\pL\d]+`)
	spellings = map[string]string{
		"euro": "eur", "euros": "eur", "cent": "ct", "cents": "ct", "eurct": "ct", "degc": "c", "celsius": "c", "kelvin": "k",
		"degf": "f", "fahrenheit": "f", "watt": "w", "kilowatt": "kw", "megawatt": "mw", "qm": "m2", "wm2": "w m2", "whm2": "wh m2",
		"per": "", "pro": "", "je": "", "in": "", "deg": "", "degree": "", "degrees": "", "th": "", "el": "", "eq": "",
	}
	// A header that holds one of these outside a unit that we know is in a unit that we do not.
	unitWords = strings.Fields("kw gw wh kwh gwh kj mj gj kcal gcal btu kbtu mmbtu therm m3 cm2 ft2 lb lbs kg ct keur meur " +
		"usd gbp chf dkk sek nok pln czk huf cny øre öre pence")
)

// words splits a header or a unit into words in one spelling.
func words(text string) (all []string) {
	text = symbols.Replace(strings.ToLower(gluedUnit.ReplaceAllString(text, "$1 $2")))
	for _, w := range word.FindAllString(text, -1) {
		w = qualifier.ReplaceAllString(w, "$1$2")
		if spelling, known := spellings[w]; known {
			w = spelling
		}
		all = append(all, strings.Fields(w)...)
	}
	return all
}

// inHeader finds the unit in a header, wherever it stands, and returns the other
// words. The unit has no name if there is none.
func (m *measure) inHeader(header string) (found unit, rest []string) {
	all := words(header)
	rest = all
	for _, u := range m.units {
		own := words(u.name)
		for at := 0; at+len(own) <= len(all); at++ {
			// A lone letter is a unit only at the end of a name.
			letter := len(own) == 1 && len(own[0]) == 1
			if letter && (at == 0 || at+1 < len(all)) || !slices.Equal(all[at:at+len(own)], own) {
				continue
			}
			if len(all)-len(own) < len(rest) {
				found, rest = u, slices.Concat(all[:at], all[at+len(own):])
			}
		}
	}
	return found, rest
}

// ofHeader returns the unit of a column, with no name if the header gives none.
// bracketed is what ends the header in brackets.
func (m *measure) ofHeader(header, bracketed string) (unit, error) {
	found, rest := m.inHeader(header)
	foreign := ""
	if i := slices.IndexFunc(rest, func(w string) bool { return slices.Contains(unitWords, w) }); i >= 0 {
		foreign = header
	} else if found.name == "" && bracketed != "h" && bracketed != "i" { // PVGIS's horizontal and inclined
		foreign = bracketed
	}
	if foreign != "" {
		return unit{}, fmt.Errorf("the unit %q is not one of %s", foreign, m.unitNames())
	}
	return found, nil
}
