package record

import "github.com/manyfront/manyfront/internal/work"

// UnknownModel stands for the version of results that have none.
const UnknownModel = "unknown"

// Models is what a run knows of its model's versions.
type Models struct {
	// Versions lists those that made an attempt, in the order in which they were met.
	Versions []work.ModelVersion `json:"model_versions,omitempty"`
	// OwnVersion is that of the last coordinator's model, when it began.
	OwnVersion *work.ModelVersion `json:"own_model_version,omitempty"`
}
