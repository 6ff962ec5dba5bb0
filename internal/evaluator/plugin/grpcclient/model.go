// Package grpcclient evaluates points on a gRPC plug-in, which it starts or dials.
package grpcclient

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/cluster/wire"
	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/launch"
	"github.com/manyfront/manyfront/internal/evaluator/slots"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

const (
	// A message holds about this much work, within the limits below.
	batchLength = 10 * time.Millisecond
	batchPoints = 256
	batchBytes  = 1 << 20
	// maxSpares bounds the processes in which points are tried alone.
	maxSpares = 4
)

// grpcModel evaluates points on a plug-in.
type grpcModel struct {
	*launch.Launcher
	declared, spec problems.Spec
	// described is the plug-in's first description, to which later processes are held.
	described *problems.Spec
	seats     []*seat
	spares    chan struct{}
	// alone is how a point gets an evaluator to itself that we did not start.
	alone sync.RWMutex
	// pace is a running mean of the nanoseconds that a point takes; 0 if unknown.
	pace atomic.Int64
}

var _ slots.Batcher = (*grpcModel)(nil)

// Open starts or dials the plug-in of a study that lies in dir. The declared spec may be empty.
func Open(config plugin.Config, declared problems.Spec, dir string) (work.Model, error) {
	l, err := launch.New(config, dir)
	if err != nil {
		return nil, err
	}
	model, err := openGRPC(l, declared)
	if err != nil {
		l.Workspace.Close()
		return nil, err
	}
	return model, nil
}

func openGRPC(l *launch.Launcher, declared problems.Spec) (*grpcModel, error) {
	m := &grpcModel{Launcher: l, declared: declared, spares: make(chan struct{}, maxSpares)}
	slots := min(max(l.Host.Slots, 1), wire.MaxSlots)
	count, _ := strconv.Atoi(l.Processes)
	if l.UsesSlot && count > 0 {
		return nil, options.Errorf("processes", "{{slot}} needs a process for each slot; remove this key, or set it to slots")
	} else if l.UsesSlot || l.Processes == "slots" {
		count = slots
	}
	count = min(max(count, 1), slots)
	for i, taken := 0, 0; i < count; i++ {
		m.seats = append(m.seats, m.newSeat(taken, (slots+count-1-i)/count))
		taken += m.seats[i].slots
	}
	first, err := m.connectFirst()
	if err != nil {
		return nil, err
	}
	if err := m.checkCollects(first); err != nil {
		first.close()
		return nil, err
	}
	m.described, m.seats[0].session = &first.spec, first
	if m.spec, err = reconcile(declared, first.spec); err != nil || l.Host.Slots == 0 {
		m.seats[0].close()
	} else if offered := cap(first.gate); offered < m.seats[0].slots {
		advice := "set evaluator.processes: slots to use them all"
		if l.Address != "" {
			advice = "lower --slots to match"
		}
		l.Host.Log().Warn(fmt.Sprintf("the plug-in evaluates %d at once, so some of the %d slots will wait; %s", offered, slots, advice))
	}
	l.ProblemName = first.spec.Name
	m.spec.Identity = l.Identity(first.spec.Identity)
	first.version = l.Version()
	return m, err
}

// connectFirst tries again for as long as a plug-in may take to start, while it says "not now".
func (m *grpcModel) connectFirst() (*session, error) {
	deadline := time.Now().Add(cmp.Or(m.StartTimeout, defaultStartTimeout))
	for pause := 250 * time.Millisecond; ; pause = min(2*pause, 30*time.Second) {
		first, err := m.connect(context.Background(), m.seats[0])
		if !errors.Is(err, work.ErrLater) {
			return first, err
		}
		if time.Until(deadline) < pause {
			return nil, launch.CannotStart("%s\nraise evaluator.start_timeout to wait longer", err.Error())
		}
		m.Host.Log().Info("waiting to start the plug-in", zap.String("cause", human.FirstLine(err.Error())))
		time.Sleep(pause)
	}
}

func (m *grpcModel) Spec() problems.Spec { return m.spec }

func (m *grpcModel) BatchSize() int {
	pace := m.pace.Load()
	if pace == 0 || len(m.Collect) > 0 {
		return 1
	}
	values := max(len(m.spec.Variables), len(m.spec.Objectives)+len(m.spec.Constraints))
	return max(1, min(int(int64(batchLength)/pace), batchPoints, batchBytes/(8*values)))
}

func (m *grpcModel) Evaluate(ctx context.Context, slot int, task work.Task) (problems.Outcome, error) {
	var result *work.Result
	m.EvaluateBatch(ctx, slot, []work.Task{task}, func(results []work.Result) { result = &results[0] })
	if result == nil {
		return problems.Outcome{}, ctx.Err()
	}
	task.ReportVersion(work.ModelVersion{ID: result.Model, Parts: result.ModelParts})
	switch {
	case result.Fatal:
		return problems.Outcome{}, markedError{result.Error, work.ErrCannotStart}
	case result.Later:
		return problems.Outcome{}, markedError{result.Error, work.ErrLater}
	case result.Failed():
		return problems.Outcome{}, errors.New(result.Error)
	}
	return result.Outcome, nil
}

// A markedError wraps its mark without saying so.
type markedError struct {
	text string
	mark error
}

func (e markedError) Error() string { return e.text }
func (e markedError) Unwrap() error { return e.mark }

func (m *grpcModel) EvaluateBatch(ctx context.Context, slot int, tasks []work.Task, deliver func([]work.Result)) {
	if m.Collects(tasks[0]) {
		m.evaluateCollecting(ctx, slot, tasks[0], deliver)
	} else {
		m.evaluate(ctx, slot, tasks, deliver)
	}
}

func (m *grpcModel) evaluate(ctx context.Context, slot int, tasks []work.Task, deliver func([]work.Result)) {
	timed := func(results []work.Result) {
		// The mean rises at once and falls slowly, so that little waits behind a slow point.
		took, pace := int64(results[0].Seconds*1e9)+1, m.pace.Load()
		m.pace.Store(max(took, (3*pace+took)/4))
		deliver(results)
	}
	m.alone.RLock()
	suspects := m.seats[slot%len(m.seats)].evaluate(ctx, tasks, timed)
	m.alone.RUnlock()
	if len(suspects) > 0 {
		m.pace.Store(0)
		m.isolate(ctx, slot, suspects, deliver)
	}
}

// isolate evaluates points one at a time, where nothing else can cause their failure.
func (m *grpcModel) isolate(ctx context.Context, slot int, suspects []work.Task, deliver func([]work.Result)) {
	if m.Address != "" {
		m.alone.Lock()
		defer m.alone.Unlock()
	}
	select {
	case m.spares <- struct{}{}:
		defer func() { <-m.spares }()
	case <-ctx.Done():
		return
	}
	spare := m.newSeat(slot, 1)
	defer spare.close()
	for i := range suspects {
		// Alone, a point is handed back only if its process died before it was sent.
		for again := suspects[i : i+1]; len(again) > 0; {
			again = spare.evaluate(ctx, again, deliver)
		}
	}
}

func (m *grpcModel) Close() error {
	var closing sync.WaitGroup
	for _, seat := range m.seats {
		closing.Go(seat.close)
	}
	closing.Wait()
	m.Workspace.Close()
	return nil
}
