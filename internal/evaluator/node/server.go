package node

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"sync"
	"time"

	"go.uber.org/zap"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/health"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/reflection"

	"github.com/manyfront/manyfront/internal/cluster/membership"
	"github.com/manyfront/manyfront/internal/cluster/security"
	"github.com/manyfront/manyfront/internal/cluster/wire"
	"github.com/manyfront/manyfront/internal/logging"
	"github.com/manyfront/manyfront/problems"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

// A server is a node whose ports are open.
type server struct {
	pb.UnimplementedEvaluatorServiceServer
	config  *Config
	name    string
	spec    problems.Spec
	sparse  *zap.Logger
	desk    *desk
	spool   *spool
	health  *health.Server
	grpc    *grpc.Server
	cluster *membership.Cluster
	serving sync.WaitGroup
	// ended holds the first reason to stop. It is nil for a finished run.
	ended chan error
}

func start(config *Config, place membership.Place, files *spool) (*server, error) {
	address := netip.AddrPortFrom(place.Bind.Addr(), uint16(config.Network.GRPCPort))
	listener, err := net.ListenTCP("tcp", net.TCPAddrFromAddrPort(address))
	if err != nil {
		return nil, fmt.Errorf("cannot serve gRPC: %w; check --listen and --grpc-port", err)
	}
	s := &server{
		config: config, name: membership.NewName(), spec: config.Model.Spec(),
		sparse: logging.Sparse(config.Logger), health: health.NewServer(), ended: make(chan error, 1),
	}
	s.desk, s.spool = files.desk, files
	s.cluster, err = membership.Start(membership.Config{
		Network: config.Network, Place: place, Name: s.name,
		GRPCPort: listener.Addr().(*net.TCPAddr).AddrPort().Port(), Slots: config.Slots,
		Seeking: func() bool { return !s.desk.connected() }, OnRefusal: s.refused, Logger: config.Logger,
	})
	if err != nil {
		_ = listener.Close()
		return nil, err
	}
	self := s.cluster.Node()
	config.Logger.Info("node ready", zap.String("name", s.name), zap.Int("slots", config.Slots),
		zap.String("gossip", self.Gossip), zap.String("grpc", self.Address))
	s.serve(wire.PatientListener{Listener: listener})
	return s, nil
}

func (s *server) serve(listener net.Listener) {
	creds := loggedHandshakes{s.config.Network.Security.Credentials(), s.sparse}
	s.grpc = grpc.NewServer(append(wire.ServerOptions(), grpc.Creds(creds))...)
	pb.RegisterEvaluatorServiceServer(s.grpc, s)
	pb.RegisterFileServiceServer(s.grpc, s.spool)
	grpc_health_v1.RegisterHealthServer(s.grpc, s.health)
	s.health.SetServingStatus(pb.EvaluatorService_ServiceDesc.ServiceName, grpc_health_v1.HealthCheckResponse_SERVING)
	reflection.Register(s.grpc)
	s.serving.Go(func() {
		if err := s.grpc.Serve(listener); err != nil {
			s.end(fmt.Errorf("the gRPC port has failed: %w", err))
		}
	})
}

func (s *server) end(reason error) {
	select {
	case s.ended <- reason:
	default:
	}
}

// refused ends a node that came for one run, unless it has work from another.
func (s *server) refused(reason error) {
	if s.config.ExitWhenDone && !s.desk.connected() && s.desk.empty() {
		s.end(SetupError{reason})
	}
}

// stop hands back what has not finished, gives the coordinator a moment to
// store what has, and closes everything.
func (s *server) stop() {
	s.health.Shutdown()
	if cancelled := s.desk.abandon(); cancelled > 0 {
		s.config.Logger.Warn("cancelled the running evaluations, which will be made elsewhere", zap.Int("count", cancelled))
	}
	if s.desk.connected() {
		s.desk.awaitEmpty(context.Background(), farewell)
	}
	s.desk.close()
	s.serving.Go(s.desk.pool.Close)
	s.closePorts(farewell)

	stats := s.desk.stats()
	if stats.Unreleased > 0 {
		s.config.Logger.Warn("no coordinator confirmed these results, so they may be evaluated again", zap.Int("count", stats.Unreleased))
	}
	s.config.Logger.Info("node stopped", zap.Int("succeeded", stats.Succeeded), zap.Int("failed", stats.Failed))
}

// closePorts cuts the streams that are still open after the patience.
func (s *server) closePorts(patience time.Duration) {
	s.serving.Go(s.cluster.Close)
	impatient := time.AfterFunc(patience, s.grpc.Stop)
	s.grpc.GracefulStop()
	impatient.Stop()
	s.serving.Wait()
}

// loggedHandshakes tells the operator about peers with the wrong credentials,
// which gRPC would turn away in silence.
type loggedHandshakes struct {
	credentials.TransportCredentials
	logger *zap.Logger
}

func (l loggedHandshakes) ServerHandshake(raw net.Conn) (net.Conn, credentials.AuthInfo, error) {
	conn, info, err := l.TransportCredentials.ServerHandshake(raw)
	if err != nil {
		if cause := security.Mismatch(err.Error()); cause != "" {
			l.logger.Warn("turned a peer away: "+cause, zap.Stringer("from", raw.RemoteAddr()))
		}
	}
	return conn, info, err
}
