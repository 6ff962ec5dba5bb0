package fleet

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"runtime"
	"sync"
	"time"

	"go.uber.org/zap"
	"google.golang.org/grpc"
	"google.golang.org/grpc/status"

	"github.com/manyfront/manyfront/internal/cluster/wire"
	"github.com/manyfront/manyfront/internal/work"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

const (
	dialTimeout    = 3 * time.Second
	welcomeTimeout = 10 * time.Second
)

type stream = pb.EvaluatorService_EvaluateClient

// connect holds one connection from its dial to its end. The error is nil if the
// node ended the stream in good order.
func (p *peer) connect() (joined bool, err error) {
	ctx, cancel := context.WithCancel(p.fleet.ctx)
	defer cancel()
	client, err := p.dial(ctx)
	if err != nil {
		return false, err
	}
	defer client.Close()

	impatient := time.AfterFunc(welcomeTimeout, cancel)
	stream, arrival, err := p.open(ctx, client)
	if !impatient.Stop() {
		return false, fmt.Errorf("no answer within %v", welcomeTimeout)
	}
	if err != nil {
		return false, err
	}
	p.awaited, p.everJoined, p.refusal = false, true, ""

	orders := &link{news: make(chan struct{}, 1)}
	arrival.Node, arrival.Link = p.node, orders
	p.fleet.emit(*arrival)
	if p.fleet.cluster != nil {
		p.fleet.cluster.Reach(p.node.Gossip)
	}
	var sending sync.WaitGroup
	sending.Go(func() { p.send(ctx, stream, orders) })
	p.files = p.newFetcher(ctx, client, cancel)
	err = p.receive(stream)
	cancel()
	p.files.Wait()
	sending.Wait()
	p.fleet.emit(work.Lost{Node: p.node.Name, Reason: lossReason(err)})
	return true, err
}

// dial makes the TCP connection itself, because gRPC would hide why it failed
// and redial at a pace of its own.
func (p *peer) dial(ctx context.Context) (*grpc.ClientConn, error) {
	policy := p.fleet.config.Network.Security
	if err := policy.AllowAddress(p.node.Address); err != nil {
		return nil, err
	}
	conn, err := (&net.Dialer{Timeout: dialTimeout}).DialContext(ctx, "tcp", p.node.Address)
	if err != nil {
		return nil, err
	}
	context.AfterFunc(ctx, func() { _ = conn.Close() })
	unused := make(chan net.Conn, 1)
	unused <- wire.Patient(conn)
	close(unused)
	return grpc.NewClient("passthrough:///node", append(wire.DialOptions(),
		grpc.WithTransportCredentials(policy.Credentials()),
		grpc.WithContextDialer(func(context.Context, string) (net.Conn, error) {
			if conn, ok := <-unused; ok {
				return conn, nil
			}
			return nil, net.ErrClosed
		}))...)
}

// open starts a session, and returns what the node brings.
func (p *peer) open(ctx context.Context, client *grpc.ClientConn) (stream, *work.Joined, error) {
	stream, err := pb.NewEvaluatorServiceClient(client).Evaluate(ctx)
	if err != nil {
		return nil, nil, err
	}
	session := &pb.Session{
		ProtocolVersion: wire.VersionFor(&p.fleet.config.Spec), RunId: p.fleet.config.RunID + "/" + p.fleet.config.Coordinator, NodeName: p.node.Name, Problem: p.fleet.problem,
		AnyModel: p.fleet.config.AnyModel, Predecessors: p.fleet.config.Predecessors, TimeoutNanos: int64(p.fleet.config.Timeout),
		GossipAddress: p.fleet.Address(), Joins: len(p.fleet.config.Network.Join) > 0,
	}
	// After io.EOF it is Recv that has the reason.
	if err := stream.Send(&pb.EvaluateRequest{Node: &pb.NodeOrder{Session: session}}); err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, err
	}
	first, err := stream.Recv()
	if err != nil {
		return nil, nil, err
	}
	welcome := first.GetNode().GetWelcome()
	if slots := welcome.GetSlots(); slots < 1 || slots > wire.MaxSlots {
		return nil, nil, fmt.Errorf("the node offers %d slots, which is not from 1 to %d", slots, wire.MaxSlots)
	}
	if err := p.checkCollects(welcome); err != nil {
		return nil, nil, err
	}
	p.node.Slots = int(welcome.Slots)
	if timeout := p.fleet.config.Timeout; timeout > 0 && !welcome.TakesTimeout && !p.everJoined {
		p.fleet.config.Logger.Warn("a node of an earlier release keeps to its own evaluator.timeout; upgrade it, or give it the run's",
			zap.String("node", p.node.Name), zap.Duration("timeout", timeout))
	}
	// Such a node sends no digests, but it takes each coordinator for a run of its own.
	held, digests, err := wire.DecodeHeld(welcome.Held)
	return stream, &work.Joined{Held: held, Digests: digests, Audits: welcome.Audits}, err
}

func (p *peer) receive(stream stream) error {
	for {
		response, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if err := p.report(response); err != nil {
			return fmt.Errorf("the node broke the protocol: %w", err)
		}
	}
}

func (p *peer) report(response *pb.EvaluateResponse) error {
	returned, err := wire.DecodeKeys(response.GetNode().GetReturned())
	if err != nil {
		return err
	}
	results := make([]work.Result, len(response.Results))
	for i, message := range response.Results {
		if results[i], err = wire.DecodeResult(&p.fleet.config.Spec, message); err != nil {
			return err
		}
	}
	if results = p.files.take(response.Results, results); len(results) > 0 {
		p.fleet.emit(work.Finished{Node: p.node.Name, Results: results})
	}
	if audit := response.GetNode().GetAudit(); audit != nil {
		p.fleet.emit(work.Audited{Node: p.node.Name, Retraction: wire.DecodeAudit(audit)})
	}
	if response.GetNode().GetDraining() {
		p.fleet.emit(work.Draining{Node: p.node.Name})
	}
	if len(returned) > 0 {
		p.fleet.emit(work.Returned{Node: p.node.Name, Keys: returned})
	}
	return nil
}

// send writes orders until the stream breaks or the fleet closes. It is receive
// that learns why a stream broke.
func (p *peer) send(ctx context.Context, stream stream, orders *link) {
	defer orders.close()
	for closing := false; !closing; {
		select {
		case <-ctx.Done():
			return
		case <-p.fleet.closing:
			closing = true
		case <-orders.news:
			runtime.Gosched() // lets orders that are about to come share the message
		}
		messages := wire.PackOrders(orders.take())
		if closing && p.fleet.runFinished {
			messages = []*pb.EvaluateRequest{{Node: &pb.NodeOrder{RunFinished: true}}}
		}
		for _, message := range messages {
			if stream.Send(message) != nil {
				return
			}
		}
	}
	_ = stream.CloseSend()
}

func lossReason(err error) string {
	if err == nil {
		return "the stream was closed"
	}
	return work.ClipError(status.Convert(err).Message())
}

// A link queues the orders of one connection.
type link struct {
	news chan struct{}

	mu     sync.Mutex
	queue  []work.Order
	closed bool
}

func (l *link) Send(order work.Order) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.closed {
		return
	}
	l.queue = append(l.queue, order)
	select {
	case l.news <- struct{}{}:
	default:
	}
}

func (l *link) take() []work.Order {
	l.mu.Lock()
	defer l.mu.Unlock()
	queue := l.queue
	l.queue = nil
	return queue
}

func (l *link) close() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.queue, l.closed = nil, true
}
