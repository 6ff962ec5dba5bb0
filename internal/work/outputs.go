package work

import (
	"fmt"
	"hash/crc32"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/manyfront/manyfront/problems"
)

const (
	// MaxOutputs is how many numbers an evaluation keeps beyond those that its study declares.
	MaxOutputs = 1000
	// maxOutputName is in bytes, and is the limit on any name in a study.
	maxOutputName = 200
)

// KeptOutputs returns the outputs that are finite, with each name as one short line. Of
// those that spec does not declare, it keeps the first MaxOutputs by name, where
// the elements of lists come last. It does not change its argument, and may return it.
func KeptOutputs(spec *problems.Spec, outputs map[string]float64) map[string]float64 {
	fit := len(outputs) <= MaxOutputs
	for name, value := range outputs {
		fit = fit && isFinite(value) && isPlainName(name)
	}
	if fit {
		return outputs
	}
	declared := map[string]bool{}
	for _, name := range DeclaredOutputs(spec) {
		declared[name] = true
	}
	kept, room := map[string]float64{}, MaxOutputs
	for _, name := range slices.SortedFunc(maps.Keys(outputs), singleNumbersFirst) {
		switch value := outputs[name]; {
		case !isFinite(value):
		case declared[name]:
			kept[name] = value
		case room > 0:
			kept[plainName(name)] = value
			room--
		}
	}
	return kept
}

// OutputLimitAdvice is for the user of a model whose outputs are at the limit.
var OutputLimitAdvice = fmt.Sprintf("an evaluation keeps %d outputs beyond those that the study declares, and no more; "+
	"declare those that matter, and bring long series by evaluator.collect", MaxOutputs)

// OutputsAtLimit reports whether [KeptOutputs] may have left some out of these.
func OutputsAtLimit(spec *problems.Spec, kept map[string]float64) bool {
	return len(kept) >= MaxOutputs+len(spec.Derived)+len(spec.Outputs)
}

// DeclaredOutputs lists the derived values, then the declared outputs.
func DeclaredOutputs(spec *problems.Spec) []string {
	var names []string
	for _, derived := range spec.Derived {
		names = append(names, derived.Name)
	}
	for _, output := range spec.Outputs {
		names = append(names, output.Name)
	}
	return names
}

func singleNumbersFirst(a, b string) int {
	if order := strings.Count(a, "[") - strings.Count(b, "["); order != 0 {
		return order
	}
	return CompareOutputs(a, b)
}

// CompareOutputs orders names as the alphabet does, but with flow[2] before flow[10].
func CompareOutputs(a, b string) int {
	listA, indexA, _ := strings.Cut(a, "[")
	listB, indexB, _ := strings.Cut(b, "[")
	if listA == listB && len(indexA) != len(indexB) {
		return len(indexA) - len(indexB)
	} else if listA != listB {
		return strings.Compare(listA, listB)
	}
	return strings.Compare(a, b)
}

func isFinite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }

func isPlainName(name string) bool {
	return len(name) <= maxOutputName && strings.TrimSpace(name) != "" && utf8.ValidString(name) && !strings.ContainsFunc(name, unicode.IsControl)
}

// plainName ends a name that it has to change with a checksum, so that two such names stay apart.
func plainName(name string) string {
	if isPlainName(name) {
		return name
	}
	mark := fmt.Sprintf("~%08x", crc32.ChecksumIEEE([]byte(name)))
	start := strings.ToValidUTF8(name[:min(len(name), maxOutputName-len(mark))], "")
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, start) + mark
}
