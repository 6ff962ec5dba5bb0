package grpcclient

import (
	"context"
	"errors"
	"time"

	"github.com/manyfront/manyfront/internal/evaluator/plugin/launch"
	"github.com/manyfront/manyfront/internal/work"
)

// A seat is the place of one plug-in process, which is replaced when it is unfit.
type seat struct {
	model *grpcModel
	// The process serves that many slots, and numbers them from firstSlot.
	firstSlot, slots int

	// lock guards the rest. It is held while a process starts, so waits for it can be cancelled.
	lock    chan struct{}
	session *session
	crashes int
}

func (m *grpcModel) newSeat(firstSlot, slots int) *seat {
	return &seat{model: m, firstSlot: firstSlot, slots: slots, lock: make(chan struct{}, 1)}
}

// evaluate returns the tasks that have no result through what may be another's fault.
func (s *seat) evaluate(ctx context.Context, tasks []work.Task, deliver func([]work.Result)) (suspects []work.Task) {
	started := time.Now()
	session, err := s.enter(ctx)
	if err == nil {
		started, deliver = time.Now(), stamping(session.version, deliver)
		tasks, err = session.exchange(ctx, tasks, s.model.Timeout, deliver)
		session.leave()
	}
	if ctx.Err() != nil {
		return nil
	}
	if err == nil {
		return tasks
	}
	failures := make([]work.Result, len(tasks))
	for i, task := range tasks {
		failures[i] = failedResult(task, err, started)
	}
	deliver(failures)
	return nil
}

func failedResult(task work.Task, err error, started time.Time) work.Result {
	return work.Result{
		Key: task.Key, Error: work.ClipError(err.Error()), Fatal: errors.Is(err, work.ErrCannotStart), Later: errors.Is(err, work.ErrLater),
		Started: started, Seconds: time.Since(started).Seconds(),
	}
}

func stamping(version work.ModelVersion, deliver func([]work.Result)) func([]work.Result) {
	return func(results []work.Result) {
		for i := range results {
			results[i].Model, results[i].ModelParts = version.ID, version.Parts
		}
		deliver(results)
	}
}

// enter takes a place in a session that is fit.
func (s *seat) enter(ctx context.Context) (*session, error) {
	for tries := 1; ; tries++ {
		session, err := s.current(ctx)
		if err != nil || session.enter(ctx) {
			return session, err
		}
		if ctx.Err() == nil && tries > 1 {
			if cause := session.stillborn(); errors.Is(cause, work.ErrLater) {
				return nil, cause
			} else if cause != nil {
				return nil, launch.CannotStart("%w", session.failure(cause))
			}
		}
	}
}

func (s *seat) current(ctx context.Context) (*session, error) {
	select {
	case s.lock <- struct{}{}:
		defer func() { <-s.lock }()
	case <-ctx.Done():
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if old := s.session; old != nil {
		fit, proven := old.condition()
		if fit {
			return old, nil
		}
		old.retire()
		if s.crashes++; proven {
			s.crashes = 1
		}
	}
	launch.Pause(ctx, launch.Backoff(s.crashes))
	version := s.model.Version()
	var err error
	if s.session, err = s.model.connect(ctx, s); err == nil {
		s.session.version = version
	}
	return s.session, err
}

func (s *seat) close() {
	if s.session != nil {
		s.session.close()
		s.session = nil
	}
}
