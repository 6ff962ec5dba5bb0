package table

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"
)

func utc(year int, month time.Month, day, hour int) time.Time {
	return time.Date(year, month, day, hour, 0, 0, 0, time.UTC)
}

// hourly writes a row an hour, whose value is the hour of a common year in standard time.
func hourly(start time.Time, hours int, spell func(time.Time) string) []string {
	_, offset := start.Zone()
	rows := make([]string, hours)
	for i := range rows {
		moment := start.Add(time.Duration(i) * time.Hour)
		standard := moment.In(time.FixedZone("", offset))
		value := standard.YearDay()*24 - 24 + standard.Hour()
		if standard.Year()%4 == 0 && standard.Month() > time.February {
			value -= 24
		}
		rows[i] = fmt.Sprintf("%s;%d", spell(moment), value)
	}
	return rows
}

func in(layout string) func(time.Time) string {
	return func(moment time.Time) string { return moment.Format(layout) }
}

func seriesOf(rows []string) ([]float64, error) {
	t, err := parse("in.csv", "time;x\n"+strings.Join(rows, "\n"), nil)
	if err != nil {
		return nil, err
	}
	year, err := t.Year(t.TimeColumn())
	if err != nil {
		return nil, err
	}
	return year.Series(1)
}

func localYear(t *testing.T, zone string, year int) time.Time {
	t.Helper()
	location, err := time.LoadLocation(zone)
	if err != nil {
		t.Fatal(err)
	}
	return time.Date(year, 1, 1, 0, 0, 0, 0, location)
}

func TestEveryCalendarGivesTheSameYear(t *testing.T) {
	plain, berlin := in(time.DateTime), localYear(t, "Europe/Berlin", 2019)
	newYear := utc(2019, 1, 1, 0)
	descending := hourly(newYear, 8760, plain)
	slices.Reverse(descending)
	for name, rows := range map[string][]string{
		"leap day":          hourly(utc(2020, 1, 1, 0), 8784, plain),
		"leap day left out": slices.Delete(hourly(utc(2020, 1, 1, 0), 8784, plain), 1416, 1440),
		"Berlin clocks":     hourly(berlin, 8760, plain),
		"Berlin offsets":    hourly(berlin, 8760, in(time.RFC3339)),
		"labelled in UTC":   hourly(berlin, 8760, func(m time.Time) string { return m.UTC().Format(time.RFC3339) }),
		"New York, leap":    hourly(localYear(t, "America/New_York", 2020), 8784, in("1/2/06 3:04 PM")),
		"empty skipped row": slices.Insert(hourly(berlin, 8760, plain), 2138, "2019-03-31 02:00:00;"),
		"end of the hour":   hourly(newYear, 8760, func(m time.Time) string { return plain(m.Add(time.Hour)) }),
		"July to June":      hourly(utc(2018, 7, 1, 0), 8760, plain),
		"newest first":      descending,
		"days only":         hourly(newYear, 8760, in(time.DateOnly)),
		"typical year":      hourly(newYear, 8760, func(m time.Time) string { return fmt.Sprintf("%d%s10", 2020-int(m.Month()), m.Format("0102:15")) }),
		"spreadsheet":       hourly(newYear, 8760, func(m time.Time) string { return fmt.Sprintf("%.5f", 43466+m.Sub(newYear).Hours()/24) }),
		"Unix":              hourly(newYear, 8760, func(m time.Time) string { return fmt.Sprint(m.Unix()) }),
		"counted":           hourly(newYear, 8760, func(m time.Time) string { return fmt.Sprint(m.Sub(newYear).Hours() + 1) }),
	} {
		t.Run(name, func(t *testing.T) {
			series, err := seriesOf(rows)
			if err != nil {
				t.Fatal(err)
			}
			for hour, value := range series {
				if value != float64(hour) {
					t.Fatalf("hour %d holds the value of hour %g", hour, value)
				}
			}
		})
	}
}

func TestAClockChangeWithoutItsCounterpart(t *testing.T) {
	const spring, autumn = 2138, 7177
	local := hourly(localYear(t, "Europe/Berlin", 2019), 8760, in(time.DateTime))
	merged := slices.Delete(slices.Clone(local), autumn, autumn+1)
	filled := slices.Insert(local, spring, "2019-03-31 02:00:00;2137")
	for _, rows := range [][]string{merged, filled} {
		series, err := seriesOf(rows)
		if err != nil || series[spring] != spring-1 || series[8000] != 8000 {
			t.Errorf("%d rows: %v", len(rows), err)
		}
	}
}

func TestDateSpellings(t *testing.T) {
	want := utc(2019, 3, 14, 15)
	for _, text := range []string{
		"2019-03-14 15:00", "2019-03-14T15:00:00.000Z", "2019-03-14 16:00:00+01:00", "2019-03-14 11:30 -0330", "2019/3/14 3 pm",
		"14.03.2019 16:00 CET", "14/03/19 15:00", "3/14/2019 3:00:00 PM", "14-Mar-2019 15:00", "March 14th, 2019, 3:00 p.m.",
		"Thu, 14 Mar 2019 15:00:00 GMT", "14. März 2019 15:00", "20190314:1500", "2019031415", "20190314T150000Z",
		"2019-03-13 24:00 -15:00", "14.03.2019 15:00 - 14.03.2019 16:00", "2019-03-14;15:00",
	} {
		table, err := parse("in.csv", "a;b\n"+text, nil)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := table.times(0); err != nil || !got[0].Equal(want) {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
}

func TestFaultsInAYearAreNamedByRow(t *testing.T) {
	for want, rows := range map[string][]string{
		"row 3, column \"time\": 2019-01-01 03:00 follows 2019-01-01 00:00: there is a gap of 2 h": {"2019-01-01 00:00;1", "2019-01-01 03:00;1"},

		"gap of 1 h":                  {"2019-03-24 01:00;1", "2019-03-24 03:00;1"},
		"hour is repeated":            {"2019-01-01 02:00;1", "2019-01-01 02:00;1"},
		"15 minutes apart":            {"2019-01-01 00:00;1", "2019-01-01 00:15;1"},
		"out of order":                {"2019-01-01 01:00;1", "2019-01-01 02:00;1", "2019-01-01 00:00;1"},
		"holds 2 hours":               {"2019-01-01 00:00;1", "2019-01-01 01:00;1"},
		"whether the day or":          {"01/02/2019 00:00;1"},
		"unlike the rows above":       {"13/02/2019 00:00;1", "02/14/2019 00:00;1"},
		`"2019-02-30" is no date`:     {"2019-02-30;1"},
		`"later" is not a date`:       {"2019-01-01 00:00;1", "later;1"},
		`row 102, column "x": the va`: slices.Replace(hourly(utc(2019, 1, 1, 0), 8760, in("2006010215")), 100, 101, "2019010504;n/a"),
	} {
		if _, err := seriesOf(rows); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
