package fleet_test

import (
	"math"
	"net"
	"strings"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/reflection/grpc_reflection_v1"
	"google.golang.org/grpc/status"

	"github.com/manyfront/manyfront/internal/cluster/security"
	"github.com/manyfront/manyfront/internal/evaluator/node"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/internal/work"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

func connect(t *testing.T, address string, policy security.Policy) *grpc.ClientConn {
	conn, err := grpc.NewClient("passthrough:///"+address, grpc.WithTransportCredentials(policy.Credentials()))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close() })
	return conn
}

func TestANodeAnswersStandardClients(t *testing.T) {
	t.Parallel()
	_, n, c, _ := occupied(t)
	conn := connect(t, n.self.Address, security.Policy{})
	described, err := pb.NewEvaluatorServiceClient(conn).Describe(t.Context(), &pb.DescribeRequest{})
	if err != nil || described.Slots != 2 || described.Problem.Variables[0].Name != "x1" {
		t.Errorf("described %v; %v", described, err)
	}

	reflection, err := grpc_reflection_v1.NewServerReflectionClient(conn).ServerReflectionInfo(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	_ = reflection.Send(&grpc_reflection_v1.ServerReflectionRequest{MessageRequest: &grpc_reflection_v1.ServerReflectionRequest_ListServices{}})
	services, _ := reflection.Recv()
	testkit.Contains(t, services.String(), "manyfront.v1.EvaluatorService")

	checkHealth := func(want grpc_health_v1.HealthCheckResponse_ServingStatus) {
		health, err := grpc_health_v1.NewHealthClient(conn).Check(t.Context(), &grpc_health_v1.HealthCheckRequest{})
		if health.GetStatus() != want {
			t.Errorf("the health is %v, not %v; %v", health.GetStatus(), want, err)
		}
	}
	checkHealth(grpc_health_v1.HealthCheckResponse_SERVING)
	close(n.drain)
	expect[work.Draining](c)
	checkHealth(grpc_health_v1.HealthCheckResponse_NOT_SERVING)
}

func TestANodeRefusesMalformedSessions(t *testing.T) {
	t.Parallel()
	n := startNode(t, gated(), node.Config{})
	client := pb.NewEvaluatorServiceClient(connect(t, n.self.Address, security.Policy{}))
	for _, test := range []struct {
		session *pb.Session
		code    codes.Code
		text    string
	}{
		{nil, codes.InvalidArgument, "begins with a session"},
		{&pb.Session{RunId: "r", NodeName: n.self.Name, ProtocolVersion: 9}, codes.FailedPrecondition, "version is 9"},
		{&pb.Session{RunId: "r", NodeName: n.self.Name, ProtocolVersion: 1}, codes.FailedPrecondition, "0 variables"},
	} {
		stream, err := client.Evaluate(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		_ = stream.Send(&pb.EvaluateRequest{Node: &pb.NodeOrder{Session: test.session}})
		if _, err := stream.Recv(); status.Code(err) != test.code || !strings.Contains(err.Error(), test.text) {
			t.Errorf("%v gave %v", test.session, err)
		}
	}
}

// A scriptedNode sends its responses to whoever connects.
type scriptedNode struct {
	pb.UnimplementedEvaluatorServiceServer
	responses []*pb.EvaluateResponse
}

func (s scriptedNode) Evaluate(stream pb.EvaluatorService_EvaluateServer) error {
	for _, response := range s.responses {
		if err := stream.Send(response); err != nil {
			return err
		}
	}
	<-stream.Context().Done()
	return nil
}

func TestWhatANodeSendsIsChecked(t *testing.T) {
	t.Parallel()
	listener, err := net.Listen("tcp", anyPort)
	if err != nil {
		t.Fatal(err)
	}
	server := grpc.NewServer()
	pb.RegisterEvaluatorServiceServer(server, scriptedNode{responses: []*pb.EvaluateResponse{
		{Node: &pb.NodeReport{Welcome: &pb.Welcome{Slots: 1}}},
		{Results: []*pb.Result{{Id: 1, Attempt: 1, Objectives: []float64{1, math.NaN()}}}},
		{Results: []*pb.Result{{Id: 0, Attempt: 1}}},
	}})
	go func() { _ = server.Serve(listener) }()
	defer server.Stop()

	c := startFleet(t, dialling(work.Node{Name: "scripted", Address: listener.Addr().String()}))
	expect[work.Joined](c)
	testkit.Contains(t, expect[work.Finished](c).Results[0].Error, `objective "f2" is NaN`)
	testkit.Contains(t, expect[work.Lost](c).Reason, "broke the protocol")
	expect[work.Joined](c)
}
