package parzen_test

import (
	"math"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/problems/atrophy/internal/parzen"
)

// The first dimension has the standard deviation 2, and the second is constant.
var classifier = parzen.New([][]float64{{-2, 0.1}, {-2, 0.1}, {0, 0.1}, {2, 0.1}, {2, 0.1}}, []int{0, 1, 2, 3, 4}, []int{0, 0, 0, 1, 1}, 1)

func TestLeaveOneOutAveragesTheKernelsOfEachClass(t *testing.T) {
	own, other := (1+math.Exp(-0.5))/2, math.Exp(-2)
	if got := classifier.LeaveOneOut(); !(math.Abs(got[0][0]-own/(own+other)) < 1e-12 && math.Abs(got[2][0]-0.5) < 1e-12) {
		t.Errorf("got %v", got)
	}
}

func TestFarPointsTakeTheNearestClass(t *testing.T) {
	got := classifier.Classify([][]float64{{1e4, 7}, {-1e4, 7}}, []int{0, 1})
	if !slices.Equal(got[0], []float64{0, 1}) || !slices.Equal(parzen.Decide(got), []int{1, 0}) {
		t.Errorf("got %v", got)
	}
}
