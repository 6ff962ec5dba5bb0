package designs

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// unitSpellings removes what differs between two ways of writing one unit. Case stays: mW is not MW.
var unitSpellings = strings.NewReplacer(
	"€", "EUR", "Euro", "EUR", "euro", "EUR", "eur", "EUR", "£", "GBP", "US$", "USD", "$", "USD", "μ", "u",
	"°", "", "deg", "", "percent", "%", "/year", "/a", "/yr", "/a", " ", "", "^", "", "*", "", "·", "",
)

// SameUnit reports whether two labels surely name the same unit.
func SameUnit(a, b string) bool {
	return unitSpellings.Replace(norm.NFKC.String(a)) == unitSpellings.Replace(norm.NFKC.String(b))
}

// checkUnit refuses a header whose unit is not the study's, since nothing is converted.
func (r *reader) checkUnit(index int, name, unit string) error {
	given := r.Unit(index)
	// The brackets may be part of the name, as in release[3].
	inName := strings.HasSuffix(name, "["+given+"]") || strings.HasSuffix(name, "("+given+")")
	switch {
	case given == "" || inName || SameUnit(given, unit), unit == "" && (given == "-" || given == "1"):
	case unit == "":
		r.notice("the column %q is in %s and the study gives %q no unit; its values are taken as they are", r.header[index], given, name)
	default:
		return fmt.Errorf("%s: the column %q is in %s, but the study has %q in %s; convert its values, or if the units are the same, write %[5]s in the header",
			r.Name(), r.header[index], given, name, unit)
	}
	return nil
}
