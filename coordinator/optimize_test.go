package coordinator

import (
	"context"
	"errors"
	"reflect"
	"strings"
	"sync/atomic"
	"testing"

	"go.uber.org/goleak"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/nsga2"
	"github.com/manyfront/manyfront/problems"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var plain = nsga2.New(nsga2.Defaults())

// counted fails for negative x, and calls before on each evaluation with its number.
func counted(before func(call int64) error) problems.Problem {
	var calls atomic.Int64
	return problems.New(problems.Spec{
		Variables:   []problems.Variable{{Name: "x", Kind: problems.Real, Min: -1, Max: 9}},
		Objectives:  []problems.Objective{{Name: "cost"}, {Name: "life", Maximize: true}},
		Constraints: []problems.Constraint{{Name: "size", Max: new(5.0)}},
	}, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
		if err := before(calls.Add(1)); err != nil {
			return problems.Outcome{}, err
		}
		if x[0] < 0 {
			return problems.Outcome{}, errors.New("negative")
		}
		return problems.Outcome{Objectives: []float64{x[0], x[0]}, Constraints: []float64{x[0]}}, nil
	})
}

func sound(int64) error { return nil }

func optimize(t *testing.T, problem problems.Problem, options Options) *Result {
	t.Helper()
	found, err := Optimize(t.Context(), problem, options)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestMemoryAndFolderAgree(t *testing.T) {
	options := Options{Evaluations: 300, Algorithm: plain, Seed: 4}
	want := optimize(t, counted(sound), options)
	front := want.Fronts[0]
	if last := front[len(front)-1]; want.Evaluations != 300 || want.Failed == 0 || last.Point[0] > 5 || last.Point[0] < 4.5 {
		t.Fatalf("%d evaluations, %d failed, ending at %+v", want.Evaluations, want.Failed, last)
	}

	options.Dir, options.Slots = t.TempDir(), 3
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Optimize(ctx, counted(func(call int64) error {
		if call == 150 {
			cancel()
		}
		return nil
	}), options)
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("a cancelled run returned %v", err)
	}
	if got := optimize(t, counted(sound), options); !reflect.DeepEqual(got, want) {
		t.Error("the continued run differs from the one in memory")
	}
	options.Seed++
	if _, err := Optimize(t.Context(), counted(sound), options); err == nil {
		t.Error("a run was continued with another seed")
	}
}

func TestBrokenModelCostsNoBudgetOnceMended(t *testing.T) {
	options := Options{Evaluations: 400, Algorithm: plain}
	want := optimize(t, counted(sound), options)
	for _, worksFor := range []int64{0, 120} {
		options.Dir = t.TempDir()
		var calls atomic.Int64
		_, err := Optimize(t.Context(), counted(func(call int64) error {
			if calls.Add(1); call > worksFor {
				return errors.New("no licence")
			}
			return nil
		}), options)
		if err == nil || !strings.Contains(err.Error(), "on every point: no licence") || calls.Load() > worksFor+100 {
			t.Fatalf("after %d calls the error is %v", calls.Load(), err)
		}
		got := optimize(t, counted(sound), options)
		if got.Evaluations != 400 || got.Failed > want.Failed+10 || worksFor == 0 && !reflect.DeepEqual(got, want) {
			t.Errorf("the mended run has %d evaluations, %d failed", got.Evaluations, got.Failed)
		}
	}
}

type panicking struct{ algorithms.Algorithm }

func (p panicking) Tell(result algorithms.Result) {
	if result.ID == 50 {
		panic("bug")
	}
	p.Algorithm.Tell(result)
}

func TestPanicInAnAlgorithmLeavesAResumableRun(t *testing.T) {
	options := Options{Evaluations: 200, Dir: t.TempDir()}
	options.Algorithm = func(setup algorithms.Setup) (algorithms.Algorithm, error) {
		inner, err := plain(setup)
		return panicking{inner}, err
	}
	var calls atomic.Int64
	problem := counted(func(int64) error { calls.Add(1); return nil })
	if _, err := Optimize(t.Context(), problem, options); err == nil || !strings.Contains(err.Error(), "panicked: bug") {
		t.Fatalf("the error is %v", err)
	}
	options.Algorithm = plain
	if got := optimize(t, problem, options); got.Evaluations != 200 || calls.Load() != 200 {
		t.Errorf("%d evaluations took %d calls", got.Evaluations, calls.Load())
	}
}
