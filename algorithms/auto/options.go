package auto

import (
	"fmt"
	"strings"

	"github.com/manyfront/manyfront/internal/study/options"
)

const mostWithin = 1000

// Options are the settings of the algorithm. Start from [Defaults].
type Options struct {
	Alternatives Alternatives `yaml:"alternatives" doc:"How much worse than the global front a local front may be and still be kept, or off."`
}

// Defaults returns the options that keep local fronts within 0.3 of the global one.
func Defaults() Options { return Options{Alternatives: Alternatives{Within: 0.3}} }

func (o Options) validate() error {
	return options.InRange("alternatives.within", o.Alternatives.Within, 0, mostWithin)
}

// Alternatives says which local fronts to keep.
type Alternatives struct {
	// Within is how much worse than the global front a local front may be and
	// still be kept, as a share of each objective's range.
	Within float64 `yaml:"within" min:"0" doc:"The share of each objective's range by which a local front may be worse."`
	// Off spends every evaluation on the global front.
	Off bool `yaml:"-"`
}

// UnmarshalText reads "off", which YAML 1.1 tools write back as "false".
func (a *Alternatives) UnmarshalText(text []byte) error {
	if word := strings.ToLower(string(text)); word != "off" && word != "false" {
		return fmt.Errorf("%q is no setting; write off, or a share such as {within: 0.3}", text)
	}
	a.Off = true
	return nil
}

// RefineSchema states the two forms in the JSON Schema of a study.
func (Alternatives) RefineSchema(schema map[string]any) {
	delete(schema, "type")
	schema["anyOf"] = []map[string]any{{"enum": []any{"off", false}}, {"type": "object"}}
}
