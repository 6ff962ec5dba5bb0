package movnga

import (
	"math"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/internal/drive"
	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/problems"
)

func TestNeighboursOwnTheMidpointBetweenThem(t *testing.T) {
	rng, members := random.New(1), make([]genome, 30)
	for i := range members {
		members[i].place = []float64{rng.Float64(), rng.Float64()}
	}
	for a := range members {
		for b := range a {
			first, second := &members[a], &members[b]
			owner := nearest(members, []float64{(first.place[0] + second.place[0]) / 2, (first.place[1] + second.place[1]) / 2})
			if got, want := neighbours(members, a, b), owner == first || owner == second; got != want {
				t.Errorf("%v and %v: neighbours is %t", first.place, second.place, got)
			}
		}
	}
}

func TestPatricide(t *testing.T) {
	for _, c := range []struct {
		wins               [2][2]bool
		simple, preserving [2]int
	}{
		{[2][2]bool{}, [2]int{nobody, nobody}, [2]int{nobody, nobody}},
		{[2][2]bool{{true, true}, {true, true}}, [2]int{0, 1}, [2]int{0, 1}},
		{[2][2]bool{{true, false}, {true, false}}, [2]int{0, nobody}, [2]int{0, nobody}},
		{[2][2]bool{{false, false}, {false, true}}, [2]int{nobody, 1}, [2]int{nobody, 1}},
		// The paper's example: the first child beats both parents, the second only the first.
		{[2][2]bool{{true, true}, {true, false}}, [2]int{0, nobody}, [2]int{1, 0}},
	} {
		if simple, preserving := patricide(c.wins, false), patricide(c.wins, true); simple != c.simple || preserving != c.preserving {
			t.Errorf("%v: got %v and %v, want %v and %v", c.wins, simple, preserving, c.simple, c.preserving)
		}
	}
}

func TestDirectionFlags(t *testing.T) {
	for _, c := range []struct {
		directions []int
		child      []float64
		violation  float64
		want       bool
	}{
		{nil, []float64{9, 4}, 1, true},
		{nil, []float64{5, 5}, 1, false},
		{[]int{0}, []float64{9, 4}, 1, false},
		{[]int{0}, []float64{4, 9}, 1, true},
		{[]int{0, 1}, []float64{4, 5}, 1, false},
		{[]int{0, 1}, []float64{9, 9}, 0, true},
		{nil, []float64{0, 0}, 2, false},
	} {
		g := genome{Individual: population.Individual{Objectives: []float64{5, 5}, Violation: 1}, directions: c.directions}
		if got := g.yieldsTo(&population.Individual{Objectives: c.child, Violation: c.violation}); got != c.want {
			t.Errorf("%+v: got %t", c, got)
		}
	}
}

func TestAnImmigrantInheritsTheNearestHeader(t *testing.T) {
	run := drive.Start(t, New(Defaults()), drive.Box(1, 0, 1, 1, func(x problems.Point) []float64 { return x }), 1, 0)
	run.Inject(problems.Point{0.1})
	run.Inject(problems.Point{0.9})
	s := run.Algorithm.(*search)
	s.members[1].header[pointStep] = 0.75
	run.Inject(problems.Point{0.6})
	run.Inject(problems.Point{0.2})
	if near, far := s.members[2].header[pointStep], s.members[3].header[pointStep]; near != 0.75 || far != 0.1 {
		t.Errorf("the steps are %g and %g, want 0.75 and 0.1", near, far)
	}
}

func TestAFruitlessCrossoverGetsASecondPass(t *testing.T) {
	flat := drive.Box(1, 0, 1, 2, func(problems.Point) []float64 { return []float64{1, 1} })
	for secondPass, want := range map[bool]int{false: 2 + 2*2, true: 2 + 2*4} {
		options := Defaults()
		options.Population, options.Generations, options.Cloning, options.SecondPass = 2, 1, 0, secondPass
		if got := len(drive.Start(t, New(options), flat, 1, 0).Until(100).Results); got != want {
			t.Errorf("second pass %t: two matings took %d evaluations, want %d", secondPass, got, want)
		}
	}
}

func TestAnyNumberOfPointsCanBeOut(t *testing.T) {
	run := drive.Start(t, New(Defaults()), drive.ZDT1(), 1, 0)
	run.Window = 1000
	out := 0
	run.Between = func() {
		s := run.Algorithm.(*search)
		out = max(out, s.immigrants)
	}
	run.Until(1100)
	for ticket := range algorithms.Ticket(500) {
		if _, status := run.Algorithm.Ask(1e6 + ticket); status != algorithms.Ready || out != run.Window {
			t.Fatalf("status %d with %d points out, after %d random ones at once", status, ticket, out)
		}
	}
}

func TestBadOptions(t *testing.T) {
	for want, change := range map[string]func(*Options){
		"population: 1 is out of range; use a value from 2 to 10000":          func(o *Options) { o.Population = 1 },
		`mating: "near" is unknown; use voronoi or random`:                    func(o *Options) { o.Mating = "near" },
		`patricide: "" is unknown; use simple or child-preserving`:            func(o *Options) { o.Patricide = "" },
		"extraction_age: -1 is out of range; use a value from 0 to 100000000": func(o *Options) { o.ExtractionAge = -1 },
		"step: NaN is out of range; use a value from 0 to 1":                  func(o *Options) { o.Step = math.NaN() },
	} {
		options := Defaults()
		change(&options)
		if _, err := New(options)(algorithms.Setup{Spec: drive.ZDT1().Spec()}); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func BenchmarkZDT1(b *testing.B) { drive.Time(b, New(Defaults()), drive.ZDT1(), 25_000) }
