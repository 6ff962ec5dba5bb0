package study

import (
	"fmt"
	"math"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/manyfront/manyfront/internal/text/human"
)

// setScalar reads text by the type that is wanted, not by how it looks, so that
// a choice called no or 1.10 stays that text.
func setScalar(target reflect.Value, text string, tags tags) error {
	switch {
	case target.Type() == durationType:
		duration, err := parseDuration(text)
		target.SetInt(int64(duration))
		return err
	case target.Kind() == reflect.String:
		return setText(target, text, tags.enum)
	case target.Kind() == reflect.Bool:
		return setBool(target, text)
	}
	number, err := parseNumber(text)
	switch {
	case err != nil:
		return err
	case tags.min != nil && number < *tags.min:
		return fmt.Errorf("%s is too small; give at least %g", text, *tags.min)
	case target.CanFloat():
		target.SetFloat(number)
		return nil
	default:
		return setWhole(target, text, number)
	}
}

func setText(target reflect.Value, text string, enum []string) error {
	for _, allowed := range enum {
		if strings.EqualFold(strings.TrimSpace(text), allowed) {
			target.SetString(allowed)
			return nil
		}
	}
	if enum != nil {
		return fmt.Errorf("unknown value %s; %s", quote(text), human.Remedy(text, enum))
	}
	target.SetString(text)
	return nil
}

func setBool(target reflect.Value, text string) error {
	switch strings.ToLower(text) {
	case "true", "yes", "on":
		target.SetBool(true)
	case "false", "no", "off":
		target.SetBool(false)
	default:
		return fmt.Errorf("found %s; give true or false", quote(text))
	}
	return nil
}

var (
	numberSpelling = strings.NewReplacer("_", "", "\u2212", "-")
	// In much of Europe, 5.000 is five thousand.
	dottedThousands = regexp.MustCompile(`^[1-9]\d{0,2}\.000$`)
)

func parseNumber(text string) (float64, error) {
	number, err := strconv.ParseFloat(numberSpelling.Replace(strings.TrimSpace(text)), 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return 0, fmt.Errorf("%s is not a finite number; write it as 5000, 0.5 or 1e-3, without commas or units", quote(text))
	}
	return number, nil
}

func setWhole(target reflect.Value, text string, number float64) error {
	if number != math.Trunc(number) {
		return fmt.Errorf("%s is not a whole number; round it", text)
	}
	if dottedThousands.MatchString(text) {
		return fmt.Errorf("%s is ambiguous; write %g or %g", text, number, 1000*number)
	}
	// Beyond 2^53 only the digits themselves are exact.
	exact := strings.TrimPrefix(numberSpelling.Replace(strings.TrimSpace(text)), "+")
	if math.Abs(number) < 1<<53 {
		exact = strconv.FormatInt(int64(number), 10)
	}
	bits := target.Type().Bits()
	if target.CanUint() {
		whole, err := strconv.ParseUint(exact, 10, bits)
		if err != nil {
			return fmt.Errorf("%s is out of range; give a whole number from 0 to %d", text, uint64(math.MaxUint64)>>(64-bits))
		}
		target.SetUint(whole)
		return nil
	}
	whole, err := strconv.ParseInt(exact, 10, bits)
	if err != nil {
		return fmt.Errorf("%s is out of range; give a smaller number", text)
	}
	target.SetInt(whole)
	return nil
}

// durationTerm is one number and its unit. The JSON Schema uses it too.
const durationTerm = `(\d+\.?\d*|\.\d+) *(ns|us|µs|ms|seconds?|secs?|s|minutes?|mins?|m|hours?|hrs?|h|days?|d|weeks?|w) *`

const durationPattern = `^(0|(` + durationTerm + `)+)$`

var (
	durationTerms = regexp.MustCompile(durationTerm)
	wholeDuration = regexp.MustCompile(durationPattern)
	durationUnits = map[string]time.Duration{
		"ns": time.Nanosecond, "us": time.Microsecond, "µs": time.Microsecond, "ms": time.Millisecond,
		"s": time.Second, "m": time.Minute, "h": time.Hour, "d": 24 * time.Hour, "w": 7 * 24 * time.Hour,
	}
)

func parseDuration(text string) (time.Duration, error) {
	lower := strings.ToLower(strings.TrimSpace(text))
	if !wholeDuration.MatchString(lower) {
		return 0, fmt.Errorf("%s is not a duration; give a number and its unit, such as 90s, 10m, 1h30m or 2d", quote(text))
	}
	total := 0.0
	for _, term := range durationTerms.FindAllStringSubmatch(lower, -1) {
		unit, ok := durationUnits[term[2]]
		if !ok {
			unit = durationUnits[term[2][:1]]
		}
		// The pattern leaves overflow as the only error, and that gives infinity.
		count, _ := strconv.ParseFloat(term[1], 64)
		total += count * float64(unit)
	}
	if total > 36500*float64(durationUnits["d"]) {
		return 0, fmt.Errorf("%s is more than 100 years; leave the key out for no limit", quote(text))
	}
	return time.Duration(math.Round(total)), nil
}

func describeType(t reflect.Type) string {
	switch zero := reflect.Zero(t); {
	case t == durationType:
		return "a duration, such as 10m"
	case t.Kind() == reflect.Bool:
		return "true or false"
	case zero.CanInt() || zero.CanUint():
		return "a whole number"
	case zero.CanFloat():
		return "a number"
	default:
		return "text, in quotes if it holds brackets, braces or a colon"
	}
}
