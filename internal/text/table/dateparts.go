package table

import (
	"slices"
	"time"
)

// Times that name no year are put in these, which no data comes from.
const undatedYear, undatedLeapYear = 1901, 1904

// dateParts are the columns of a time that is written field by field. The year and
// the minute are -1 where there are none.
type dateParts struct{ year, month, day, hour, minute int }

func (t *Table) findDateParts() (parts dateParts, found bool) {
	column := func(name string, synonyms ...string) int {
		index, _ := t.Column(name, synonyms...)
		return index
	}
	parts = dateParts{column("year", "jahr"), column("month", "monat"), column("day", "tag"), column("hour", "stunde"), column("minute")}
	for _, needed := range []int{parts.month, parts.day, parts.hour} {
		if needed < 0 {
			return parts, false
		}
		if _, ok := parseNumber(t.Text(0, needed)); !ok {
			return parts, false
		}
	}
	return parts, true
}

func (t *Table) timesOfParts(parts dateParts) ([]time.Time, error) {
	var fields [5][]float64
	for i, column := range []int{parts.year, parts.month, parts.day, parts.hour, parts.minute} {
		var err error
		if column < 0 {
			fields[i] = make([]float64, t.Len())
		} else if fields[i], err = t.Numbers(column); err != nil {
			return nil, err
		}
	}
	years, months, days, hours, minutes := fields[0], fields[1], fields[2], fields[3], fields[4]
	if parts.year < 0 {
		year := undatedYear
		for row := range months {
			if months[row] == 2 && days[row] == 29 {
				year = undatedLeapYear
			}
		}
		years = slices.Repeat([]float64{float64(year)}, t.Len())
	}
	// Weather files count the hours of a day from 1 to 24.
	firstHour := 0.0
	if slices.Max(hours) == 24 && slices.Min(hours) == 1 {
		firstHour = 1
	}
	times := make([]time.Time, t.Len())
	for row := range times {
		clock := time.Duration((hours[row]-firstHour)*60+minutes[row]) * time.Minute
		var exists bool
		if times[row], exists = (stamp{year: int(years[row]), month: int(months[row]), day: int(days[row]), clock: clock}).resolve(false); !exists {
			return nil, t.Errorf(row, parts.day, "month %g of %g has no day %g; correct the date", months[row], years[row], days[row])
		}
	}
	return times, nil
}
