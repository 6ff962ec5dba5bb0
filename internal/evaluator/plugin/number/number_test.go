package number

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]float64{
		"1.0D+03": 1000, "1d3": 1000, "-.5": -0.5, "+2.": 2, "0.1234-100": 0.1234e-100, "1.5Q+01": 15, "1E+005": 1e5,
		"1e999": math.Inf(1), "-Infinity": math.Inf(-1), "-1.#INF00": math.Inf(-1), "-nan": math.NaN(), "-nan(ind)": math.NaN(),
	} {
		if got, ok := Parse(text); !ok || got != want && (!math.IsNaN(got) || !math.IsNaN(want)) {
			t.Errorf("%q is %v, %v; want %v", text, got, ok, want)
		}
	}
	for _, text := range []string{"", "-", "1,5", "0x10", "1_000", "50%", "2024-001", "1.2.3", "12kg", "****", "info", "1d"} {
		if got, ok := Parse(text); ok {
			t.Errorf("%q is read as %v", text, got)
		}
	}
}

func TestRealIsExactAndHasAPoint(t *testing.T) {
	for value, want := range map[float64]string{3: "3.0", 0: "0.0", 1e-7: "1.0e-07", 2.5e6: "2500000.0", -1e21: "-1.0e+21"} {
		if got := Real(value); got != want {
			t.Errorf("%v is %q, want %q", value, got, want)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		value := rapid.Float64Range(-math.MaxFloat64, math.MaxFloat64).Draw(t, "value")
		if read, _ := strconv.ParseFloat(Real(value), 64); read != value || !strings.Contains(Real(value), ".") {
			t.Fatalf("%v is %q", value, Real(value))
		}
	})
}

func TestFitKeepsItsWidthAndTheLeadingDigits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		value, width := rapid.Float64Range(-1e300, 1e300).Draw(t, "value"), rapid.IntRange(8, 24).Draw(t, "width")
		text, ok := Fit(value, width)
		read, _ := strconv.ParseFloat(text, 64)
		// A sign, a digit, a point and e-123 leave width − 8 decimals.
		if !ok || len(text) > width || !strings.Contains(text, ".") || math.Abs(read-value) > math.Abs(value)*math.Pow10(8-width) {
			t.Fatalf("%v in %d columns is %q", value, width, text)
		}
	})
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"1.0D+03", "0.1-100", "-nan(ind)", "1.#INF"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		value, ok := Parse(text)
		if plain, err := strconv.ParseFloat(text, 64); ok && err == nil && plain != value && !math.IsNaN(plain) {
			t.Fatalf("%q is %v, want %v", text, value, plain)
		}
	})
}
