package problems

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Parse is the inverse of [Variable.Format]. It refuses a value that the
// variable cannot take.
func (v *Variable) Parse(text string) (float64, error) {
	trimmed := strings.TrimSpace(text)
	switch v.Kind {
	case Choice:
		for _, candidate := range []string{text, trimmed} {
			if index := slices.Index(v.Values, candidate); index >= 0 {
				return float64(index), nil
			}
		}
		// macOS writes an accent as a character of its own.
		composed := norm.NFC.String(trimmed)
		if index := slices.IndexFunc(v.Values, func(value string) bool { return norm.NFC.String(value) == composed }); index >= 0 {
			return float64(index), nil
		}
		return 0, fmt.Errorf("variable %q has no value %q; use one of %q", v.Name, text, v.Values)
	case Boolean:
		switch strings.ToLower(trimmed) {
		case "true", "yes", "1", "1.0":
			return 1, v.check(1)
		case "false", "no", "0", "0.0":
			return 0, v.check(0)
		}
		return 0, fmt.Errorf("variable %q is %q; use true or false", v.Name, text)
	default:
		value, err := strconv.ParseFloat(trimmed, 64)
		if err != nil {
			return 0, fmt.Errorf("variable %q is %q, which is not a number", v.Name, text)
		}
		if v.onGrid() {
			// Another program may have written 0.30000000000000004 for 0.3.
			g := v.grid()
			if nearest := g.Snap(value); math.Abs(nearest-value) <= 1e-12*max(math.Abs(nearest), v.Step) {
				value = nearest
			}
		}
		return value, v.check(value)
	}
}

func (v *Variable) check(value float64) error {
	lower, upper := v.Bounds()
	if v.Kind == Boolean && lower == upper && value == 1-lower {
		return fmt.Errorf("variable %q is %s; it is pinned to %s", v.Name, v.Format(value), v.Format(lower))
	}
	if lower == upper && value != lower {
		return fmt.Errorf("variable %q is %g; it is pinned to %g", v.Name, value, lower)
	}
	if math.IsNaN(value) || value < lower || value > upper {
		return fmt.Errorf("variable %q is %g; it must be from %g to %g", v.Name, value, lower, upper)
	}
	if v.Kind != Real && value != math.Trunc(value) {
		return fmt.Errorf("variable %q is %g; it must be a whole number", v.Name, value)
	}
	if v.onGrid() {
		g := v.grid()
		if nearest := g.Snap(value); nearest != value {
			return fmt.Errorf("variable %q is %g, which is not one of its values; the nearest is %g", v.Name, value, nearest)
		}
	}
	return nil
}
