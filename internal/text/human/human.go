// Package human writes numbers, times and users' text for people to read.
package human

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// usualDigits is the number of significant digits shown.
const usualDigits = 4

// Number writes a value with four significant digits, or with all those before the point.
func Number(value float64) string { return rounded(value, usualDigits) }

// Within writes a value with enough digits to place it between low and high.
func Within(value, low, high float64) string {
	digits := usualDigits
	if low < high {
		needed := math.Ceil(math.Log10(max(-low, high)/(high-low))) + 2
		digits = int(min(max(usualDigits, needed), 15))
	}
	return rounded(value, digits)
}

// Range writes "low to high", or one number where they read the same.
func Range(low, high float64) string {
	from, to := Within(low, low, high), Within(high, low, high)
	if from == to {
		return from
	}
	return from + " to " + to
}

func rounded(value float64, digits int) string {
	size := math.Abs(value)
	switch {
	case size == 0:
		return "0"
	case size < 1e-4 || size >= 1e12 || math.IsNaN(size):
		return strconv.FormatFloat(value, 'g', digits, 64)
	}
	decimals := max(0, digits-1-int(math.Floor(math.Log10(size))))
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(value, 'f', decimals, 64), ".")
	if fraction = strings.TrimRight(fraction, "0"); fraction != "" {
		fraction = "." + fraction
	}
	return grouped(whole) + fraction
}

// grouped separates the thousands of a whole number that has five digits or more.
func grouped(whole string) string {
	first := len(whole) - len(strings.TrimPrefix(whole, "-"))
	if len(whole)-first < 5 {
		return whole
	}
	for at := len(whole) - 3; at > first; at -= 3 {
		whole = whole[:at] + "," + whole[at:]
	}
	return whole
}

// Integer writes a count.
func Integer(n int) string { return grouped(strconv.Itoa(n)) }

// Count writes a count and its noun, which takes an s unless the count is 1.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Integer(n) + " " + noun
}

// Percent writes a share, never rounding it to none or all.
func Percent(share float64) string {
	switch {
	case share > 0 && share < 0.01:
		return "<1%"
	case share > 0.99 && share < 1:
		return "99%"
	}
	return fmt.Sprintf("%.0f%%", share*100)
}

// Duration writes seconds in at most two units.
func Duration(seconds float64) string {
	whole := int64(math.Round(seconds))
	switch {
	case seconds < 10:
		return rounded(seconds, 2) + " s"
	case whole < 60:
		return fmt.Sprintf("%d s", whole)
	case whole < 3600:
		return fmt.Sprintf("%d min %d s", whole/60, whole%60)
	case whole < 48*3600:
		return fmt.Sprintf("%d h %d min", whole/3600, whole%3600/60)
	default:
		return fmt.Sprintf("%d d %d h", whole/86400, whole%86400/3600)
	}
}

// Rate writes a rate per second, minute or hour, whichever reads best.
func Rate(perSecond float64) string {
	switch {
	case perSecond >= 1:
		return rounded(perSecond, 2) + " a second"
	case perSecond*60 >= 1:
		return rounded(perSecond*60, 2) + " a minute"
	default:
		return rounded(perSecond*3600, 2) + " an hour"
	}
}

// Line makes text safe for one line of a terminal: white space becomes a space,
// and other control characters and invalid bytes become U+FFFD.
func Line(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// FirstLine returns text up to its first line break. Of an evaluation's error, that is the cause.
func FirstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// Text is [Line] for each line of text.
func Text(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = Line(strings.TrimSuffix(line, "\r"))
	}
	return strings.Join(lines, "\n")
}

// ShellWord quotes a folder where a shell would not take it as one word.
func ShellWord(text string) string {
	if !strings.ContainsAny(text, " \t\n'\"$`&|;<>()*?[]{}#!") {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
