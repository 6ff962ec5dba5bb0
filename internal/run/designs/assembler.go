package designs

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/formula/sheet"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// mostSheets bounds the memory for tables whose rows each lack other outputs.
const mostSheets = 64

// ErrIncomplete is wrapped by the error for values that do not make up an outcome.
var ErrIncomplete = errors.New("there is no value")

// An Assembler makes a study's outcomes of the values that are known of a design. Unlike a
// model, those may lack a declared output, and may give the value of a formula that needs it.
type Assembler struct {
	spec *problems.Spec
	// sheets holds the formulas that can be computed, by the list of the outputs that are missing.
	sheets map[string]*sheet.Sheet
}

// NewAssembler prepares the formulas of spec.
func NewAssembler(spec *problems.Spec) (*Assembler, error) {
	whole, err := sheet.New(*spec)
	return &Assembler{spec: spec, sheets: map[string]*sheet.Sheet{"": whole}}, err
}

// Outcome computes what it can at x, takes the other objectives and constraints by name, and
// keeps the rest as outputs. An error wraps [ErrIncomplete], or else is that of a formula.
func (a *Assembler) Outcome(x problems.Point, values map[string]float64) (problems.Outcome, error) {
	var missing []string
	for _, output := range a.spec.Outputs {
		if _, given := values[output.Name]; !given {
			missing = append(missing, output.Name)
		}
	}
	key := strings.Join(missing, "\n")
	formulas := a.sheets[key]
	if formulas == nil {
		var err error
		if formulas, err = a.without(missing); err != nil {
			return problems.Outcome{}, err
		}
		if len(a.sheets) < mostSheets {
			a.sheets[key] = formulas
		}
	}
	outcome, err := formulas.Complete(x, values)
	if err != nil && !errors.Is(err, work.ErrFinal) {
		return outcome, a.explainGap(&formulas.Spec, values, missing)
	}
	outcome.Outputs = work.KeptOutputs(a.spec, outcome.Outputs)
	return outcome, err
}

// without returns a sheet that takes as given each formula that needs one of those outputs.
func (a *Assembler) without(missing []string) (*sheet.Sheet, error) {
	// The rest of a list goes too, or its sum would be that of a part.
	list := func(name string) string { return strings.SplitN(name, "[", 2)[0] }
	gone := map[string]bool{}
	for _, name := range missing {
		gone[list(name)] = true
	}
	spec := *a.spec
	spec.Outputs = slices.DeleteFunc(slices.Clone(spec.Outputs), func(o problems.Output) bool { return gone[list(o.Name)] })
	spec.Objectives, spec.Constraints = slices.Clone(spec.Objectives), slices.Clone(spec.Constraints)
	formulas := formulasOf(&spec)
	texts := make([]string, len(formulas))
	for i, formula := range formulas {
		texts[i], *formula = *formula, ""
	}
	for i, formula := range formulas {
		if *formula = texts[i]; *formula == "" {
			continue
		}
		if _, err := sheet.New(spec); err != nil {
			*formula = ""
		}
	}
	return sheet.New(spec)
}

func formulasOf(spec *problems.Spec) []*string {
	var formulas []*string
	for i := range spec.Objectives {
		formulas = append(formulas, &spec.Objectives[i].Formula)
	}
	for i := range spec.Constraints {
		formulas = append(formulas, &spec.Constraints[i].Formula)
	}
	return formulas
}

func (a *Assembler) explainGap(reduced *problems.Spec, values map[string]float64, missing []string) error {
	wanted := formulasOf(a.spec)
	for i, formula := range formulasOf(reduced) {
		name := resultsOf(reduced)[i].name
		if _, given := values[name]; given || *formula != "" {
			continue
		} else if *wanted[i] != "" {
			return fmt.Errorf("%w for %q, nor for all that its formula needs of %q", ErrIncomplete, name, missing[:min(len(missing), 5)])
		}
		return fmt.Errorf("%w for %q", ErrIncomplete, name)
	}
	return ErrIncomplete
}
