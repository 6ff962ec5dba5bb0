package cpea

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/internal/drive"
	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/problems"
)

func TestTheAutomaticCountLeavesOneFrontWhole(t *testing.T) {
	bowl := drive.Box(5, -5, 5, 1, func(x problems.Point) []float64 {
		return []float64{x[0]*x[0] + x[1]*x[1] + x[2]*x[2] + x[3]*x[3] + x[4]*x[4]}
	})
	for name, problem := range map[string]problems.Problem{"schaffer": schaffer(), "zdt1": drive.ZDT1(), "bowl": bowl} {
		if fronts := drive.Start(t, New(Defaults()), problem, 1, 0).Until(3000).Fronts(); len(fronts) != 1 {
			t.Errorf("%s has %d fronts", name, len(fronts))
		}
	}
}

// plants has a front for each technology, each dominated by the one before. The last is never feasible.
func plants() problems.Problem {
	spec := problems.Spec{
		Variables: []problems.Variable{
			{Name: "technology", Kind: problems.Choice, Values: []string{"a", "b", "c", "d"}},
			{Name: "size", Kind: problems.Real, Max: 1},
		},
		Objectives:    []problems.Objective{{Name: "cost"}, {Name: "co2"}},
		Constraints:   []problems.Constraint{{Name: "noise", Max: new(2.0)}},
		Configuration: []string{"technology"},
	}
	return problems.New(spec, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
		return problems.Outcome{Objectives: []float64{x[0] + x[1], x[0] - x[1]}, Constraints: x[:1]}, nil
	})
}

func TestEachFeasibleTechnologyKeepsItsFront(t *testing.T) {
	for _, on := range [][]string{nil, {"technology", "size"}} {
		options := Defaults()
		options.ClusterOn = on
		var technologies []float64
		for _, front := range drive.Start(t, New(options), plants(), 1, 0).Until(2000).Fronts() {
			technologies = append(technologies, front[0].Point[0])
		}
		if slices.Sort(technologies); !slices.Equal(technologies, []float64{0, 1, 2}) {
			t.Errorf("clustered on %v, the fronts have the technologies %v", on, technologies)
		}
	}
}

func TestClusteringOnAnObjectiveDividesItsRange(t *testing.T) {
	fronts := drive.Start(t, New(published(30, 2, 4, 20, "f2")), drive.ZDT1(), 1, 0).Until(30).Fronts()
	for _, a := range fronts[0] {
		for _, b := range fronts[1] {
			if (a.Objectives[1] < b.Objectives[1]) != (fronts[0][0].Objectives[1] < fronts[1][0].Objectives[1]) {
				t.Fatalf("the clusters overlap in f2 at %v and %v", a.Objectives, b.Objectives)
			}
		}
	}
	if len(fronts) != 2 {
		t.Errorf("%d fronts, want 2", len(fronts))
	}
}

func TestThinningKeepsAnEvenFront(t *testing.T) {
	options := published(10, 1, 4, 20)
	options.Thin = 21
	var xs []float64
	for _, result := range drive.Start(t, New(options), schaffer(), 1, 0).Until(2000).Fronts()[0] {
		xs = append(xs, result.Point[0])
	}
	slices.Sort(xs)
	ends := slices.Concat([]float64{0}, xs, []float64{2})
	for i := 1; i < len(ends); i++ {
		if len(xs) != 21 || math.Abs(ends[i]-ends[i-1]) > 0.25 {
			t.Fatalf("want 21 points spread over [0, 2], got %.2f", xs)
		}
	}
}

func TestCullingRules(t *testing.T) {
	algorithm := drive.Start(t, New(published(10, 1, 1, 8)), schaffer(), 1, 0).Algorithm.(*search)
	for name, c := range map[string]struct {
		ranks []int
		kept  int
	}{
		"down to the cluster size":       {[]int{0, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2}, 8},
		"the fifth rank and worse":       {[]int{0, 1, 2, 3, 4, 4, 5}, 4},
		"the worst rank, if best is big": {[]int{0, 0, 0, 0, 1, 2, 2}, 5},
		"otherwise one":                  {[]int{0, 0, 1, 1, 1}, 4},
		"never the best rank":            {[]int{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1}, 10},
	} {
		var members cluster
		for _, rank := range c.ranks {
			members = append(members, population.Individual{Rank: rank})
		}
		if got := len(algorithm.cull(members)); got != c.kept {
			t.Errorf("%s: %d kept, want %d", name, got, c.kept)
		}
	}
}

func TestBadOptions(t *testing.T) {
	for want, change := range map[string]func(*Options){
		"clusters: -1 is out of range; use auto":      func(o *Options) { o.Clusters = -1 },
		"cutoff: 1 cannot be combined with clusters":  func(o *Options) { o.Clusters, o.Cutoff = 2, 1 },
		"cutoff: 2 is out of range":                   func(o *Options) { o.Cutoff = 2 },
		"initial: 1 is out of range":                  func(o *Options) { o.Initial = 1 },
		"children: 0 is out of range":                 func(o *Options) { o.Children = 0 },
		"cluster_size: 0 is out of range":             func(o *Options) { o.ClusterSize = 0 },
		"max_rank: 1 is out of range":                 func(o *Options) { o.MaxRank = 1 },
		"mutation: -1 is out of range":                func(o *Options) { o.Mutation = -1 },
		"thin: 1 leaves no front":                     func(o *Options) { o.Thin = 1 },
		`cluster_on.1: "x9" is neither a variable no`: func(o *Options) { o.ClusterOn = []string{"f1", "x9"} },
		`cluster_on.1: "x1" is listed twice`:          func(o *Options) { o.ClusterOn = []string{"x1", "x1"} },
	} {
		options := Defaults()
		change(&options)
		if _, err := New(options)(algorithms.Setup{Spec: schaffer().Spec()}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestCountAsText(t *testing.T) {
	for text, valid := range map[string]bool{"auto": true, "7": true, "0": false, "2.5": false, "many": false} {
		count := Count(3)
		err := count.UnmarshalText([]byte(text))
		if back, _ := count.MarshalText(); (err == nil) != valid || valid && string(back) != text {
			t.Errorf("%q came back as %q (%v)", text, back, err)
		}
	}
}
