package node

import (
	"maps"
	"slices"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/work"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

// hasModelOf reports whether the node's model is the coordinator's: as it was
// opened, or after an edit to files that the two share.
func (s *server) hasModelOf(opening *pb.Session) bool {
	wanted := opening.GetProblem()
	return opening.GetAnyModel() || wanted.GetName() == s.spec.Name && (maps.Equal(wanted.GetIdentity(), s.spec.Identity) ||
		s.config.Files != nil && maps.Equal(wanted.GetIdentity(), s.config.Files.PresentIdentity()))
}

// isOutdated reports whether the run has changed its model while the node held work of it.
// That work was accepted, and each result names its version, so it is still handed over.
func (s *server) isOutdated(opening *pb.Session) bool {
	if opening == nil || s.config.Files == nil || s.hasModelOf(opening) {
		return false
	}
	s.desk.mu.Lock()
	defer s.desk.mu.Unlock()
	return slices.ContainsFunc(s.desk.runs, func(r *run) bool { return r.id == callerOf(opening).run && r.held() > 0 })
}

// retire has a session take no new work.
func (s *server) retire(session *session) {
	s.config.Logger.Warn("the run's model has changed, so this node hands over its work and takes no more; "+
		"start it again with the coordinator's files", zap.String("run", session.run.id))
	d := s.desk
	d.mu.Lock()
	defer d.mu.Unlock()
	session.retired = true
	d.tell(session.run, report{draining: true})
	d.handBack(session.run, session.run.pool.Recall())
}

// describeOnce leaves a version's parts in only the first result of a stream that has it.
func describeOnce(results []work.Result, described map[string]bool) {
	for i := range results {
		if result := &results[i]; described[result.Model] {
			result.ModelParts = nil
		} else {
			described[result.Model] = true
		}
	}
}
