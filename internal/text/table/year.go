package table

import (
	"fmt"
	"math"
	"slices"
	"time"
)

// HoursPerYear is the length of every series that a [Year] returns.
const HoursPerYear = 8760

const (
	leapYearHours = HoursPerYear + 24
	leapDayStart  = (31 + 28) * 24
	// A year of local time that is labelled in UTC starts this near to New Year.
	widestZoneHours = 14
	timeLayout      = "2006-01-02 15:04"
)

// A Year is a table seen as the hours from 1 January to 31 December in
// standard time, without a leap day.
type Year struct {
	table *Table
	// Rows gives the first row of the table for each hour, of which there are PerHour.
	Rows    []int
	PerHour int
	// Calendar is the year in which most of the rows lie. It is 0 if they are undated, or a typical year.
	Calendar int
	// direction is -1 where the newest row comes first.
	direction int
}

// Year checks that the rows are one year of hours or shorter steps, by the times in that column.
// With a negative column the rows are only counted.
func (t *Table) Year(column int) (*Year, error) {
	rows := make([]int, t.Len())
	for row := range rows {
		rows[row] = row
	}
	if column < 0 {
		if len(rows) > leapYearHours {
			return nil, fmt.Errorf("%s has %d rows and no times, so they could be several years or steps shorter than an hour; add a column of times",
				t.name, len(rows))
		}
		if len(rows) == leapYearHours {
			rows = slices.Delete(rows, leapDayStart, leapDayStart+24)
		}
		return t.wholeYear(&Year{Rows: rows, PerHour: 1}, 0)
	}
	times, err := t.times(column)
	if err != nil {
		return nil, err
	}
	toStandardTime(times)
	year := &Year{direction: 1}
	if len(times) > 1 && times[1].Before(times[0]) {
		slices.Reverse(rows)
		year.direction = -1
	}
	if rows, year.PerHour, err = t.hourStarts(rows, times, column); err != nil {
		return nil, err
	}
	if rows, err = t.consecutive(rows, times, column); err != nil {
		return nil, err
	}
	start := hourOfYear(times[rows[0]])
	if len(rows) == leapYearHours {
		if at := slices.IndexFunc(rows, func(row int) bool { return isLeapDay(times[row]) }); at >= 0 {
			rows = slices.Delete(rows, at, min(at+24, len(rows)))
		}
	}
	year.Rows, year.Calendar = rows, calendarYear(times)
	return t.wholeYear(year, start)
}

func calendarYear(times []time.Time) int {
	middle := times[len(times)/2]
	far := func(moment time.Time) bool { return moment.Sub(middle).Abs() > HoursPerYear*time.Hour*2/3 }
	if middle.Year() <= undatedLeapYear+1 || slices.ContainsFunc(times, far) {
		return 0
	}
	return middle.Year()
}

func (t *Table) wholeYear(year *Year, startHour int) (*Year, error) {
	rows := year.Rows
	if len(rows) != HoursPerYear {
		return nil, fmt.Errorf("%s holds %d hours, in rows %d to %d; give one whole year: %d hours, or %d with a leap day",
			t.name, len(rows), t.lines[0], t.lines[t.Len()-1], HoursPerYear, leapYearHours)
	}
	if untilNewYear := HoursPerYear - startHour; min(startHour, untilNewYear) > widestZoneHours {
		rows = slices.Concat(rows[untilNewYear:], rows[:untilNewYear])
	}
	year.table, year.Rows = t, rows
	return year, nil
}

// toStandardTime moves all times to the westernmost of their zones.
func toStandardTime(times []time.Time) {
	least := math.MaxInt
	for _, moment := range times {
		_, offset := moment.Zone()
		least = min(least, offset)
	}
	zone := time.FixedZone("", least)
	for i, moment := range times {
		times[i] = moment.In(zone).Round(time.Minute)
	}
}

// consecutive returns the rows hour by hour, and names the first gap. The hour
// that a clock skips and the one that it repeats make up for each other. Where
// a file shows only one of them, a row is doubled or dropped.
func (t *Table) consecutive(rows []int, times []time.Time, column int) ([]int, error) {
	rows = slices.DeleteFunc(rows, func(row int) bool {
		return row > 0 && clocksGoForward(times[row]) && t.isEmptyAfter(row, column)
	})
	skipped, repeated := -1, -1
	for i := 1; i < len(rows); i++ {
		before, now := times[rows[i-1]], times[rows[i]]
		switch step := stepBetween(before, now); {
		case step == time.Hour:
		case step == 2*time.Hour && skipped < 0 && clocksGoForward(before.Add(time.Hour)):
			skipped = i
		case step == 0 && repeated < 0 && clocksGoBack(now):
			repeated = i
		default:
			return nil, t.Errorf(rows[i], column, "%s follows %s: %s", now.Format(timeLayout), before.Format(timeLayout), describe(step))
		}
	}
	switch {
	case skipped >= 0 && repeated < 0:
		return slices.Insert(rows, skipped, rows[skipped-1]), nil
	case repeated >= 0 && skipped < 0:
		return slices.Delete(rows, repeated, repeated+1), nil
	default:
		return rows, nil
	}
}

func (t *Table) isEmptyAfter(row, timeColumn int) bool {
	for column := timeColumn + 1; column < len(t.header); column++ {
		if cell := t.Text(row, column); !IsGap(cell) && !clockOnly.MatchString(cell) {
			return false
		}
	}
	return timeColumn+1 < len(t.header)
}

// stepBetween counts one hour across a leap day that is left out, and between
// the months of a typical year, which come from different years.
func stepBetween(before, now time.Time) time.Duration {
	step := now.Sub(before)
	if step.Abs() > 24*time.Hour && (hourOfYear(before)+1)%HoursPerYear == hourOfYear(now) {
		return time.Hour
	}
	// Spreadsheets drift by seconds when they add up hours.
	if (step - time.Hour).Abs() <= time.Minute {
		return time.Hour
	}
	return step
}

func describe(step time.Duration) string {
	switch {
	case step == 0:
		return "the hour is repeated; remove one of the rows"
	case step < 0:
		return "the rows are out of order; sort them by time"
	case step%time.Hour != 0:
		return fmt.Sprintf("the rows are %g minutes apart; give a step that divides an hour", step.Minutes())
	default:
		return fmt.Sprintf("there is a gap of %g h; add the missing rows", step.Hours()-1)
	}
}

func hourOfYear(moment time.Time) int {
	common := time.Date(2001, moment.Month(), moment.Day(), 0, 0, 0, 0, time.UTC)
	return (common.YearDay()-1)*24 + moment.Hour()
}

func isLeapDay(moment time.Time) bool { return moment.Month() == time.February && moment.Day() == 29 }

// The clock changes are those of Europe, North America, Australia and New Zealand.
func clocksGoForward(moment time.Time) bool {
	return isSundayNight(moment, time.March, 25) || isSundayNight(moment, time.March, 8) ||
		isSundayNight(moment, time.October, 1) || isSundayNight(moment, time.September, 24)
}

func clocksGoBack(moment time.Time) bool {
	return isSundayNight(moment, time.October, 25) || isSundayNight(moment, time.November, 1) ||
		isSundayNight(moment, time.April, 1)
}

func isSundayNight(moment time.Time, month time.Month, firstDay int) bool {
	return moment.Weekday() == time.Sunday && moment.Month() == month &&
		moment.Day() >= firstDay && moment.Day() < firstDay+7 && moment.Hour() >= 1 && moment.Hour() <= 3
}

// Series returns the mean of a column for each hour. A gap is an error.
func (y *Year) Series(column int) ([]float64, error) {
	values, err := y.table.NumbersWithGaps(column)
	if err != nil {
		return nil, err
	}
	series := make([]float64, HoursPerYear)
	for hour, row := range y.Rows {
		for range y.PerHour {
			if math.IsNaN(values[row]) {
				return nil, y.table.gapError(row, column)
			}
			series[hour] += values[row]
			row += y.direction
		}
		series[hour] /= float64(y.PerHour)
	}
	return series, nil
}
