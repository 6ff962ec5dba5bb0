package problems

import (
	"math"
	"slices"
	"strconv"

	"github.com/manyfront/manyfront/internal/moo/grid"
)

// Kind is the type of a variable.
type Kind string

// The kinds of variable.
const (
	Real    Kind = "real"
	Integer Kind = "integer"
	Choice  Kind = "choice"
	Boolean Kind = "boolean"
)

// A Variable is one input of the model.
type Variable struct {
	Name string `json:"name"`
	Kind Kind   `json:"type"`
	// Min and Max bound a real or an integer. Equal bounds make a constant.
	Min float64 `json:"min,omitempty"`
	Max float64 `json:"max,omitempty"`
	// Step, if not 0, restricts a real or an integer to Min, Min+Step and so on, as far as Max.
	Step float64 `json:"step,omitempty"`
	// Catalog, if given, lists in rising order the only values of a real or an
	// integer. A [Point] holds the value itself. Min and Max may be left out.
	// One value, 0 or 1, pins a boolean.
	Catalog []float64 `json:"catalog,omitempty"`
	// Log searches a real or an integer on a logarithmic scale.
	Log bool `json:"log,omitempty"`
	// Unit labels the values of a real or an integer, such as "mm". Nothing is converted.
	Unit string `json:"unit,omitempty"`
	// Values names the options of a choice.
	Values []string `json:"values,omitempty"`
	// Ordered says that neighbours in Values are alike, as are low, mid and high.
	Ordered bool `json:"ordered,omitempty"`
	// Array, if given, names the list that this variable is an element of. The
	// elements follow one another, and are named Array[0], Array[1] and so on.
	Array string `json:"array,omitempty"`
	// When lists conditions that must all hold for the variable to matter.
	// Where one does not, the variable is inactive and takes its lower bound.
	When []Condition `json:"when,omitempty"`
}

// A Condition tests a variable that is declared earlier in the [Spec]. It never
// holds while that variable is itself inactive.
type Condition struct {
	// Variable is the index of the tested variable.
	Variable int `json:"variable"`
	// Values, where given, lists the accepted values, coded as in a [Point].
	Values []float64 `json:"values,omitempty"`
	// Min and Max, where given, bound the accepted values, ends included.
	Min *float64 `json:"min,omitempty"`
	Max *float64 `json:"max,omitempty"`
}

// Holds reports whether the condition accepts that value of its variable.
func (c *Condition) Holds(value float64) bool {
	return (len(c.Values) == 0 || slices.Contains(c.Values, value)) &&
		(c.Min == nil || value >= *c.Min) &&
		(c.Max == nil || value <= *c.Max)
}

// Bounds returns the least and greatest value of the variable in a [Point].
func (v *Variable) Bounds() (lower, upper float64) {
	switch v.Kind {
	case Choice:
		return 0, float64(len(v.Values) - 1)
	case Boolean:
		if !v.onGrid() {
			return 0, 1
		}
	}
	if v.onGrid() {
		g := v.grid()
		return g.Value(0), g.Value(g.Last)
	}
	return v.Min, v.Max
}

func (v *Variable) onGrid() bool { return v.Step != 0 || len(v.Catalog) > 0 }

func (v *Variable) grid() grid.Grid { return grid.New(v.Min, v.Max, v.Step, v.Catalog) }

// Levels returns how many values the variable can take: infinity for a real
// that is not constant and has neither step nor catalog.
func (v *Variable) Levels() float64 {
	if v.onGrid() {
		return v.grid().Last + 1
	}
	lower, upper := v.Bounds()
	if v.Kind == Real && lower < upper {
		return math.Inf(1)
	}
	return upper - lower + 1
}

// Format writes a value as users know it. Reals round-trip.
func (v *Variable) Format(value float64) string {
	switch v.Kind {
	case Choice:
		return v.Values[int(value)]
	case Boolean:
		return strconv.FormatBool(value != 0)
	case Integer:
		return strconv.FormatInt(int64(value), 10)
	default:
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
}
