//go:build unix

package main

import (
	"context"
	"io"
	"net"
	"os"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"

	"google.golang.org/grpc"

	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

// FAKE_QUIRK changes how the plug-in speaks, whatever its fault.
var quirk = os.Getenv("FAKE_QUIRK")

type plugin struct {
	pb.UnimplementedEvaluatorServiceServer
	slots   chan struct{}
	problem *pb.Problem
}

func speakGRPC() {
	listener, err := net.Listen("unix", strings.TrimPrefix(os.Getenv("MANYFRONT_PLUGIN_ADDRESS"), "unix:"))
	check(err)
	note("addresses", listener.Addr())
	slots, _ := strconv.Atoi(os.Getenv("MANYFRONT_PLUGIN_SLOTS"))
	server := grpc.NewServer()
	pb.RegisterEvaluatorServiceServer(server, &plugin{slots: make(chan struct{}, slots), problem: &pb.Problem{
		Variables: []*pb.Variable{
			{Name: "x", Type: pb.VariableType_VARIABLE_TYPE_REAL, Max: 1},
			{Name: "tag", Type: pb.VariableType_VARIABLE_TYPE_CHOICE, Values: []string{"steel", "a b; $(x)"}},
		},
		Objectives:  []*pb.Objective{{Name: "cost"}, {Name: "life"}},
		Constraints: []*pb.Constraint{{Name: "size", Max: new(20.0)}},
	}})
	if quirk != "clingy" {
		go func() {
			_, _ = io.Copy(io.Discard, os.Stdin)
			os.Exit(0)
		}()
	}
	check(server.Serve(listener))
}

func (p *plugin) Describe(_ context.Context, request *pb.DescribeRequest) (*pb.DescribeResponse, error) {
	response := &pb.DescribeResponse{Problem: p.problem, Slots: uint32(cap(p.slots)), CanCancel: quirk == "cancels"}
	if request.Declared != nil && quirk != "own-problem" {
		response.Problem = request.Declared
	}
	return response, nil
}

func (p *plugin) Evaluate(stream pb.EvaluatorService_EvaluateServer) error {
	if quirk == "mute" {
		return p.UnimplementedEvaluatorServiceServer.Evaluate(stream)
	}
	var sending sync.Mutex
	cancels := map[uint64]context.CancelFunc{}
	for {
		request, err := stream.Recv()
		if err != nil {
			return nil
		}
		for _, unwanted := range request.Cancel {
			if cancel := cancels[unwanted.Id]; cancel != nil {
				cancel()
			}
		}
		note("messages", len(request.Tasks))
		for _, task := range request.Tasks {
			ctx, cancel := context.WithCancel(context.Background())
			cancels[task.Id] = cancel
			go func() {
				result := p.evaluate(ctx, task)
				sending.Lock()
				defer sending.Unlock()
				_ = stream.Send(&pb.EvaluateResponse{Results: []*pb.Result{result}}) // Recv notices a failure
			}()
		}
	}
}

func (p *plugin) evaluate(ctx context.Context, task *pb.Task) *pb.Result {
	p.slots <- struct{}{}
	defer func() { <-p.slots }()
	x, result := task.Point[0], &pb.Result{Id: task.Id, Attempt: task.Attempt}
	switch {
	case quirk == "forgetful":
		result.Attempt = 1
	case quirk == "slow" && x <= 0.7:
		time.Sleep(300 * time.Millisecond)
	case fault == "freeze" && x > 0.7:
		check(syscall.Kill(os.Getpid(), syscall.SIGSTOP))
		time.Sleep(time.Hour)
	}
	values, err := compute(ctx, x, p.problem.Variables[1].Values[int(task.Point[1])])
	if err != nil {
		result.Error = err.Error()
	}
	split := min(2, len(values))
	result.Objectives, result.Constraints = values[:split], values[split:]
	return result
}
