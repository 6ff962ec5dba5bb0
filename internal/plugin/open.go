package plugin

import (
	"github.com/manyfront/manyfront/internal/options"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// Open prepares the model of a study that lies in dir. The spec is as the study
// declares it, which for [GRPC] may be empty.
func Open(config Config, spec problems.Spec, dir string) (work.Model, error) {
	return nil, options.Errorf("protocol", "the protocol %q is not available in this build; use a built-in problem", config.Protocol)
}
