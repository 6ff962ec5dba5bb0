// Package specs lists and compares what the descriptions of problems hold.
package specs

import "github.com/manyfront/manyfront/problems"

// OutputNames lists the objectives, then the constraints, then the declared outputs.
func OutputNames(spec *problems.Spec) []string {
	var names []string
	for _, objective := range spec.Objectives {
		names = append(names, objective.Name)
	}
	for _, constraint := range spec.Constraints {
		names = append(names, constraint.Name)
	}
	for _, output := range spec.Outputs {
		names = append(names, output.Name)
	}
	return names
}
