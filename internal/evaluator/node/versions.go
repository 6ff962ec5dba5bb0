package node

import (
	"maps"

	"github.com/manyfront/manyfront/internal/work"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

// hasModelOf reports whether the node's model is the coordinator's: as it was
// opened, or after an edit to files that the two share. That can read the model's files.
func (s *server) hasModelOf(opening *pb.Session) bool {
	wanted := opening.GetProblem()
	return opening.GetAnyModel() || wanted.GetName() == s.spec.Name && (maps.Equal(wanted.GetIdentity(), s.spec.Identity) ||
		s.config.Files != nil && maps.Equal(wanted.GetIdentity(), s.config.Files.PresentIdentity()))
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
