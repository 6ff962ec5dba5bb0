package export

import (
	"slices"

	"github.com/manyfront/manyfront/internal/run/result"
)

const versionField = "model_version"

// withVersion adds the model's version as the last field. In CSV it gives way to a user's column of that name.
func withVersion(fields []field[result.Design], s spelling) []field[result.Design] {
	name := versionField
	for _, f := range fields {
		if s.format != JSON && slices.ContainsFunc(f.members, func(member string) bool { return f.column(f.name, member) == versionField }) {
			name = prefixed("evaluation", versionField)
		}
	}
	return append(fields, field[result.Design]{name: name, scalar: func(b []byte, d *result.Design) []byte { return s.remark(b, d.Model) }})
}
