package export

import (
	"regexp"
	"strconv"

	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/surrogate"
	"github.com/manyfront/manyfront/internal/study/specs"
)

// estimatePrefix starts the name of every field that only a noisy run has.
const estimatePrefix = "estimate"

var estimateColumn = regexp.MustCompile(`^` + estimatePrefix + `((_low|_high)?\.|_repeats$)`)

// estimateFields gives a noisy run's estimated means, their 90% intervals, and the count of repeats.
func estimateFields(answer *result.Answer, s spelling) []field[result.Design] {
	if !answer.Noisy {
		return nil
	}
	names := specs.OutputNames(&answer.Spec)[:len(answer.Spec.Objectives)+len(answer.Spec.Constraints)]
	fields := intervalFields(estimatePrefix, names, s, func(d *result.Design) []surrogate.Estimate {
		if d.Estimates == nil {
			return nil
		}
		return d.Estimates.Means
	})
	return append(fields, field[result.Design]{name: estimatePrefix + "_repeats", scalar: func(b []byte, d *result.Design) []byte {
		if d.Estimates == nil {
			return s.null(b)
		}
		return strconv.AppendInt(b, int64(d.Estimates.Repeats), 10)
	}})
}

// intervalFields gives three groups: the values, and the ends of their intervals.
func intervalFields[T any](name string, members []string, s spelling, estimates func(*T) []surrogate.Estimate) []field[T] {
	var fields []field[T]
	for part, suffix := range []string{"", "_low", "_high"} {
		fields = append(fields, figures(name+suffix, members, s, func(row *T) (values []float64) {
			for _, e := range estimates(row) {
				values = append(values, [...]float64{e.Value, e.Low, e.High}[part])
			}
			return values
		}))
	}
	return fields
}

// figures is a group whose CSV columns always have its name in front, so that none is taken for a result.
func figures[T any](name string, members []string, s spelling, values func(*T) []float64) field[T] {
	f := numbers(name, members, s, values)
	f.column = prefixed
	return f
}
