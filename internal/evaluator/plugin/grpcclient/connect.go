package grpcclient

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"google.golang.org/grpc"
	grpcbackoff "google.golang.org/grpc/backoff"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"

	"github.com/manyfront/manyfront/internal/cluster/wire"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/launch"
	"github.com/manyfront/manyfront/internal/evaluator/process"
	"github.com/manyfront/manyfront/internal/formula/sheet"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

const (
	defaultStartTimeout = 2 * time.Minute
	// An evaluator that should be running already is not waited for as long.
	defaultDialTimeout = 10 * time.Second
	maxAnswerBytes     = 16 << 20
)

// A link is a connection to a plug-in, with its process if we started it.
type link struct {
	client  pb.EvaluatorServiceClient
	conn    *grpc.ClientConn
	process *process.Process
	in      *launch.Folder
	log     *launch.Transcript
	// grace is how long a cancelled point may clean up.
	grace time.Duration
	// release frees the plug-in's address.
	release func()
}

// connect starts or dials a plug-in and opens its stream.
func (m *grpcModel) connect(ctx context.Context, seat *seat) (*session, error) {
	l := &link{log: m.NewTranscript(), grace: m.Grace, release: func() {}}
	s, err := m.handshake(ctx, l, seat)
	if err != nil {
		l.close(false)
	}
	return s, err
}

func (m *grpcModel) handshake(ctx context.Context, l *link, seat *seat) (*session, error) {
	target, patience := m.Address, cmp.Or(m.StartTimeout, defaultDialTimeout)
	if target == "" {
		var err error
		if target, err = m.startPlugin(l, seat); err != nil {
			return nil, err
		}
		patience = cmp.Or(m.StartTimeout, defaultStartTimeout)
	}
	if err := l.dial(target, m.CAFile); err != nil {
		return nil, err
	}
	description, err := m.awaitDescription(ctx, l, patience)
	var spec problems.Spec
	if err == nil && slices.ContainsFunc(m.declared.Objectives, func(o problems.Objective) bool { return o.Formula != "" }) {
		spec, err = wire.DecodeModelSpec(description.GetProblem())
	} else if err == nil {
		spec, err = wire.DecodeSpec(description.GetProblem())
	}
	if err == nil && m.described != nil {
		if changes := specs.Differences(*m.described, spec, "the first", "this one"); len(changes) > 0 {
			err = fmt.Errorf("the plug-in describes another problem than at first: %s", strings.Join(changes, "; "))
		}
	}
	var s *session
	if err == nil {
		s, err = newSession(l, spec, min(seat.slots, int(max(1, min(description.Slots, wire.MaxSlots)))), description.CanCancel)
	}
	if errors.Is(err, work.ErrLater) {
		return nil, l.failure(err)
	} else if err != nil && ctx.Err() == nil {
		return nil, launch.CannotStart("%w", l.failure(err))
	}
	return s, err
}

func (m *grpcModel) startPlugin(l *link, seat *seat) (target string, err error) {
	if l.in, err = m.Workspace.NewFolder("plugin"); err != nil {
		return "", err
	}
	target, release, err := privateAddress()
	if err != nil {
		return "", launch.CannotStart("making an address for the plug-in: %w", err)
	}
	l.release = release
	l.process, err = m.Start(m.ArgsFor(seat.firstSlot), l.in, l.log, l.log.ErrorWriter(), append(m.EnvFor(seat.firstSlot),
		"MANYFRONT_PLUGIN_ADDRESS="+target, "MANYFRONT_PLUGIN_SLOTS="+strconv.Itoa(seat.slots),
		"MANYFRONT_PLUGIN_GRACE="+strconv.FormatFloat(m.Grace.Seconds(), 'f', -1, 64))...)
	return target, err
}

// privateAddress returns a gRPC target that nothing listens at yet.
func privateAddress() (target string, release func(), err error) {
	if runtime.GOOS == "windows" {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			return "", nil, err
		}
		return listener.Addr().String(), func() {}, listener.Close()
	}
	// A socket's path holds about 100 bytes, and a target is read as a URL.
	parent := os.TempDir()
	if len(parent) > 60 || !filepath.IsAbs(parent) || !launch.PlainWord.MatchString(parent) {
		parent = "/tmp"
	}
	dir, err := os.MkdirTemp(parent, "manyfront-")
	if err != nil {
		return "", nil, err
	}
	unguard := process.RemoveAtExit(dir)
	return "unix:" + filepath.Join(dir, "plugin.sock"), func() {
		_ = os.RemoveAll(dir)
		unguard()
	}, nil
}

func (l *link) dial(target, caFile string) (err error) {
	transport := insecure.NewCredentials()
	if caFile != "" {
		if transport, err = credentials.NewClientTLSFromFile(caFile, ""); err != nil {
			return options.Errorf("ca_file", "%w; give a file of PEM certificates", err)
		}
	}
	if !strings.HasPrefix(target, "unix:") {
		target = "passthrough:///" + target
	}
	// No pings: a server with default settings hangs up on them during a long evaluation.
	l.conn, err = grpc.NewClient(target, grpc.WithTransportCredentials(transport), grpc.WithNoProxy(),
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(maxAnswerBytes)),
		grpc.WithStaticStreamWindowSize(maxAnswerBytes), grpc.WithStaticConnWindowSize(maxAnswerBytes),
		grpc.WithConnectParams(grpc.ConnectParams{
			Backoff:           grpcbackoff.Config{BaseDelay: 5 * time.Millisecond, Multiplier: 1.2, MaxDelay: 250 * time.Millisecond},
			MinConnectTimeout: defaultStartTimeout,
		}))
	if err != nil {
		return options.Within("address", err)
	}
	l.client = pb.NewEvaluatorServiceClient(l.conn)
	return nil
}

func (m *grpcModel) describeRequest() *pb.DescribeRequest {
	if len(m.declared.Variables) == 0 {
		return &pb.DescribeRequest{}
	}
	return &pb.DescribeRequest{Declared: wire.EncodeSpec(sheet.ModelSpec(m.declared))}
}

func (m *grpcModel) awaitDescription(ctx context.Context, l *link, patience time.Duration) (*pb.DescribeResponse, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	if l.process != nil {
		go func() {
			select {
			case <-l.process.Done():
				cancel()
			case <-ctx.Done():
			}
		}()
	}
	description, err := l.client.Describe(ctx, m.describeRequest(), grpc.WaitForReady(true))
	switch {
	case err == nil:
		return description, nil
	case l.process == nil:
		return nil, fmt.Errorf("no evaluator answers at %s: %s; start it, or correct evaluator.address", m.Address, status.Convert(err).Message())
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return nil, fmt.Errorf("the plug-in did not answer within %v; it must serve EvaluatorService at MANYFRONT_PLUGIN_ADDRESS, "+
			"and if it is slow to load, raise evaluator.start_timeout", patience)
	default:
		return nil, l.explain(err, "Describe", " before it described its problem")
	}
}

// explain words a failed call, by the plug-in's exit if that is behind it.
func (l *link) explain(err error, call, when string) error {
	if l.process != nil && l.process.ExitsWithin(time.Second) {
		return l.log.ExitError("the plug-in", l.process, when)
	}
	answer := status.Convert(err)
	return fmt.Errorf("the plug-in's %s call ended with %v: %s", call, answer.Code(), answer.Message())
}

func (l *link) failure(cause error) error {
	if l.in == nil {
		return cause
	}
	return l.in.Failure(cause, "", l.log)
}

// close reports whether the process, if there is one, went when it was politely dismissed.
func (l *link) close(politely bool) (went bool) {
	if l.conn != nil {
		_ = l.conn.Close()
	}
	if l.process != nil && politely {
		went = l.process.Dismiss(launch.ExitPatience)
	} else if l.process != nil {
		l.process.Stop()
	}
	if l.in != nil {
		l.in.Close()
	}
	l.release()
	return went
}
