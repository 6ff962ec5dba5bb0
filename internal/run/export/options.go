package export

import (
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/problems"
)

// NearOptimal is the range of each number over the near-optimal designs, and the price of each value of a choice.
const NearOptimal What = "options"

// An optionRow is a number, or with an offer one value of a choice.
type optionRow struct {
	*result.Option
	offer *result.Offer
}

// WriteOptions writes both kinds of row in one table. In JSON each has only its own fields.
func WriteOptions(w io.Writer, spec *problems.Spec, found *result.Options, options Options) error {
	s := spelling{format: options.Format, terminal: options.Terminal}
	var rows []optionRow
	for i := range found.All {
		option := &found.All[i]
		if option.Values == nil {
			rows = append(rows, optionRow{Option: option})
			continue
		}
		for k := range option.Offers {
			rows = append(rows, optionRow{option, &option.Offers[k]})
		}
	}
	variable := variables[optionRow]("", spec, s, nil, nil).member
	id := func(b []byte, design *result.Design) []byte {
		if design == nil {
			return s.null(b)
		}
		return strconv.AppendUint(b, design.ID, 10)
	}
	end := func(b []byte, r *optionRow, end result.End) []byte {
		switch {
		case end.Design == nil:
			return s.null(b)
		case r.Variable >= 0:
			return variable(b, r.Variable, end.Value)
		}
		return appendFloat(b, end.Value)
	}
	ofNumber, ofValue := func(r *optionRow) bool { return r.offer == nil }, func(r *optionRow) bool { return r.offer != nil }
	var objectives []string
	for _, objective := range spec.Objectives {
		objectives = append(objectives, objective.Name)
	}
	price := figures("price", objectives, s, func(r *optionRow) []float64 {
		if r.offer.Design == nil {
			return slices.Repeat([]float64{math.NaN()}, len(objectives))
		}
		return r.offer.Price
	})
	price.applies = ofValue
	return writeTable(w, options.Format, []field[optionRow]{
		{name: "name", scalar: func(b []byte, r *optionRow) []byte { return s.data(b, r.Name) }},
		{name: "least", applies: ofNumber, scalar: func(b []byte, r *optionRow) []byte { return end(b, r, r.Least) }},
		{name: "greatest", applies: ofNumber, scalar: func(b []byte, r *optionRow) []byte { return end(b, r, r.Greatest) }},
		{name: "least_id", applies: ofNumber, scalar: func(b []byte, r *optionRow) []byte { return id(b, r.Least.Design) }},
		{name: "greatest_id", applies: ofNumber, scalar: func(b []byte, r *optionRow) []byte { return id(b, r.Greatest.Design) }},
		{name: "value", applies: ofValue, scalar: func(b []byte, r *optionRow) []byte { return variable(b, r.Variable, r.offer.Value) }},
		{name: "id", applies: ofValue, scalar: func(b []byte, r *optionRow) []byte { return id(b, r.offer.Design) }},
		{name: "near", applies: ofValue, scalar: func(b []byte, r *optionRow) []byte { return strconv.AppendBool(b, r.offer.Near) }},
		price,
	}, infallible(rows))
}
