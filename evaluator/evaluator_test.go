package evaluator_test

import (
	"context"
	"slices"
	"testing"
	"time"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/evaluator"
	"github.com/manyfront/manyfront/internal/cluster/membership"
	"github.com/manyfront/manyfront/internal/coordinator/fleet"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

func TestServeEvaluatesUntilTheRunFinishes(t *testing.T) {
	results := make(chan work.Result, 1)
	nodes, err := fleet.Start(fleet.Config{
		Network: membership.Network{Listen: "127.0.0.1:0"}, RunID: "run", Spec: schaffer.Spec(), Logger: zap.NewNop(),
	}, func(event work.Event) {
		switch event := event.(type) {
		case work.Joined:
			event.Link.Send(work.Order{Tasks: []work.Task{{Key: work.Key{ID: 1, Attempt: 1}, Point: problems.Point{3}}}})
		case work.Finished:
			results <- event.Results[0]
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	served := make(chan error, 1)
	go func() {
		served <- evaluator.Serve(ctx, schaffer, evaluator.Config{Join: []string{nodes.Address()}, ExitWhenDone: true})
	}()
	select {
	case result := <-results:
		if !slices.Equal(result.Outcome.Objectives, []float64{9, 1}) {
			t.Errorf("got %+v", result)
		}
	case <-ctx.Done():
	}
	nodes.Close(true)
	if err := <-served; err != nil || ctx.Err() != nil {
		t.Errorf("Serve gave %v, and its context %v", err, ctx.Err())
	}
}
