package work

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/problems"
)

func TestKeptOutputsStayWithinTheLimits(t *testing.T) {
	spec := &problems.Spec{Outputs: []problems.Output{{Name: "z[5000]"}}}
	long := strings.Repeat("é", 150)
	given := map[string]float64{"z[5000]": 1, "mass": 2, "nan": math.NaN(), "inf": math.Inf(1), long + "a": 3, long + "b": 4, "a\x1b\xff": 5, "": 6}
	for i := range 2 * MaxOutputs {
		given[fmt.Sprintf("flow[%d]", i)] = 7
	}
	kept := KeptOutputs(spec, given)
	counts := map[float64]int{}
	for name, value := range kept {
		if counts[value]++; len(name) > 200 || name == "" || strings.ContainsAny(name, "\x1b\ufffd") {
			t.Errorf("kept the name %q", name)
		}
	}
	if got, want := fmt.Sprint(counts), "map[1:1 2:1 3:1 4:1 5:1 6:1 7:995]"; got != want || kept["flow[994]"] != 7 || !OutputsAtLimit(spec, kept) {
		t.Errorf("kept %s, want %s", got, want)
	}
}
