package designs

import (
	"errors"
	"fmt"
	"math"

	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// ErrIncomplete is wrapped by the error for values that do not make up an outcome.
var ErrIncomplete = errors.New("there is no value")

// An Assembler makes a study's outcomes of the values that are known of a design.
type Assembler struct {
	spec *problems.Spec
}

// NewAssembler prepares the formulas of spec.
func NewAssembler(spec *problems.Spec) (*Assembler, error) { return &Assembler{spec: spec}, nil }

// Outcome takes the objectives and constraints by name, and keeps the other values as outputs.
func (a *Assembler) Outcome(_ problems.Point, values map[string]float64) (problems.Outcome, error) {
	split := len(a.spec.Objectives)
	all, missing := make([]float64, split+len(a.spec.Constraints)), ""
	for i, name := range specs.OutputNames(a.spec)[:len(all)] {
		var known bool
		if all[i], known = values[name]; !known {
			all[i], missing = math.NaN(), name
		}
		delete(values, name)
	}
	outcome := problems.Outcome{Objectives: all[:split:split], Constraints: all[split:], Outputs: work.KeptOutputs(a.spec, values)}
	if a.spec.CheckOutcome(outcome) != nil {
		return problems.Outcome{}, fmt.Errorf("%w for %q", ErrIncomplete, missing)
	}
	return outcome, nil
}
