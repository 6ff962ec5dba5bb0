package grpcclient

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/manyfront/manyfront/internal/cluster/wire"
	"github.com/manyfront/manyfront/internal/formula/sheet"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

// A session is the Evaluate stream of one plug-in process, shared by several slots.
type session struct {
	*link
	spec problems.Spec
	// own is spec less its formulas: what a result holds.
	own       problems.Spec
	canCancel bool
	// version is the model's when the process started.
	version work.ModelVersion
	// gate admits as many slots as the plug-in serves.
	gate      chan struct{}
	outbox    chan *pb.EvaluateRequest
	stop      context.CancelFunc
	streaming sync.WaitGroup
	closing   sync.Once

	// broken is closed once the stream has failed, and cause and witnesses are set.
	broken chan struct{}
	// retired is closed once the session takes no new work.
	retired chan struct{}

	mu      sync.Mutex
	pending map[work.Key]*call
	// cancelled are the tasks that may be answered twice: by their end, and by their cancelling.
	cancelled map[work.Key]bool
	// users counts the slots inside, and batches the unfinished messages of several points.
	users, batches int
	batchEnded     time.Time
	// asked is set once a task was sent, and proven once one was answered.
	asked, proven bool
	cause         error
	// witnesses is how many points the plug-in had when the stream failed.
	witnesses int
}

func newSession(l *link, spec problems.Spec, slots int, canCancel bool) (*session, error) {
	ctx, stop := context.WithCancel(context.Background())
	stream, err := l.client.Evaluate(ctx)
	if err != nil {
		stop()
		return nil, l.explain(err, "Evaluate", "")
	}
	s := &session{
		link: l, spec: spec, own: sheet.ModelSpec(spec), canCancel: canCancel, stop: stop,
		gate: make(chan struct{}, slots), outbox: make(chan *pb.EvaluateRequest, 4*slots+16),
		broken: make(chan struct{}), retired: make(chan struct{}),
		pending: map[work.Key]*call{}, cancelled: map[work.Key]bool{},
	}
	s.streaming.Go(func() { s.send(ctx, stream) })
	s.streaming.Go(func() { s.receive(ctx, stream) })
	return s, nil
}

// send is apart from the slots, since it blocks if the plug-in does not read.
func (s *session) send(ctx context.Context, stream pb.EvaluatorService_EvaluateClient) {
	for {
		select {
		case request := <-s.outbox:
			_ = stream.Send(request) // receive learns the cause of a failure
		case <-ctx.Done():
			return
		}
	}
}

func (s *session) receive(ctx context.Context, stream pb.EvaluatorService_EvaluateClient) {
	for {
		response, err := stream.Recv()
		switch {
		case ctx.Err() != nil:
			return
		case errors.Is(err, io.EOF):
			err = errors.New("the plug-in ended its stream; keep it open, and fail a point by setting Result.error")
		case err != nil:
			s.setRetired()
			err = s.explain(err, "Evaluate", "")
		default:
			err = s.route(response.Results)
		}
		if err != nil {
			s.fail(err)
			return
		}
	}
}

// route hands each result to the slot that waits for it.
func (s *session) route(messages []*pb.Result) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, message := range messages {
		result, err := wire.DecodeResult(&s.own, message)
		if err != nil {
			return fmt.Errorf("the plug-in sent a bad result: %w", err)
		}
		c := s.pending[result.Key]
		if c == nil && s.cancelled[result.Key] {
			continue
		}
		if c == nil {
			return fmt.Errorf("the plug-in answered id %d, attempt %d, which it was not sent or had answered; "+
				"send one result for each task, with its id and attempt", result.ID, result.Attempt)
		}
		delete(s.pending, result.Key)
		c.arrived, s.proven = append(c.arrived, result), true
		select {
		case c.wake <- struct{}{}:
		default:
		}
	}
	return nil
}

func isClosed(signal <-chan struct{}) bool {
	select {
	case <-signal:
		return true
	default:
		return false
	}
}

func (s *session) fail(cause error) {
	s.setRetired()
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.cause == nil {
		s.cause, s.witnesses = cause, len(s.pending)
		close(s.broken)
	}
}

// setRetired reports whether no slot is left to close the session.
func (s *session) setRetired() (idle bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !isClosed(s.retired) {
		close(s.retired)
	}
	return s.users == 0
}

// retire ends the process as soon as no slot waits for it.
func (s *session) retire() {
	if s.setRetired() {
		s.close()
	}
}

// condition reports whether the session takes work, and whether it ever gave a result.
func (s *session) condition() (fit, proven bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return !isClosed(s.retired), s.proven
}

// stillborn returns the cause, if a retired session failed before its first task.
func (s *session) stillborn() error {
	s.mu.Lock()
	asked := s.asked
	s.mu.Unlock()
	if asked {
		return nil
	}
	<-s.broken
	return s.cause
}

// enter waits for a place. It fails if the session retires or ctx ends first.
func (s *session) enter(ctx context.Context) bool {
	select {
	case s.gate <- struct{}{}:
	case <-s.retired:
		return false
	case <-ctx.Done():
		return false
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if isClosed(s.retired) {
		return false
	}
	s.users++
	return true
}

func (s *session) leave() {
	s.mu.Lock()
	s.users--
	last := s.users == 0 && isClosed(s.retired)
	s.mu.Unlock()
	<-s.gate
	if last {
		s.close()
	}
}

// close reports whether a process that was fit went when its input closed.
func (s *session) close() (went bool) {
	s.closing.Do(func() {
		fit := !isClosed(s.retired)
		s.stop()
		went = s.link.close(fit)
		s.streaming.Wait()
	})
	return went
}
