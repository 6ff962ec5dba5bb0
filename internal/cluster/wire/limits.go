package wire

import (
	"net"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/keepalive"
)

// The terms on which a coordinator and a node talk.
const (
	// ProtocolVersion changes when the two can no longer work together.
	ProtocolVersion = 1
	// MaxSlots is the most slots that one node may have.
	MaxSlots = 1 << 16
	// MaxHeld is the most attempts of one run that a node keeps.
	MaxHeld = 1 << 20

	// maxMessageBytes has room for a list of MaxHeld attempts, or a large problem.
	maxMessageBytes = 16 << 20
	maxStreams      = 16
	// A fixed window spares the pings with which gRPC would measure the link.
	windowBytes = 4 << 20

	// Pings are answered by the transport, so they tell a frozen or cut-off peer
	// from a quiet evaluation. gRPC allows clients no shorter interval.
	pingInterval = 10 * time.Second
	pingTimeout  = 4 * time.Second
)

// ServerOptions are the limits and keepalive of a node.
func ServerOptions() []grpc.ServerOption {
	return []grpc.ServerOption{
		grpc.MaxRecvMsgSize(maxMessageBytes),
		grpc.MaxConcurrentStreams(maxStreams),
		grpc.ConnectionTimeout(pingInterval),
		grpc.StaticStreamWindowSize(windowBytes),
		grpc.StaticConnWindowSize(windowBytes),
		grpc.KeepaliveParams(keepalive.ServerParameters{Time: pingInterval, Timeout: pingTimeout}),
		// By default a server hangs up on a client that pings during a long evaluation.
		grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{MinTime: pingInterval / 10, PermitWithoutStream: true}),
	}
}

// DialOptions are the limits and keepalive of a coordinator.
func DialOptions() []grpc.DialOption {
	return []grpc.DialOption{
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(maxMessageBytes)),
		grpc.WithStaticStreamWindowSize(windowBytes),
		grpc.WithStaticConnWindowSize(windowBytes),
		grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: pingInterval, Timeout: pingTimeout}),
		grpc.WithNoProxy(),
	}
}

// Patient hides from gRPC that conn is a TCP socket. On Linux gRPC would have the
// kernel drop it once data has waited for pingTimeout, so that a hiccup of the
// network would move work that had been running for hours.
func Patient(conn net.Conn) net.Conn { return struct{ net.Conn }{conn} }

// A PatientListener accepts [Patient] connections.
type PatientListener struct{ net.Listener }

// Accept waits for the next connection.
func (l PatientListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	return Patient(conn), nil
}
