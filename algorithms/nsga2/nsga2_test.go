package nsga2_test

import (
	"math"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/internal/drive"
	"github.com/manyfront/manyfront/algorithms/nsga2"
)

func TestZDT1ReachesTheHypervolumeOfPymoo(t *testing.T) {
	// The median of 11 seeds of pymoo 0.6.1.5's NSGA-II: final population of 100, 25,000 evaluations.
	const pymoo = 0.8694316232251579
	for _, window := range []int{1, 64} {
		run := drive.Start(t, nsga2.New(nsga2.Defaults()), drive.ZDT1(), 1, 25_000)
		run.Window = window
		if got := run.Until(25_000).Hypervolume(1.1, 1.1); got < 0.99*pymoo {
			t.Errorf("window %d: hypervolume %.4f, want at least 99%% of %.4f", window, got, pymoo)
		}
	}
}

func TestNeverWaits(t *testing.T) {
	run := drive.Start(t, nsga2.New(nsga2.Defaults()), drive.ZDT1(), 1, 0)
	for _, evaluations := range []int{0, 150} {
		run.Until(evaluations)
		for i := range 1000 {
			if _, status := run.Algorithm.Ask(algorithms.Ticket(1e6 + evaluations*1000 + i)); status != algorithms.Ready {
				t.Fatalf("status %d with %d points out", status, i)
			}
		}
	}
}

func TestParentsAreSelectedAfterThePopulationThenAfterTheChildren(t *testing.T) {
	options := nsga2.Defaults()
	options.Population, options.Children = 4, 2
	run := drive.Script(t, nsga2.New(options), 1)
	for i, want := range []int{1, 2, 3, 4, 5, 4, 5, 4} {
		run.Inject([]float64{float64(i), float64(100 - i)})
		if got := len(run.Kept()); got != want {
			t.Fatalf("%d members after %d results, want %d", got, i+1, want)
		}
	}
}

func TestBadOptions(t *testing.T) {
	for want, change := range map[string]func(*nsga2.Options){
		"population: 1 is out of range; use a value from 2 to 1000000":    func(o *nsga2.Options) { o.Population = 1 },
		"crossover: NaN is out of range; use a value from 0 to 1":         func(o *nsga2.Options) { o.Crossover = new(math.NaN()) },
		"crossover_index: -1 is out of range; use a value from 0 to 1000": func(o *nsga2.Options) { o.CrossoverIndex = -1 },
		"children: -1 is out of range; use a value from 0 to 1000000":     func(o *nsga2.Options) { o.Children = -1 },
		"bits: 49 is out of range; use a value from 1 to 48":              func(o *nsga2.Options) { o.Bits = 49 },
		`coding: "binary" is unknown; use real or gray`:                   func(o *nsga2.Options) { o.Coding = "binary" },
		"mutation: -2 is out of range; use a value from 0 to 10000":       func(o *nsga2.Options) { o.Mutation = -2 },
		"mutation_index: -3 is out of range; use a value from 0 to 1000":  func(o *nsga2.Options) { o.MutationIndex = -3 },
	} {
		options := nsga2.Defaults()
		change(&options)
		if _, err := nsga2.New(options)(algorithms.Setup{Spec: drive.ZDT1().Spec()}); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func BenchmarkZDT1Population100(b *testing.B) {
	drive.Time(b, nsga2.New(nsga2.Defaults()), drive.ZDT1(), 25_000)
}

func BenchmarkZDT1Population1000(b *testing.B) {
	options := nsga2.Defaults()
	options.Population = 1000
	drive.Time(b, nsga2.New(options), drive.ZDT1(), 100_000)
}
