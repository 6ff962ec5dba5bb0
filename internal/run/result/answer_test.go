package result

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/store/storetest"
	"github.com/manyfront/manyfront/problems"
)

type values = []float64

var ok = storetest.OK

func read(t *testing.T, spec problems.Spec, batch record.Batch) *Answer {
	t.Helper()
	answer, err := Read(storetest.Open(t, spec, batch))
	if err != nil {
		t.Fatal(err)
	}
	return answer
}

func frontIDs(a *Answer) (ids [][]uint64) {
	for _, front := range a.Fronts {
		var own []uint64
		for _, design := range front.Designs {
			own = append(own, design.ID)
		}
		ids = append(ids, own)
	}
	return ids
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestStaleArchive(t *testing.T) {
	a := read(t, storetest.Plane(), storetest.TwoFronts())
	equal(t, "fronts", frontIDs(a), [][]uint64{{5, 8, 7}, {1, 2, 3}})
	best, local := a.Fronts[0], a.Fronts[1]
	equal(t, "shares", values{best.GlobalShare(), local.GlobalShare()}, values{1, 0})
	equal(t, "distances", values{best.Distance, local.Distance}, values{0, 0.2})
	equal(t, "ranges", local.Objectives, []Range{{2, 12}, {2, 12}})
	equal(t, "knees", []uint64{best.Knee.ID, local.Knee.ID}, []uint64{8, 2})
	equal(t, "words", []string{best.Description, local.Description}, []string{"x = 0.1 to 0.9, y = 0.1", "x = 0.1 to 0.9, y = 0.8 to 0.9"})
	var archive [][2]int
	for _, member := range a.Archive() {
		archive = append(archive, [2]int{int(member.ID), member.Front})
	}
	equal(t, "archive", archive, [][2]int{{5, 1}, {6, 1}, {7, 1}, {1, 2}, {2, 2}, {3, 2}, {4, 2}})
}

func TestNothingFeasible(t *testing.T) {
	spec := storetest.Plane()
	spec.Constraints = []problems.Constraint{{Name: "life", Min: new(10.0)}}
	batch := record.Batch{
		Evaluations: []record.Evaluation{ok(values{0, 0}, values{0, 0}, 3), ok(values{1, 1}, values{5, 5}, 8)},
		Archive:     storetest.ArchiveOf(0, 1),
	}
	a := read(t, spec, batch)
	equal(t, "fronts", frontIDs(a), [][]uint64{{2}})
	equal(t, "feasible", a.Feasible || a.Fronts[0].Knee.Feasible, false)
}

func TestGlobalFrontMatchesNaiveSearch(t *testing.T) {
	spec := storetest.Plane()
	spec.Objectives = append(spec.Objectives, problems.Objective{Name: "life", Maximize: true})
	spec.Constraints = []problems.Constraint{{Name: "stress", Max: new(0.7)}}
	rng := rand.New(rand.NewPCG(1, 2))
	rows := make([]record.Evaluation, 2*sieveBatch)
	for i := range rows {
		cost, co2 := float64(rng.IntN(20)), float64(rng.IntN(20))
		rows[i] = ok(values{0, 0}, values{cost, co2, cost + co2 + float64(rng.IntN(30))}, rng.Float64())
	}
	var want []uint64
	for i, e := range rows {
		f := e.Outcome.Objectives
		if e.Outcome.Constraints[0] <= 0.7 && !slices.ContainsFunc(rows, func(other record.Evaluation) bool {
			g := other.Outcome.Objectives
			return other.Outcome.Constraints[0] <= 0.7 && g[0] <= f[0] && g[1] <= f[1] && g[2] >= f[2] && !slices.Equal(f, g)
		}) {
			want = append(want, uint64(i+1))
		}
	}
	got := frontIDs(read(t, spec, record.Batch{Evaluations: rows}))
	equal(t, "fronts", len(got), 1)
	equal(t, "ids", slices.Sorted(slices.Values(got[0])), want)
}

func TestConfigurationNamesWhatIsBuilt(t *testing.T) {
	spec := storetest.Plane()
	spec.Configuration = []string{"boiler", "pump", "solar"}
	spec.Variables = []problems.Variable{
		{Name: "boiler", Kind: problems.Boolean}, {Name: "pump", Kind: problems.Boolean}, {Name: "solar", Kind: problems.Boolean},
		{Name: "pump_size", Kind: problems.Real, Max: 9, When: []problems.Condition{{Variable: 1, Values: values{1}}}},
	}
	a := read(t, spec, record.Batch{
		Evaluations: []record.Evaluation{
			ok(values{1, 0, 0, 0}, values{1, 9}), ok(values{1, 0, 1, 0}, values{2, 8}),
			ok(values{1, 1, 0, 2}, values{5, 5}), ok(values{1, 1, 0, 8}, values{6, 6}),
		},
		Archive: storetest.ArchiveOf(0, 0, 1, 2),
	})
	var words []string
	for _, front := range a.Fronts {
		words = append(words, front.Description)
	}
	equal(t, "words", words, []string{"boiler; some with solar", "boiler, pump, pump_size = 2", "boiler, pump, pump_size = 8"})
}

func TestDescriptionNeverContradictsTheRecommendedDesign(t *testing.T) {
	spec := storetest.Plane()
	spec.Configuration = []string{"boiler", "pump", "solar"}
	spec.Variables = []problems.Variable{
		{Name: "boiler", Kind: problems.Boolean}, {Name: "pump", Kind: problems.Boolean}, {Name: "solar", Kind: problems.Boolean},
		{Name: "size", Kind: problems.Real, Max: 20},
	}
	// The knee alone has a pump, and alone lacks solar.
	rows := []record.Evaluation{ok(values{1, 1, 0, 0}, values{1, 1})}
	for i := range 10 {
		step := float64(i) / 20
		rows = append(rows, ok(values{1, 0, 1, float64(i)}, values{step, 9 - step}), ok(values{1, 0, 1, float64(10 + i)}, values{9 - step, step}))
	}
	equal(t, "words", read(t, spec, record.Batch{Evaluations: rows}).Fronts[0].Description, "boiler; some with pump, solar")
}

func TestRangesExcludeEachRival(t *testing.T) {
	spec := storetest.Plane()
	spec.Variables = nil
	for _, name := range []string{"a", "b", "c", "d"} {
		spec.Variables = append(spec.Variables, problems.Variable{Name: name, Kind: problems.Real, Max: 100})
	}
	// The variable a is far apart on the two fronts but for one design, and b is near.
	for shift, want := range map[float64]string{15: "b = 0 to 9", 0: "a = 0 to 95"} {
		var batch record.Batch
		for i := range 20 {
			front, step := float64(i/10), float64(i%10)
			batch.Evaluations = append(batch.Evaluations,
				ok(values{90*front + step, shift*front + step, 0, 0}, values{step + front, 10 - step + front}))
		}
		batch.Evaluations[9].Point[0] = 95
		batch.Archive = storetest.ArchiveOf(slices.Concat(make([]int, 10), slices.Repeat([]int{1}, 10))...)
		equal(t, "words", read(t, spec, batch).Fronts[0].Description, want)
	}
}

func TestPick(t *testing.T) {
	spec := storetest.Plane()
	var concave []record.Evaluation
	for i := range 9 {
		sin, cos := math.Sincos(float64(i) * math.Pi / 16)
		concave = append(concave, ok(values{0, 0}, values{sin, 1000 * cos}))
	}
	equal(t, "knee of a concave front", read(t, spec, record.Batch{Evaluations: concave}).Fronts[0].Knee.ID, 5)

	front := read(t, spec, storetest.TwoFronts()).Fronts[0]
	for text, want := range map[string]uint64{"knee": 8, "cost=1": 5, " co2 = 9, cost=1": 7, "cost=0.7,co2=0.3": 8} {
		weights, err := ParsePreference(&spec, text)
		equal(t, text, err, nil)
		equal(t, text, front.Pick(weights).ID, want)
	}
	for _, text := range []string{"", "cots=1", "cost", "cost=-1", "cost=NaN", "cost=0", "cost=1,cost=2", "cost=0,7"} {
		if _, err := ParsePreference(&spec, text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func FuzzParsePreference(f *testing.F) {
	spec := problems.Spec{Objectives: []problems.Objective{{Name: "a"}, {Name: "a=b,c"}}}
	f.Add("a=b,c=2,a=1")
	f.Fuzz(func(t *testing.T, text string) {
		weights, err := ParsePreference(&spec, text)
		if err == nil && weights != nil && (slices.Min(weights) < 0 || !(slices.Max(weights) > 0)) {
			t.Errorf("%q gives %v", text, weights)
		}
	})
}

func TestRegionsSplitAtGapsOnly(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, intervals := range [][]Range{{{0, 1}}, {{0, 0.1}, {0.2, 0.3}, {0.7, 0.75}}} {
		var rows []record.Evaluation
		for i := range 90 {
			r := intervals[i%len(intervals)]
			x := r.Min + rng.Float64()*(r.Max-r.Min)
			rows = append(rows, ok(values{x, 0.5 + rng.NormFloat64()/100}, values{x, -x}))
		}
		regions := read(t, storetest.Plane(), record.Batch{Evaluations: rows}).Regions()
		if len(regions) != len(intervals) {
			t.Fatalf("%v gave %v", intervals, regions)
		}
		for i, region := range regions {
			if math.Abs(region.Lower[0]-intervals[i].Min)+math.Abs(region.Upper[0]-intervals[i].Max) > 0.05 || region.Front != 1 {
				t.Errorf("%v gave %v", intervals[i], region)
			}
		}
	}
}
