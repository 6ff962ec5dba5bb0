package table

import (
	"regexp"
	"slices"
	"time"
)

var clockOnly = regexp.MustCompile(`^\d\d?:\d\d`)

// TimeColumn returns the first column that holds dates, or else one whose name
// says that it holds times, or else the month of a date in several columns. It returns -1 if there is none.
func (t *Table) TimeColumn() int {
	for column := range t.header {
		if s, ok := parseStamp(t.Text(0, column)); ok && s.month <= 31 && s.day <= 31 {
			return column
		}
	}
	column, _ := t.Column("date", "time", "datetime", "timestamp")
	if parts, found := t.findDateParts(); found && column < 0 {
		return parts.month
	}
	return column
}

// times reads a column of dates, with the clock times in it or in the next column.
func (t *Table) times(column int) ([]time.Time, error) {
	if parts, found := t.findDateParts(); found && column == parts.month {
		return t.timesOfParts(parts)
	}
	if _, ok := parseStamp(t.Text(0, column)); !ok {
		if _, ok := parseNumber(t.Text(0, column)); ok {
			return t.serialTimes(column)
		}
	}
	stamps, err := t.stamps(column)
	if err != nil {
		return nil, err
	}
	dayFirst, monthFirst := resolveAll(stamps, false), resolveAll(stamps, true)
	if row := max(len(dayFirst), len(monthFirst)); row < len(stamps) {
		return nil, t.Errorf(row, column, "%q is no date, or orders day and month unlike the rows above; write dates as 2019-12-31",
			t.Text(row, column))
	}
	if len(monthFirst) > len(dayFirst) {
		return monthFirst, nil
	}
	for row, other := range monthFirst {
		if len(monthFirst) == len(dayFirst) && !other.Equal(dayFirst[row]) {
			return nil, t.Errorf(row, column, "%q is ambiguous: no row shows whether the day or the month comes first; "+
				"write dates as 2019-12-31", t.Text(row, column))
		}
	}
	return dayFirst, nil
}

func (t *Table) stamps(column int) ([]stamp, error) {
	split := column+1 < len(t.header) && clockOnly.MatchString(t.Text(0, column+1))
	stamps := make([]stamp, t.Len())
	for row := range stamps {
		text := t.Text(row, column)
		if IsGap(text) {
			return nil, t.gapError(row, column)
		}
		if split {
			text += " " + t.Text(row, column+1)
		}
		var ok bool
		if stamps[row], ok = parseStamp(text); !ok {
			return nil, t.Errorf(row, column, "%.60q is not a date and time; write it as 2019-12-31 23:00, or remove the row", text)
		}
	}
	// Where only days are written, the rows of a day are its hours.
	if !slices.ContainsFunc(stamps, func(s stamp) bool { return s.hasClock }) {
		for row := 1; row < len(stamps); row++ {
			if t.Text(row, column) == t.Text(row-1, column) {
				stamps[row].clock = stamps[row-1].clock + time.Hour
			}
		}
	}
	return stamps, nil
}

// resolveAll stops before the first date that does not exist in that order.
func resolveAll(stamps []stamp, monthFirst bool) []time.Time {
	times := make([]time.Time, 0, len(stamps))
	for _, s := range stamps {
		resolved, ok := s.resolve(monthFirst)
		if !ok {
			break
		}
		times = append(times, resolved)
	}
	return times
}

// serialTimes reads times written as numbers. Their size tells them apart.
func (t *Table) serialTimes(column int) ([]time.Time, error) {
	values, err := t.Numbers(column)
	if err != nil {
		return nil, err
	}
	const spreadsheetEpoch = -2209161600 // 1899-12-30
	var epoch, seconds float64
	switch first := values[0]; {
	case first <= HoursPerYear+24:
		epoch, seconds = float64(time.Date(undatedYear, 1, 1, 0, 0, 0, 0, time.UTC).Unix()), 3600
	case first < 1e5:
		epoch, seconds = spreadsheetEpoch, 86400
	case first < 1e11:
		seconds = 1
	default:
		seconds = 1e-3
	}
	times := make([]time.Time, len(values))
	for row, value := range values {
		times[row] = time.Unix(int64(epoch+value*seconds), 0).UTC()
	}
	return times, nil
}
