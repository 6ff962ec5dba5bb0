// Package number reads and writes numbers as C, Python and Fortran programs do.
package number

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
)

var (
	// Fortran leaves out the letter of an exponent that has three digits.
	bareExponent = regexp.MustCompile(`^([-+]?\d*\.\d+)([-+]\d{3})$`)
	// The spellings of C libraries that Go does not know.
	notANumber = regexp.MustCompile(`^(?i)[-+]?(nan[qs]?(\(\w*\))?|1\.#(ind|qnan|snan)0*)$`)
	infinity   = regexp.MustCompile(`^(?i)[-+]?1\.#inf0*$`)
)

// Parse reads one number, which may be NaN or infinite.
func Parse(text string) (float64, bool) {
	if text == "" || !strings.ContainsRune("+-.0123456789nNiI", rune(text[0])) || strings.ContainsAny(text, "_xX") {
		return 0, false
	}
	if value, ok := parsePlain(text); ok {
		return value, true
	}
	switch {
	case notANumber.MatchString(text):
		return math.NaN(), true
	case infinity.MatchString(text) && text[0] == '-':
		return math.Inf(-1), true
	case infinity.MatchString(text):
		return math.Inf(1), true
	}
	if at := strings.IndexAny(text, "dDqQ"); at > 0 {
		return parsePlain(text[:at] + "e" + text[at+1:])
	}
	return parsePlain(bareExponent.ReplaceAllString(text, "${1}e$2"))
}

func parsePlain(text string) (float64, bool) {
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil || errors.Is(err, strconv.ErrRange)
}

// Real writes a finite value exactly and always with a decimal point. Without
// one, Python's json reads an int, and Fortran's F10.3 reads 3 as 0.003.
func Real(value float64) string {
	if size := math.Abs(value); size != 0 && (size < 1e-4 || size >= 1e16) {
		return withPoint(strconv.FormatFloat(value, 'e', -1, 64), ".0")
	}
	return withPoint(strconv.FormatFloat(value, 'f', -1, 64), ".0")
}

func withPoint(text, point string) string {
	if strings.Contains(text, ".") {
		return text
	}
	if mantissa, exponent, found := strings.Cut(text, "e"); found {
		return mantissa + point + "e" + exponent
	}
	return text + point
}

var exponentPadding = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-")

// Fit writes a finite value with a decimal point, as closely as width characters
// allow. It fails if they do not hold even the first digit.
func Fit(value float64, width int) (string, bool) {
	if text := Real(value); len(text) <= width {
		return text, true
	}
	best, leastError := "", math.Abs(value)
	for digits := range min(width, 24) {
		for _, format := range []byte("fe") {
			text := exponentPadding.Replace(withPoint(strconv.FormatFloat(value, format, digits, 64), "."))
			read, _ := parsePlain(text)
			if wrong := math.Abs(read - value); len(text) <= width && wrong < leastError {
				best, leastError = text, wrong
			}
		}
	}
	return best, best != ""
}
