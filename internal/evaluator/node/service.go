package node

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"time"

	"go.uber.org/zap"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/manyfront/manyfront/internal/cluster/wire"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/work"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

const maxRunIDBytes = 200

var errRunFinished = errors.New("the run has finished")

func (s *server) Describe(context.Context, *pb.DescribeRequest) (*pb.DescribeResponse, error) {
	return &pb.DescribeResponse{Problem: wire.EncodeSpec(s.spec), Slots: uint32(s.config.Slots)}, nil
}

func (s *server) Evaluate(stream pb.EvaluatorService_EvaluateServer) error {
	first, err := stream.Recv()
	if err != nil {
		return err
	}
	opening := first.GetNode().GetSession()
	outdated, err := s.admit(opening)
	if err != nil {
		return err
	}
	ctx, end := context.WithCancelCause(stream.Context())
	defer end(nil)
	from := callerOf(opening)
	session, held, err := s.desk.attach(from, end)
	if err != nil {
		s.sparse.Info("turned a coordinator away for now: "+status.Convert(err).Message(), zap.String("run", opening.RunId))
		return err
	}
	s.config.Logger.Info("serving a coordinator", zap.String("run", from.run), zap.Int("held", len(held)))
	if own := s.config.Timeout; from.timeout > 0 && own > 0 && from.timeout != own {
		s.config.Logger.Info("the run's timeout replaces this node's", zap.Duration("run", from.timeout), zap.Duration("node", own))
	}
	if outdated {
		s.config.Logger.Warn("the run's model has changed, so this node hands over its work and takes no more; "+
			"start it again with the coordinator's files", zap.String("run", from.run))
		s.desk.retire(session)
	}
	// Returning from this handler ends the Recv that the goroutine waits in.
	go func() { end(s.receive(stream, session, first)) }()
	welcome := &pb.Welcome{Slots: uint32(s.config.Slots), Held: wire.EncodeHeld(held), TakesTimeout: true}
	_, welcome.Audits = s.config.Model.(work.Auditor)
	welcome.Collects = s.config.Collect
	if err := stream.Send(&pb.EvaluateResponse{Node: &pb.NodeReport{Welcome: welcome}}); err != nil {
		end(err)
	}
	end(s.send(ctx, stream, session))
	return s.conclude(session, context.Cause(ctx))
}

// admit checks that the coordinator means this node, and its problem. It reports
// whether the run has changed its model while the node held work of it. That work was
// accepted, and each result names its version, so it is still handed over.
func (s *server) admit(opening *pb.Session) (outdated bool, err error) {
	switch {
	case opening.GetRunId() == "" || len(opening.RunId) > maxRunIDBytes:
		return false, status.Errorf(codes.InvalidArgument, "a node's stream begins with a session, whose run_id has 1 to %d bytes", maxRunIDBytes)
	case opening.NodeName != s.name:
		return false, status.Errorf(codes.NotFound, "this node is %s", s.name)
	}
	known, held := s.desk.recalls(callerOf(opening).run)
	if !known {
		if err := s.cluster.Invites(opening.GossipAddress, opening.Joins); err != nil {
			return false, status.Error(codes.Aborted, err.Error())
		}
	}
	sameModel := s.hasModelOf(opening)
	outdated = !sameModel && s.config.Files != nil && held > 0
	reason := s.incompatibility(opening, sameModel || outdated)
	if reason == "" {
		return outdated, nil
	}
	s.sparse.Error("this node cannot serve the run: "+reason, zap.String("run", opening.RunId))
	s.refused(errors.New("the coordinator refused this node: " + reason))
	return false, status.Error(codes.FailedPrecondition, reason)
}

func (s *server) incompatibility(opening *pb.Session, anyModel bool) string {
	if opening.ProtocolVersion != wire.ProtocolVersion && opening.ProtocolVersion != wire.FormulasVersion {
		return fmt.Sprintf("the protocol version is %d for the coordinator but %d for the node; install the same release on both",
			opening.ProtocolVersion, wire.FormulasVersion)
	}
	wanted, err := wire.DecodeSpec(opening.Problem)
	if err != nil {
		return work.ClipError(err.Error())
	}
	if anyModel {
		wanted.Name, wanted.Identity = s.spec.Name, s.spec.Identity
	}
	differences := specs.Differences(wanted, s.spec, "the coordinator", "the node")
	if len(differences) == 0 {
		return ""
	}
	remedy := "start the node with the same study, options and data files"
	if opening.AnyModel {
		remedy = "state the study's problem in the node's too, with its formulas and rules"
	}
	return strings.Join(append(differences, remedy), "; ")
}

// receive applies orders until the stream ends, and returns the reason.
func (s *server) receive(stream pb.EvaluatorService_EvaluateServer, session *session, request *pb.EvaluateRequest) error {
	for {
		order, rejected, err := s.decodeOrder(request)
		if err != nil {
			return status.Error(codes.InvalidArgument, err.Error())
		}
		if request.GetNode().GetRunFinished() {
			s.desk.finish(session)
			return errRunFinished
		}
		s.spool.assign(order.Tasks)
		if err := s.desk.apply(session, order, rejected); err != nil {
			return err
		}
		s.desk.sweep()
		if request.GetNode().GetAudit() {
			s.desk.audit(s.config.Model)
		}
		if request, err = stream.Recv(); err != nil {
			return err
		}
	}
}

// decodeOrder fails the tasks whose points are not of the problem, so that the
// model never sees them.
func (s *server) decodeOrder(request *pb.EvaluateRequest) (order work.Order, rejected []work.Result, err error) {
	order.Recall = request.GetNode().GetRecall()
	if order.Release, err = wire.DecodeKeys(request.GetNode().GetRelease()); err != nil {
		return order, nil, err
	}
	order.Tasks = make([]work.Task, 0, len(request.Tasks))
	for _, task := range request.Tasks {
		key, err := wire.DecodeKey(task.Id, task.Attempt)
		if err != nil {
			return order, nil, err
		}
		if err := s.spec.CheckPoint(task.Point); err != nil {
			rejected = append(rejected, work.Result{
				Key: key, PointDigest: work.DigestOf(task.Point), Error: "the node refused the point: " + err.Error(), Started: time.Now(),
			})
		} else {
			order.Tasks = append(order.Tasks, work.Task{Key: key, Point: task.Point})
		}
	}
	return order, rejected, nil
}

// send reports until ctx ends, and once more after that.
func (s *server) send(ctx context.Context, stream pb.EvaluatorService_EvaluateServer, session *session) error {
	described := map[string]bool{}
	for ctx.Err() == nil {
		select {
		case <-session.news:
			runtime.Gosched() // lets slots that are about to finish share the message
		case <-ctx.Done():
		}
		report := s.desk.collect(session)
		describeOnce(report.results, described)
		s.spool.offer(report.results)
		messages := wire.PackReport(report.results, report.returned, report.draining)
		if report.audit != nil {
			messages = append(messages, &pb.EvaluateResponse{Node: &pb.NodeReport{Audit: report.audit}})
		}
		for _, message := range messages {
			if err := stream.Send(message); err != nil {
				return err
			}
		}
	}
	return nil
}

// conclude returns the status with which the stream ends.
func (s *server) conclude(session *session, cause error) error {
	unexpected := s.desk.detach(session)
	s.desk.sweep()
	switch {
	case errors.Is(cause, errRunFinished):
		s.config.Logger.Info("the run has finished", zap.String("run", session.run.id))
		if s.config.ExitWhenDone {
			s.end(nil)
		}
		return nil
	case unexpected:
		stats := s.desk.stats()
		s.config.Logger.Info("the coordinator has gone; the node keeps its work and waits",
			zap.Int("held", stats.Waiting+stats.Running+stats.Unreleased))
		s.config.Logger.Debug("the stream ended", zap.Error(cause))
	}
	if errors.Is(cause, io.EOF) {
		return nil
	}
	return cause
}
