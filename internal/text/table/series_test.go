package table

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

// stepped writes rows whose mean over each hour is that hour's number.
func stepped(start time.Time, perHour int, spell func(time.Time) string) []string {
	rows := make([]string, HoursPerYear*perHour)
	for i := range rows {
		value := float64(i/perHour) + float64(2*(i%perHour)-perHour+1)/2
		rows[i] = fmt.Sprintf("%s;%g", spell(start.Add(time.Duration(i)*time.Hour/time.Duration(perHour))), value)
	}
	return rows
}

func TestShortStepsAreAveraged(t *testing.T) {
	plain, berlin := in(time.DateTime), localYear(t, "Europe/Berlin", 2019)
	descending := stepped(utc(2019, 1, 1, 0), 2, plain)
	slices.Reverse(descending)
	for name, rows := range map[string][]string{
		"quarter hours in Berlin": stepped(berlin, 4, plain),
		"labelled by their end":   stepped(berlin.Add(20*time.Minute), 3, plain),
		"newest first":            descending,
	} {
		series, err := seriesOf(rows)
		if err != nil {
			t.Fatal(name, err)
		}
		for hour, value := range series {
			if value != float64(hour) {
				t.Fatalf("%s: hour %d holds %g", name, hour, value)
			}
		}
	}
	day := stepped(berlin, 4, plain)[:96]
	for want, rows := range map[string][]string{
		"row 52, column \"time\": 2019-01-01 12:45 follows 2019-01-01 12:15, where rows are 15 minutes apart": slices.Delete(slices.Clone(day), 50, 51),
		"gap of 1 h":     slices.Delete(slices.Clone(day), 48, 52),
		"holds 24 hours": day,
	} {
		if _, err := seriesOf(rows); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestLegendIsNoData(t *testing.T) {
	const data = "time,x\n2019-01-01 00:00,1\n2019-01-01 01:00,2\n"
	const legend = "\nx: wind direction (0 = N, 90 = E, 180 = S)\n\nA data service, 2001-2025\n"
	if table, err := parse("in.csv", data+legend, []string{"time", "x"}); err != nil || table.Len() != 2 {
		t.Errorf("got %v, %v", table, err)
	}
	if _, err := parse("in.csv", data+legend+"2019-01-01 02:00,3\n", []string{"time", "x"}); err == nil || !strings.Contains(err.Error(), "row 5: there are 3 cells") {
		t.Errorf("data below a legend give %v", err)
	}
}

func TestBlanksInATabbedHeaderDoNotSplitIt(t *testing.T) {
	table, err := parse("in.csv", "time\tload\tgas\tprice EUR\n2019-01-01 00:00\t1\t2\t3\n", []string{"load", "gas", "price"})
	if err != nil || table.Text(0, 1) != "1" {
		t.Errorf("got %v, %v", table, err)
	}
}
