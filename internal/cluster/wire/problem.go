// Package wire converts between manyfront's types and protocol messages. What
// it reads it also validates, since it comes from another process.
package wire

import (
	"fmt"

	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/problems"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

var variableTypes = map[problems.Kind]pb.VariableType{
	problems.Real:    pb.VariableType_VARIABLE_TYPE_REAL,
	problems.Integer: pb.VariableType_VARIABLE_TYPE_INTEGER,
	problems.Choice:  pb.VariableType_VARIABLE_TYPE_CHOICE,
	problems.Boolean: pb.VariableType_VARIABLE_TYPE_BOOLEAN,
}

// EncodeSpec returns the message that describes a problem.
func EncodeSpec(spec problems.Spec) *pb.Problem {
	problem := &pb.Problem{Name: spec.Name, Configuration: spec.Configuration, Identity: spec.Identity, Rules: spec.Rules}
	for _, v := range spec.Variables {
		variable := &pb.Variable{
			Name: v.Name, Type: variableTypes[v.Kind], Min: v.Min, Max: v.Max, Log: v.Log, Values: v.Values, Unit: v.Unit,
			Step: v.Step, Catalog: v.Catalog, Ordered: v.Ordered, Array: v.Array,
		}
		for _, c := range v.When {
			variable.When = append(variable.When, &pb.Condition{Variable: uint32(c.Variable), Values: c.Values, Min: c.Min, Max: c.Max})
		}
		problem.Variables = append(problem.Variables, variable)
	}
	for _, o := range spec.Objectives {
		problem.Objectives = append(problem.Objectives, &pb.Objective{Name: o.Name, Maximize: o.Maximize, Unit: o.Unit, Formula: o.Formula, Min: o.Min, Max: o.Max})
	}
	for _, c := range spec.Constraints {
		problem.Constraints = append(problem.Constraints, &pb.Constraint{Name: c.Name, Min: c.Min, Max: c.Max, Unit: c.Unit, Formula: c.Formula})
	}
	for _, d := range spec.Derived {
		problem.Derived = append(problem.Derived, &pb.Derived{Name: d.Name, Formula: d.Formula, Unit: d.Unit})
	}
	for _, o := range spec.Outputs {
		problem.Outputs = append(problem.Outputs, &pb.Output{Name: o.Name, Unit: o.Unit})
	}
	return problem
}

// DecodeSpec is the inverse of [EncodeSpec]. It refuses an invalid problem.
func DecodeSpec(problem *pb.Problem) (problems.Spec, error) {
	spec := decodeSpec(problem)
	return validated(spec, spec)
}

// DecodeModelSpec is [DecodeSpec] for a plug-in that may have no objectives, since the study computes them.
func DecodeModelSpec(problem *pb.Problem) (problems.Spec, error) {
	spec := decodeSpec(problem)
	whole := spec
	if len(spec.Objectives) == 0 {
		whole.Objectives = []problems.Objective{{Name: "(the study's objectives)"}}
	}
	return validated(spec, whole)
}

func validated(spec, by problems.Spec) (problems.Spec, error) {
	if err := by.Validate(); err != nil {
		return problems.Spec{}, fmt.Errorf("the problem described is not valid: %w", err)
	}
	return spec, nil
}

// VersionFor returns the protocol version that a node needs for a problem, so
// that one which would overlook part of it refuses the session.
func VersionFor(spec *problems.Spec) uint32 {
	if specs.Plain(spec) {
		return ProtocolVersion
	}
	return FormulasVersion
}

// FormulasVersion is [ProtocolVersion] with grids, arrays, formulas, rules, outputs and limits on objectives.
const FormulasVersion = 2

func decodeSpec(problem *pb.Problem) problems.Spec {
	spec := problems.Spec{Name: problem.GetName(), Configuration: problem.GetConfiguration(), Identity: problem.GetIdentity(), Rules: problem.GetRules()}
	for _, v := range problem.GetVariables() {
		variable := problems.Variable{
			Name: v.Name, Kind: decodeKind(v.Type), Min: v.Min, Max: v.Max, Log: v.Log, Values: v.Values, Unit: v.Unit,
			Step: v.Step, Catalog: v.Catalog, Ordered: v.Ordered, Array: v.Array,
		}
		for _, c := range v.When {
			variable.When = append(variable.When, problems.Condition{Variable: int(c.Variable), Values: c.Values, Min: c.Min, Max: c.Max})
		}
		spec.Variables = append(spec.Variables, variable)
	}
	for _, o := range problem.GetObjectives() {
		spec.Objectives = append(spec.Objectives, problems.Objective{Name: o.Name, Maximize: o.Maximize, Unit: o.Unit, Formula: o.Formula, Min: o.Min, Max: o.Max})
	}
	for _, c := range problem.GetConstraints() {
		spec.Constraints = append(spec.Constraints, problems.Constraint{Name: c.Name, Min: c.Min, Max: c.Max, Unit: c.Unit, Formula: c.Formula})
	}
	for _, d := range problem.GetDerived() {
		spec.Derived = append(spec.Derived, problems.Derived{Name: d.Name, Formula: d.Formula, Unit: d.Unit})
	}
	for _, o := range problem.GetOutputs() {
		spec.Outputs = append(spec.Outputs, problems.Output{Name: o.Name, Unit: o.Unit})
	}
	return spec
}

// decodeKind leaves an unknown type for Spec.Validate to name.
func decodeKind(variableType pb.VariableType) problems.Kind {
	for kind, known := range variableTypes {
		if known == variableType {
			return kind
		}
	}
	return problems.Kind(variableType.String())
}
