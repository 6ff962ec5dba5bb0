package specs

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

func TestDifferences(t *testing.T) {
	for want, change := range map[string]func(*problems.Spec){
		`the problem is "beam" for A but "plate" for B`:         func(s *problems.Spec) { s.Name = "plate" },
		`"mesh" is "fine" for A but not set for B`:              func(s *problems.Spec) { s.Identity = nil },
		`the number of variables is 4 for A but 3 for B`:        func(s *problems.Spec) { s.Variables = s.Variables[:3] },
		`but "alloy" (choice of ["titanium" "steel"]) for B`:    func(s *problems.Spec) { slices.Reverse(s.Variables[0].Values) },
		`but "ribs" (integer from 0 up to 9) for B`:             func(s *problems.Spec) { s.Variables[2].Max = 9 },
		`when variable 3 is from 0) for B`:                      func(s *problems.Spec) { s.Variables[3].When[1].Max = nil },
		`objective 2 is "life" (maximize) for A but "life" (mi`: func(s *problems.Spec) { s.Objectives[1].Maximize = false },
		`but "stress" (from -1 up to 0) for B`:                  func(s *problems.Spec) { s.Constraints[0].Min = new(-1.0) },
	} {
		other := testkit.MixedSpec()
		change(&other)
		if got := Differences(testkit.MixedSpec(), other, "A", "B"); len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	same := testkit.MixedSpec()
	same.Configuration, same.Variables[2].Min = nil, math.Copysign(0, -1)
	same.Variables[3].Unit, same.Objectives[1].Unit, same.Constraints[0].Unit = "cm", "", "bar"
	if got := Differences(testkit.MixedSpec(), same, "A", "B"); len(got) > 0 {
		t.Errorf("got %q", got)
	}
}
