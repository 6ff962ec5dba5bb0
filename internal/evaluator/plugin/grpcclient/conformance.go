package grpcclient

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/manyfront/manyfront/internal/evaluator/plugin/launch"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

// Conformance tries a gRPC plug-in on each rule of the protocol, and yields the
// rule with what went wrong, if anything. For other models it yields nothing.
// It evaluates the point up to six times, each within patience.
func Conformance(ctx context.Context, model work.Model, point problems.Point, patience time.Duration) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		m, ok := model.(*grpcModel)
		if !ok {
			return
		}
		e := &examiner{grpcModel: m, ctx: ctx, point: point, patience: patience, lastID: 1 << 40}
		for _, rule := range e.rules() {
			s, err := m.seats[0].current(ctx)
			if err == nil {
				err = rule.try(s)
			}
			if ctx.Err() != nil || !yield(rule.name, err) {
				return
			}
		}
	}
}

type examiner struct {
	*grpcModel
	ctx      context.Context
	point    problems.Point
	patience time.Duration
	lastID   uint64
}

type rule struct {
	name string
	try  func(*session) error
}

func (e *examiner) rules() []rule {
	rules := []rule{
		{"Describe gives the same answer each time, while a stream is open", e.describesAlike},
		{"a result copies its task's id and attempt", func(s *session) error { return e.answers(s, e.tasks(1, 3)) }},
		{"a message with more tasks than slots gets one result for each", func(s *session) error { return e.answers(s, e.tasks(3, 1)) }},
		{"a message without tasks is ignored", func(s *session) error {
			s.post(&pb.EvaluateRequest{})
			return e.answers(s, e.tasks(1, 1))
		}},
	}
	if s := e.seats[0].session; s != nil && s.canCancel {
		rules = append(rules, rule{"a cancelled task is answered, and an unknown one ignored", e.cancels})
	}
	if e.Address != "" {
		return append(rules, rule{"a new stream is served after one has ended", e.servesAgain})
	}
	return append(rules, rule{"the process exits when its standard input closes", e.exits})
}

func (e *examiner) tasks(count, attempt int) []work.Task {
	tasks := make([]work.Task, count)
	for i := range tasks {
		e.lastID++
		tasks[i] = work.Task{Key: work.Key{ID: e.lastID, Attempt: attempt}, Point: e.point}
	}
	return tasks
}

func (e *examiner) describesAlike(s *session) error {
	ctx, cancel := context.WithTimeout(e.ctx, e.patience)
	defer cancel()
	var answers [2]*pb.DescribeResponse
	for i := range answers {
		var err error
		if answers[i], err = s.client.Describe(ctx, e.describeRequest()); err != nil {
			return s.explain(err, "Describe", "")
		}
	}
	if !proto.Equal(answers[0], answers[1]) {
		return errors.New("two answers differ; keep times and random values out of the problem")
	}
	return nil
}

// answers takes an error for an answer too: that is the model's business, not the protocol's.
func (e *examiner) answers(s *session, tasks []work.Task) error {
	unanswered, err := s.exchange(e.ctx, tasks, e.patience, func([]work.Result) {})
	switch {
	case err != nil:
		return err
	case isClosed(s.broken):
		return s.cause
	case len(unanswered) > 0:
		return fmt.Errorf("%d of %d tasks had no result after %v", len(unanswered), len(tasks), e.patience)
	}
	return nil
}

func (e *examiner) cancels(s *session) error {
	s.post(&pb.EvaluateRequest{Cancel: []*pb.Cancel{{Id: 1 << 50, Attempt: 1}}})
	c := s.submit(e.tasks(1, 1))
	stopped := c != nil && s.withdraw(c, func([]work.Result) {})
	if isClosed(s.broken) {
		return s.cause
	}
	if !stopped {
		return fmt.Errorf("it was not answered within %v; stop it and send an error, or leave can_cancel unset", replyPatience)
	}
	return nil
}

func (e *examiner) servesAgain(*session) error {
	e.seats[0].close()
	s, err := e.seats[0].current(e.ctx)
	if err != nil {
		return err
	}
	return e.answers(s, e.tasks(1, 1))
}

func (e *examiner) exits(s *session) error {
	if !s.close() {
		return fmt.Errorf("it was still running after %v; read standard input on another thread, and exit at its end", launch.ExitPatience)
	}
	return nil
}
