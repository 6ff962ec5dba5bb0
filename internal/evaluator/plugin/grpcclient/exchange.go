package grpcclient

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/manyfront/manyfront/internal/awake"
	"github.com/manyfront/manyfront/internal/cluster/wire"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/launch"
	"github.com/manyfront/manyfront/internal/work"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

// replyPatience is how long a plug-in has to answer a cancel, or show that it lives.
const replyPatience = 5 * time.Second

// A call is one message of tasks, and the wait for their results.
type call struct {
	tasks []work.Task
	wake  chan struct{}
	// arrived is guarded by the session's lock.
	arrived []work.Result

	// The rest belongs to the waiting slot.
	due   int
	since time.Time
}

// exchange sends the tasks and delivers their results. It returns those that got
// none: with an error if that is their own fault, and without if it may not be.
func (s *session) exchange(ctx context.Context, tasks []work.Task, timeout time.Duration, deliver func([]work.Result)) ([]work.Task, error) {
	c := s.submit(tasks)
	if c == nil {
		return tasks, nil
	}
	timeout = cmp.Or(tasks[0].Timeout, timeout)
	stopClock := func() {}
	defer func() { stopClock() }()
	for c.due > 0 {
		// Each result shows that the plug-in has moved on, so the next has the whole timeout.
		var late <-chan struct{}
		if timeout > 0 {
			stopClock()
			var limit context.Context
			limit, stopClock = awake.WithTimeout(context.Background(), timeout)
			late = limit.Done()
		}
		select {
		case <-c.wake:
			s.collect(c, deliver)
		case <-s.broken:
			s.collect(c, deliver)
			if c.due == 1 && s.witnesses == 1 {
				return s.unanswered(c), s.failure(s.cause)
			}
			return s.unanswered(c), nil
		case <-late:
			if s.collect(c, deliver) == 0 {
				return s.timeOut(c, timeout, deliver)
			}
		case <-ctx.Done():
			s.withdraw(c, deliver)
			return nil, nil
		}
	}
	s.finish(c)
	return nil, nil
}

// finish notes that every task of the call is answered.
func (s *session) finish(c *call) {
	if len(c.tasks) > 1 {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.batches, s.batchEnded = s.batches-1, time.Now()
	}
}

// submit returns nil if the session cannot take the tasks.
func (s *session) submit(tasks []work.Task) *call {
	c := &call{tasks: tasks, wake: make(chan struct{}, 1), due: len(tasks), since: time.Now()}
	request := &pb.EvaluateRequest{Tasks: make([]*pb.Task, len(tasks))}
	for i, task := range tasks {
		request.Tasks[i] = wire.EncodeTask(task)
	}
	s.mu.Lock()
	// On a node, the last tasks of one run can meet those of the next.
	if isClosed(s.retired) || slices.ContainsFunc(tasks, func(task work.Task) bool { return s.pending[task.Key] != nil }) {
		s.mu.Unlock()
		return nil
	}
	for _, task := range tasks {
		s.pending[task.Key] = c
	}
	if len(tasks) > 1 {
		s.batches++
	}
	s.asked = true
	s.mu.Unlock()
	s.post(request)
	return c
}

func (s *session) post(request *pb.EvaluateRequest) {
	select {
	case s.outbox <- request:
	default:
		s.fail(errors.New("the plug-in does not read its stream; keep reading while you evaluate"))
	}
}

// collect delivers the results that have arrived, which share the time since the last.
func (s *session) collect(c *call, deliver func([]work.Result)) int {
	s.mu.Lock()
	results := c.arrived
	c.arrived = nil
	s.mu.Unlock()
	count := len(results)
	if count == 0 {
		return 0
	}
	now := time.Now()
	each := now.Sub(c.since) / time.Duration(count)
	for i := range results {
		results[i].Started, results[i].Seconds = c.since.Add(time.Duration(i)*each), each.Seconds()
	}
	c.due, c.since = c.due-count, now
	deliver(results)
	return count
}

// unanswered lists the tasks whose results the slot has not collected.
func (s *session) unanswered(c *call) []work.Task {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(c.tasks), func(task work.Task) bool {
		return s.pending[task.Key] != c && !slices.ContainsFunc(c.arrived, func(r work.Result) bool { return r.Key == task.Key })
	})
}

func (s *session) timeOut(c *call, timeout time.Duration, deliver func([]work.Result)) ([]work.Task, error) {
	s.mu.Lock()
	queued, company := s.batches > 0 || s.batchEnded.Sub(c.since) > timeout/10, len(s.pending) > c.due
	s.mu.Unlock()
	unanswered, lastWords := s.unanswered(c), ""
	stopped := s.withdraw(c, func(results []work.Result) {
		for i, result := range results {
			if result.Failed() {
				lastWords = "\n" + result.Error
				continue
			}
			unanswered = slices.DeleteFunc(unanswered, func(task work.Task) bool { return task.Key == result.Key })
			deliver(results[i : i+1 : i+1])
		}
	})
	switch {
	case len(unanswered) == 0 || queued:
		// Behind a message of several points, a point may not even have begun.
		return unanswered, nil
	case !stopped && company && !s.responds():
		s.fail(errors.New("the plug-in froze"))
		return unanswered, nil
	}
	err := fmt.Errorf("timed out after %v: the model was stopped; %s%s", timeout, launch.RaiseTimeout, lastWords)
	if !stopped {
		err = s.failure(err)
	}
	return unanswered, err
}

// withdraw reports whether the plug-in stopped the call's tasks. If not, the session retires.
func (s *session) withdraw(c *call, deliver func([]work.Result)) (stopped bool) {
	if s.canCancel {
		s.cancel(s.unanswered(c))
		for giveUp, waiting := time.After(max(replyPatience, s.grace+time.Second)), true; c.due > 0 && waiting; s.collect(c, deliver) {
			select {
			case <-c.wake:
			case <-s.broken:
				waiting = false
			case <-giveUp:
				waiting = false
			}
		}
	}
	if s.collect(c, deliver); c.due > 0 {
		s.setRetired()
	} else {
		s.finish(c)
	}
	return c.due == 0
}

func (s *session) cancel(tasks []work.Task) {
	request := &pb.EvaluateRequest{}
	s.mu.Lock()
	for _, task := range tasks {
		s.cancelled[task.Key] = true
		request.Cancel = append(request.Cancel, &pb.Cancel{Id: task.ID, Attempt: uint32(task.Attempt)})
	}
	s.mu.Unlock()
	s.post(request)
}

// responds tells a plug-in with one slow point from one that a point has frozen.
func (s *session) responds() bool {
	ctx, cancel := context.WithTimeout(context.Background(), replyPatience)
	defer cancel()
	_, err := s.client.Describe(ctx, &pb.DescribeRequest{})
	return status.Code(err) != codes.DeadlineExceeded && status.Code(err) != codes.Unavailable
}
