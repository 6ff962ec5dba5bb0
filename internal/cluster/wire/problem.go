// Package wire converts between manyfront's types and protocol messages. What
// it reads it also validates, since it comes from another process.
package wire

import (
	"fmt"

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
	problem := &pb.Problem{Name: spec.Name, Configuration: spec.Configuration, Identity: spec.Identity}
	for _, v := range spec.Variables {
		variable := &pb.Variable{Name: v.Name, Type: variableTypes[v.Kind], Min: v.Min, Max: v.Max, Log: v.Log, Values: v.Values, Unit: v.Unit}
		for _, c := range v.When {
			variable.When = append(variable.When, &pb.Condition{Variable: uint32(c.Variable), Values: c.Values, Min: c.Min, Max: c.Max})
		}
		problem.Variables = append(problem.Variables, variable)
	}
	for _, o := range spec.Objectives {
		problem.Objectives = append(problem.Objectives, &pb.Objective{Name: o.Name, Maximize: o.Maximize, Unit: o.Unit})
	}
	for _, c := range spec.Constraints {
		problem.Constraints = append(problem.Constraints, &pb.Constraint{Name: c.Name, Min: c.Min, Max: c.Max, Unit: c.Unit})
	}
	return problem
}

// DecodeSpec is the inverse of [EncodeSpec]. It refuses an invalid problem.
func DecodeSpec(problem *pb.Problem) (problems.Spec, error) {
	spec := problems.Spec{Name: problem.GetName(), Configuration: problem.GetConfiguration(), Identity: problem.GetIdentity()}
	for _, v := range problem.GetVariables() {
		variable := problems.Variable{Name: v.Name, Kind: decodeKind(v.Type), Min: v.Min, Max: v.Max, Log: v.Log, Values: v.Values, Unit: v.Unit}
		for _, c := range v.When {
			variable.When = append(variable.When, problems.Condition{Variable: int(c.Variable), Values: c.Values, Min: c.Min, Max: c.Max})
		}
		spec.Variables = append(spec.Variables, variable)
	}
	for _, o := range problem.GetObjectives() {
		spec.Objectives = append(spec.Objectives, problems.Objective{Name: o.Name, Maximize: o.Maximize, Unit: o.Unit})
	}
	for _, c := range problem.GetConstraints() {
		spec.Constraints = append(spec.Constraints, problems.Constraint{Name: c.Name, Min: c.Min, Max: c.Max, Unit: c.Unit})
	}
	if err := spec.Validate(); err != nil {
		return problems.Spec{}, fmt.Errorf("the problem described is not valid: %w", err)
	}
	return spec, nil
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
