package export

import (
	"math"
	"strconv"

	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/problems"
)

// A field is one part of a row: a single value, or a group of named ones.
type field[T any] struct {
	name string
	// scalar appends a single value. It is nil for a group.
	scalar func(dst []byte, row *T) []byte
	// applies, if given, tells the rows that have the field. In the others its cells are empty.
	applies func(row *T) bool
	// members names the values of a group, and column gives their names in CSV.
	members []string
	column  func(group, member string) string
	// values returns all those of a group or none, and member appends one of them.
	values func(row *T) []float64
	member func(dst []byte, index int, value float64) []byte
}

func (f *field[T]) absentFrom(row *T) bool { return f.applies != nil && !f.applies(row) }

// A spelling writes single values in one format.
type spelling struct {
	format   Format
	terminal bool
}

func (s spelling) null(dst []byte) []byte {
	if s.format == JSON {
		return append(dst, "null"...)
	}
	return dst
}

// data appends text that has to load back as it is.
func (s spelling) data(dst []byte, text string) []byte {
	switch {
	case s.format == JSON:
		return appendJSONString(dst, text)
	case s.terminal:
		return appendCell(dst, human.Text(text))
	default:
		return appendCell(dst, text)
	}
}

// remark appends text that came from a model or a node, or null if it is empty.
// CSV cannot escape control characters, so they are replaced there.
func (s spelling) remark(dst []byte, text string) []byte {
	if text == "" {
		return s.null(dst)
	}
	s.terminal = true
	return s.data(dst, text)
}

func (s spelling) front(dst []byte, number int) []byte {
	if number == 0 {
		return s.null(dst)
	}
	return strconv.AppendInt(dst, int64(number), 10)
}

// appendFloat writes the shortest text that reads back as the same finite value.
func appendFloat(dst []byte, value float64) []byte {
	if size := math.Abs(value); size != 0 && (size < 1e-6 || size >= 1e15) {
		return strconv.AppendFloat(dst, value, 'e', -1, 64)
	}
	return strconv.AppendFloat(dst, value, 'f', -1, 64)
}

// number writes NaN, which stands for a value that was not computed, as null.
func (s spelling) number(dst []byte, value float64) []byte {
	if math.IsNaN(value) {
		return s.null(dst)
	}
	return appendFloat(dst, value)
}

// numbers returns a group of them.
func numbers[T any](name string, members []string, s spelling, values func(*T) []float64) field[T] {
	return field[T]{
		name: name, members: members, column: Column, values: values,
		member: func(dst []byte, _ int, value float64) []byte { return s.number(dst, value) },
	}
}

func variables[T any](
	name string, spec *problems.Spec, s spelling, column func(string, string) string, values func(*T) []float64,
) field[T] {
	f := field[T]{name: name, column: column, values: values}
	choices := make([][][]byte, len(spec.Variables))
	for i, v := range spec.Variables {
		f.members = append(f.members, v.Name)
		for _, value := range v.Values {
			choices[i] = append(choices[i], s.data(nil, value))
		}
	}
	f.member = func(dst []byte, index int, value float64) []byte {
		switch spec.Variables[index].Kind {
		case problems.Choice:
			return append(dst, choices[index][int(value)]...)
		case problems.Boolean:
			return strconv.AppendBool(dst, value != 0)
		case problems.Integer:
			return strconv.AppendInt(dst, int64(value), 10)
		default:
			return appendFloat(dst, value)
		}
	}
	return f
}

func designFields(answer *result.Answer, s spelling) []field[result.Design] {
	type design = result.Design
	spec := &answer.Spec
	var objectives, constraints []string
	for _, objective := range spec.Objectives {
		objectives = append(objectives, objective.Name)
	}
	for _, constraint := range spec.Constraints {
		constraints = append(constraints, constraint.Name)
	}
	return append([]field[design]{
		{name: "id", scalar: func(b []byte, d *design) []byte { return strconv.AppendUint(b, d.ID, 10) }},
		{name: "status", scalar: func(b []byte, d *design) []byte { return s.data(b, string(d.Status)) }},
		{name: "feasible", scalar: func(b []byte, d *design) []byte { return strconv.AppendBool(b, d.Feasible) }},
		{name: "front", scalar: func(b []byte, d *design) []byte { return s.front(b, d.Front) }},
		{name: "global", scalar: func(b []byte, d *design) []byte { return strconv.AppendBool(b, d.Global) }},
		{name: "node", scalar: func(b []byte, d *design) []byte { return s.remark(b, d.Node) }},
		{name: "attempts", scalar: func(b []byte, d *design) []byte { return strconv.AppendInt(b, int64(d.Attempts), 10) }},
		{name: "seconds", scalar: func(b []byte, d *design) []byte { return appendFloat(b, d.Seconds) }},
		variables(VariablesGroup, spec, s, Column, func(d *design) []float64 { return d.Point }),
		numbers(ObjectivesGroup, objectives, s, func(d *design) []float64 { return d.Raw.Objectives }),
		numbers(ConstraintsGroup, constraints, s, func(d *design) []float64 { return d.Raw.Constraints }),
		{name: "error", scalar: func(b []byte, d *design) []byte { return s.remark(b, d.Error) }},
	}, append(outputsField(answer, s), estimateFields(answer, s)...)...)
}

func regionFields(spec *problems.Spec, s spelling) []field[result.Region] {
	type region = result.Region
	return []field[region]{
		{name: "front", scalar: func(b []byte, r *region) []byte { return s.front(b, r.Front) }},
		variables("lower", spec, s, prefixed, func(r *region) []float64 { return r.Lower }),
		variables("upper", spec, s, prefixed, func(r *region) []float64 { return r.Upper }),
	}
}
