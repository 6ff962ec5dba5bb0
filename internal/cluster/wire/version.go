package wire

import (
	"maps"
	"slices"
	"strings"

	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

// The bounds on what a run keeps of a model's version.
const maxVersionBytes, maxVersionParts, maxPartBytes = 40, 256, 300

func decodeVersion(message *pb.Result) (id string, parts map[string]string) {
	clip := func(text string, most int) string { return strings.ToValidUTF8(text[:min(len(text), most)], "") }
	if len(message.ModelParts) > 0 {
		parts = map[string]string{}
		names := slices.Sorted(maps.Keys(message.ModelParts))
		for _, name := range names[:min(len(names), maxVersionParts)] {
			parts[clip(name, maxPartBytes)] = clip(message.ModelParts[name], maxPartBytes)
		}
	}
	return clip(message.ModelVersion, maxVersionBytes), parts
}
