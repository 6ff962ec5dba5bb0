package nearoptimal

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/problems"
)

func TestSetFollowsTheDefinition(t *testing.T) {
	spec := &problems.Spec{Objectives: []problems.Objective{{Name: "share"}, {Name: "amount"}, {Name: "unnamed"}}}
	goal := Goal{Slack: map[string]Slack{"share": {20, true}, "amount": {0.1, false}}}
	rng := rand.New(rand.NewPCG(1, 1))
	draw := func(lift float64) []float64 {
		a, b := 2*rng.Float64()-1, 2*rng.Float64()-1
		return []float64{a, b, lift - a - b}
	}
	var front [][]float64
	for range 3 * blockSize {
		front = append(front, draw(0))
	}
	slices.SortFunc(front, slices.Compare)
	set, near := goal.NewSet(spec, front), 0
	for range 1000 {
		f := draw(0.2 * rng.Float64())
		admits := func(r []float64) bool { return f[0]-r[0] <= 0.2*math.Abs(r[0]) && f[1]-r[1] <= 0.1 && f[2] <= r[2] }
		want := slices.ContainsFunc(front, admits)
		if anchor, _ := set.Nearest(f); set.Holds(f) != want || want && !admits(front[anchor]) {
			t.Fatalf("%v is near-optimal: %v; the set says %v, beside %v", f, want, set.Holds(f), front[anchor])
		} else if want {
			near++
		}
	}
	if near < 100 || near > 900 {
		t.Errorf("%d of 1,000 are near-optimal, which tests little", near)
	}
}

func TestTheSlackItselfIsWithin(t *testing.T) {
	spec, goal := &problems.Spec{Objectives: []problems.Objective{{Name: "cost"}}}, Goal{Slack: map[string]Slack{"cost": {10, true}}}
	for best, worst := range map[float64]float64{0.7: 0.77, 1.1: 1.21, -0.7: -0.63, 0: 0} {
		if set := goal.NewSet(spec, [][]float64{{best}}); !set.Holds([]float64{worst}) || set.Holds([]float64{worst + 1e-9}) {
			t.Errorf("10%% of %v does not end at %v", best, worst)
		}
	}
}

func FuzzSlack(f *testing.F) {
	for _, text := range []string{"5%", "2.5 %", "1_000", "-1", "nan", "inf%", "%"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var slack, again Slack
		if slack.UnmarshalText([]byte(text)) != nil {
			return
		}
		written, _ := slack.MarshalText()
		if err := again.UnmarshalText(written); err != nil || again != slack || !(slack.Amount >= 0 && slack.Amount <= math.MaxFloat64) {
			t.Errorf("%q is %+v, and %q is %+v: %v", text, slack, written, again, err)
		}
	})
}
