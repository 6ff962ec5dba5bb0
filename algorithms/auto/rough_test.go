package auto_test

import (
	"fmt"
	"runtime"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
	"github.com/manyfront/manyfront/algorithms/internal/drive"
)

func sameCourse(a, b *drive.Run) bool {
	return slices.EqualFunc(a.Results, b.Results, func(a, b algorithms.Result) bool { return slices.Equal(a.Point, b.Point) })
}

func TestCopesWithRoughModels(t *testing.T) {
	t.Parallel()
	for _, want := range []struct {
		kind        string
		evaluations int
		score       float64
	}{{"penalty", 80, 0.94}, {"pieces", 80, 0.95}, {"far-feasible", 30, 1e-9}, {"noise-2", 90, 0.92}} {
		c := developmentCases(want.kind)[0]
		c.Evaluations = want.evaluations
		if got := scoreWithout(t, 0, c, 1); got < want.score {
			t.Errorf("%s scores %.3f, want %v", c.Name, got, want.score)
		}
	}
}

// The packages under internal test what each mechanism does. This checks that the search uses it.
func TestEachMechanismChangesTheCourse(t *testing.T) {
	t.Parallel()
	whole := map[string]*drive.Run{}
	for _, a := range ablations {
		c := developmentCases(a.kind)[0]
		if c.Evaluations = 28; a.mechanism&(tuned.Outliers|tuned.Floors|tuned.Probes|tuned.Repeats) != 0 {
			c.Evaluations = 60
		}
		if whole[a.kind] == nil || len(whole[a.kind].Results) != c.Evaluations {
			whole[a.kind] = runWithout(t, 0, c, 1)
		}
		if sameCourse(whole[a.kind], runWithout(t, a.mechanism, c, 1)) {
			t.Errorf("%s makes no difference on %s", a.name, c.Name)
		}
	}
}

func TestTheNumberOfCoresChangesNothing(t *testing.T) {
	c := developmentCases("structure")[0]
	c.Evaluations = 36
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := runWithout(t, 0, c, 1)
	if runtime.GOMAXPROCS(5); !sameCourse(alone, runWithout(t, 0, c, 1)) {
		t.Error("five cores evaluated other points than one")
	}
}

func TestANoisyRunRepeatsDesignsAndResumesExactly(t *testing.T) {
	t.Parallel()
	c := developmentCases("noise-10")[0]
	c.Evaluations = 30
	calm, resumed := runWithout(t, 0, c, 1), runWithout(t, 0, c, 1)
	state, err := resumed.Algorithm.MarshalBinary()
	if err == nil {
		err = resumed.Algorithm.UnmarshalBinary(state)
	}
	if err != nil || !sameCourse(calm.Until(70), resumed.Until(70)) {
		t.Errorf("the resumed run evaluated other points, or failed: %v", err)
	}
	distinct := map[string]bool{}
	for _, r := range calm.Results {
		distinct[fmt.Sprint(r.Point)] = true
	}
	if repeats := len(calm.Results) - len(distinct); repeats < 1 || repeats > 15 {
		t.Errorf("%d of 70 evaluations are repeats", repeats)
	}
}
