package cohort

import (
	"slices"
	"testing"
)

func TestACellFitsAValueOrAllComparisonsInAnyOrder(t *testing.T) {
	for _, c := range []struct{ tests, kept, dropped []string }{
		{[]string{"70", ">80"}, []string{"70", "70.0", "85"}, []string{"75", "80", ""}},
		{[]string{">= 60", "< 80", "!= 70", "90+"}, []string{"60", "79", "90+"}, []string{"59", "70", "80"}},
		{[]string{"<50", ">90"}, []string{"<50", ">90"}, []string{"50-90"}},
		{[]string{"A", "B"}, []string{"a", "B"}, []string{"C"}},
		{nil, []string{"A", ""}, nil},
	} {
		for range 2 {
			for _, cell := range slices.Concat(c.kept, c.dropped) {
				if got := fits(cell, c.tests); got != slices.Contains(c.kept, cell) {
					t.Errorf("fits(%q, %q) = %t", cell, c.tests, got)
				}
			}
			slices.Reverse(c.tests)
		}
	}
}
