package table

import (
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A stamp is a date and time as written, before its column has shown whether
// the day or the month comes first.
type stamp struct {
	year, month, day int
	// swappable says that month and day were read from "day/month/year", and
	// may be the other way round.
	swappable bool
	clock     time.Duration
	hasClock  bool
	// offset is east of UTC, and zero where none is written.
	offset time.Duration
}

var (
	clockPattern = regexp.MustCompile(`(?:^|[ t_,]+)(\d{1,2})(?::(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]\.?m\.?)?| ?([ap]\.?m\.?))` +
		` ?(z|utc|gmt|ces?t|mes?z)? ?(?:([+-]\d\d?):?(\d\d)?)?$`)
	compactPattern = regexp.MustCompile(`^((?:19|20)\d\d)(\d\d)(\d\d)(?:[t:_ ]?(\d\d)(?:(\d\d)(\d\d)?)?z?)?$`)
	weekdayPattern = regexp.MustCompile(`^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+`)
	datePattern    = regexp.MustCompile(`^(\d{1,4}|\pL+)(?:st|nd|rd|th)?[-/., 年]+(\d{1,2}|\pL+)(?:st|nd|rd|th)?[-/., 月]+(\d{1,4})[.日]?$`)

	zoneOffsets = map[string]time.Duration{"cet": time.Hour, "mez": time.Hour, "cest": 2 * time.Hour, "mesz": 2 * time.Hour}
	// The first letters of the months in English and German.
	monthNames = [][]string{
		{"jan"}, {"feb"}, {"mar", "mär", "mrz"}, {"apr"}, {"may", "mai"}, {"jun"},
		{"jul"}, {"aug"}, {"sep"}, {"oct", "okt"}, {"nov"}, {"dec", "dez"},
	}
)

func parseStamp(cell string) (stamp, bool) {
	const longest = 80
	if len(cell) > longest {
		return stamp{}, false
	}
	// The commonest spellings need no patterns, which are much slower.
	for _, layout := range []string{time.DateTime, time.RFC3339} {
		if moment, err := time.Parse(layout, cell); err == nil {
			return stampOf(moment), true
		}
	}
	// Of an interval, the start counts.
	text, _, _ := strings.Cut(strings.ToLower(strings.Join(strings.Fields(cell), " ")), " - ")
	if m := compactPattern.FindStringSubmatch(text); m != nil {
		s := stamp{year: digits(m[1]), month: digits(m[2]), day: digits(m[3])}
		return s, m[4] == "" || s.setClock(digits(m[4]), digits(m[5]), digits(m[6]))
	}
	var s stamp
	if m := clockPattern.FindStringSubmatch(text); m != nil {
		text = strings.TrimSuffix(text, m[0])
		if !s.setClock(hourOfDay(digits(m[1]), m[4]+m[5]), digits(m[2]), digits(m[3])) {
			return s, false
		}
		minutes := digits(m[8])
		if strings.HasPrefix(m[7], "-") {
			minutes = -minutes
		}
		s.offset = zoneOffsets[m[6]] + time.Duration(60*digits(m[7])+minutes)*time.Minute
	}
	ok := s.setDate(weekdayPattern.ReplaceAllString(text, ""))
	return s, ok
}

func stampOf(moment time.Time) stamp {
	_, offset := moment.Zone()
	s := stamp{year: moment.Year(), month: int(moment.Month()), day: moment.Day(), offset: time.Duration(offset) * time.Second}
	s.setClock(moment.Clock())
	return s
}

func hourOfDay(hour int, half string) int {
	switch {
	case strings.HasPrefix(half, "a"):
		return hour % 12
	case strings.HasPrefix(half, "p"):
		return hour%12 + 12
	default:
		return hour
	}
}

func (s *stamp) setClock(hour, minute, second int) bool {
	s.clock, s.hasClock = time.Duration(3600*hour+60*minute+second)*time.Second, true
	return minute < 60 && second < 60 && s.clock <= 24*time.Hour
}

func (s *stamp) setDate(text string) bool {
	m := datePattern.FindStringSubmatch(text)
	if m == nil {
		return false
	}
	day, month, year := m[1], m[2], m[3]
	switch {
	case namedMonth(day) != 0:
		day, month = month, day
	case len(day) == 4:
		day, year = year, day
	default:
		s.swappable = namedMonth(month) == 0
	}
	s.year, s.month, s.day = digits(year), max(digits(month), namedMonth(month)), digits(day)
	if len(year) == 2 {
		const firstYear = 1969
		s.year = firstYear + (s.year+100-firstYear%100)%100
	}
	return (len(year) == 2 || len(year) == 4) && s.month > 0 && s.day > 0
}

func namedMonth(word string) int {
	for i, prefixes := range monthNames {
		for _, prefix := range prefixes {
			if strings.HasPrefix(word, prefix) {
				return i + 1
			}
		}
	}
	return 0
}

// digits returns zero for anything but an integer.
func digits(text string) int {
	value, err := strconv.Atoi(text)
	if err != nil {
		return 0
	}
	return value
}

// resolve returns the time in its own zone, and whether that date exists.
func (s stamp) resolve(monthFirst bool) (time.Time, bool) {
	if s.swappable && monthFirst {
		s.month, s.day = s.day, s.month
	}
	date := time.Date(s.year, time.Month(s.month), s.day, 0, 0, 0, 0, time.FixedZone("", int(s.offset.Seconds())))
	return date.Add(s.clock), int(date.Month()) == s.month && date.Day() == s.day
}
