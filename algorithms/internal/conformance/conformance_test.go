package conformance

import (
	"bytes"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/internal/drive"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/internal/study/catalog"
	"github.com/manyfront/manyfront/problems"
	"go.yaml.in/yaml/v3"
)

const budget = 400

// variants lists, by algorithm, the options to test besides the defaults.
var variants = map[string][]string{
	"cpea": {
		"{initial: 4, children: 1, cluster_size: 4, thin: 6, mutation: 1}",
		"{initial: 8, clusters: 3, incremental: false, thin: 10}",
		"{initial: 8, cutoff: 1.1}",
	},
	"mocs2":  {"{population: 12, children: 3, survival: clustering, normalize: false, coding: gray, bits: 12}"},
	"movnga": {"{population: 6, extraction_age: 1, patricide: child-preserving, accuracy: 0.01}"},
	"pecra":  {"{population: 12, generations: 20, samples: 100}"},
	"nsga2":  {"{population: 5}"},
	"paes":   {"{archive: 4, divisions: 3, coding: gray}"},
	"pesa2":  {"{population: 6, children: 1, divisions: 3}"},
	"spea2":  {"{population: 6, children: 9, normalize: false}"},
}

// A subject is one algorithm, with its options, on one problem.
type subject struct {
	factory algorithms.Factory
	problem problems.Problem
}

func forEachFactory(t *testing.T, test func(*testing.T, algorithms.Factory)) {
	for _, entry := range catalog.Algorithms() {
		for _, variant := range append([]string{"{}"}, variants[entry.Name]...) {
			t.Run(entry.Name+variant, func(t *testing.T) {
				t.Parallel()
				options := entry.Options()
				decoder := yaml.NewDecoder(strings.NewReader(variant))
				decoder.KnownFields(true)
				if err := decoder.Decode(options); err != nil {
					t.Fatal(err)
				}
				factory, err := entry.Make(options)
				if err != nil {
					t.Fatal(err)
				}
				test(t, factory)
			})
		}
	}
}

// start makes a run whose results come back in random order.
func (s subject) start(t *testing.T, seed uint64, window int) *drive.Run {
	run := drive.Start(t, s.factory, s.problem, seed, budget)
	run.Window, run.Shuffle = window, rand.New(rand.NewPCG(7, 7))
	return run
}

func TestEveryProblemIsTakenOrRefused(t *testing.T) {
	forEachFactory(t, func(t *testing.T, factory algorithms.Factory) {
		taken := 0
		for _, problem := range testProblems() {
			if _, err := factory(algorithms.Setup{Spec: problem.Spec(), Budget: budget}); err != nil {
				if len(strings.Fields(err.Error())) < 5 {
					t.Errorf("%s: the refusal %q does not say why", problem.name, err)
				}
				continue
			}
			taken++
			t.Run(problem.name, func(t *testing.T) { subject{factory, problem.Problem}.checkDisturbances(t) })
		}
		if taken == 0 {
			t.Error("every problem was refused")
		}
	})
}

// checkDisturbances runs twice with many points out and with results that were not
// asked for. The second run is also inspected, saved and reloaded at random moments.
func (s subject) checkDisturbances(t *testing.T) {
	play := func(disturb func(*drive.Run)) *drive.Run {
		run, rng := s.start(t, 1, 13), random.New(2)
		points := space.New(s.problem.Spec())
		chance := random.New(3)
		run.Inject(points.Sample(rng))
		disturb(run)
		run.Between = func() {
			if rng.IntN(60) == 0 {
				run.Inject(points.Sample(rng))
				run.Inject(run.Results[0].Point)
			}
			if chance.IntN(90) == 0 {
				disturb(run)
			}
		}
		return run.Until(budget)
	}
	calm := play(func(*drive.Run) {})
	disturbed := play(func(run *drive.Run) {
		checkArchive(t, run)
		if finder, ok := run.Algorithm.(algorithms.RegionFinder); ok {
			finder.Regions()
		}
		run.Algorithm = s.reloaded(t, run.Algorithm)
	})
	checkSame(t, calm, disturbed)
	checkArchive(t, calm)
	succeeded := slices.ContainsFunc(calm.Results, func(r algorithms.Result) bool { return !r.Failed })
	if _, regions := calm.Algorithm.(algorithms.RegionFinder); succeeded && !regions && len(calm.Algorithm.Archive()) == 0 {
		t.Error("the archive is empty, though evaluations succeeded")
	}
}

func (s subject) reloaded(t *testing.T, algorithm algorithms.Algorithm) algorithms.Algorithm {
	state := save(t, algorithm)
	fresh := s.start(t, 1, 1).Algorithm
	if err := fresh.UnmarshalBinary(state); err != nil {
		t.Fatal(err)
	}
	clear(state)
	return fresh
}

func save(t *testing.T, algorithm algorithms.Algorithm) []byte {
	state, err := algorithm.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	return state
}

func checkSame(t *testing.T, a, b *drive.Run) {
	t.Helper()
	if !slices.EqualFunc(a.Results, b.Results, func(a, b algorithms.Result) bool { return slices.Equal(a.Point, b.Point) }) {
		t.Fatal("the runs evaluated different points")
	}
	if !reflect.DeepEqual(a.Algorithm.Archive(), b.Algorithm.Archive()) {
		t.Fatal("the runs have different archives")
	}
}

func checkArchive(t *testing.T, run *drive.Run) {
	t.Helper()
	listed := map[uint64]bool{}
	for _, member := range run.Algorithm.Archive() {
		if listed[member.ID] || !run.Told(member.ID) || run.Results[member.ID-1].Failed || member.Front < 0 {
			t.Fatalf("the archive lists %+v, which is repeated, not told, failed or wrongly labelled", member)
		}
		listed[member.ID] = true
	}
}

func TestTheSeedDecides(t *testing.T) {
	forEachFactory(t, func(t *testing.T, factory algorithms.Factory) {
		s := subject{factory, line()}
		first := s.start(t, 1, 1).Until(budget)
		checkSame(t, first, s.start(t, 1, 1).Until(budget))
		if reflect.DeepEqual(first.Results[:10], s.start(t, 2, 1).Until(10).Results) {
			t.Error("two seeds gave the same points")
		}
	})
}

func TestMorePointsOutThanThePopulation(t *testing.T) {
	forEachFactory(t, func(t *testing.T, factory algorithms.Factory) {
		run := subject{factory, line()}.start(t, 1, 250).Until(budget)
		checkArchive(t, run)
		if len(run.Results) < budget/2 {
			t.Errorf("only %d of %d evaluations were used", len(run.Results), budget)
		}
	})
}

func TestUnusableStateIsRefusedAndChangesNothing(t *testing.T) {
	forEachFactory(t, func(t *testing.T, factory algorithms.Factory) {
		algorithm := subject{factory, line()}.start(t, 1, 4).Until(150).Algorithm
		state := save(t, algorithm)
		flipped := slices.Clone(state)
		flipped[len(flipped)/2] ^= 1
		unusable := map[string][]byte{
			"empty":     nil,
			"text":      []byte("not a state"),
			"cut short": state[:len(state)/2],
			"extended":  append(slices.Clone(state), 0),
			"flipped":   flipped,
		}
		for name, data := range unusable {
			if err := algorithm.UnmarshalBinary(data); err == nil {
				t.Errorf("%s state was accepted", name)
			}
			if !bytes.Equal(save(t, algorithm), state) {
				t.Fatalf("%s state changed the algorithm", name)
			}
		}
	})
}
