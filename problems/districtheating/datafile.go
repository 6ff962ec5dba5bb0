package districtheating

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/manyfront/manyfront/internal/text/table"
)

// A dataFile is a table, with what its format says beyond the header.
type dataFile struct {
	*table.Table
	path string
	// sums gives, by a quantity's key, the headers whose columns add up to it.
	sums map[string][]string
	// latitude is NaN unless the file states one.
	latitude float64
	// slope is the tilt in degrees of the plane for which PVGIS gave the irradiance.
	slope float64
	hours *table.Year
}

var (
	// The header of a test reference year of the DWD, in the editions of 2010 and 2017.
	tryHeader     = regexp.MustCompile(`(?m)^[ \t\pL]*\bMM[ \t]+DD[ \t]+HH\b[ \t\pL]*$`)
	tryLatitude   = regexp.MustCompile(`(?m)^Lage: *(\d+)\D(\d+)'N`)
	epwLocation   = regexp.MustCompile(`^"?LOCATION"?[,;]`)
	epwPeriods    = regexp.MustCompile(`(?m)^"?DATA PERIODS"?([,;]).*$`)
	pvgisLatitude = regexp.MustCompile(`(?m)^Latitude \(decimal degrees\):\s*(-?[\d.]+)`)
	pvgisSlope    = regexp.MustCompile(`(?m)^Slope:\s*([\d.]*)`)
)

// readDataFile reads a table, an EPW file, a test reference year or a PVGIS download.
func readDataFile(path string, expected []string) (f *dataFile, err error) {
	f = &dataFile{path: path, latitude: math.NaN()}
	f.Table, err = table.ReadConverted(path, f.delimited, expected...)
	return f, err
}

// delimited notes what the format says, and returns plain delimited text with the same line numbers.
func (f *dataFile) delimited(text string) string {
	const preambleBytes = 32 << 10
	preamble := text[:min(len(text), preambleBytes)]
	if at := epwPeriods.FindStringSubmatchIndex(preamble); at != nil && epwLocation.MatchString(preamble) {
		text = f.fromEPW(text, at[0], at[1], text[at[2]:at[3]])
	} else if at := tryHeader.FindStringIndex(preamble); at != nil {
		text = f.fromTRY(text, at[0])
	} else if m := pvgisLatitude.FindStringSubmatch(preamble); m != nil {
		f.latitude = number(m[1])
		f.notePVGISPlane(preamble)
	}
	return text
}

// number returns NaN for anything else.
func number(text string) float64 {
	value, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), ",", ".", 1), 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

func blankLinesFor(text string) string { return strings.Repeat("\n", strings.Count(text, "\n")) }

// fromEPW puts a header in place of the line from start to end, which is the last before the data.
func (f *dataFile) fromEPW(text string, start, end int, delimiter string) string {
	const fields, latitudeField = 35, 7
	location, _, _ := strings.Cut(text, "\n")
	if cells := strings.Split(location, delimiter); len(cells) >= latitudeField {
		f.latitude = number(cells[latitudeField-1])
	}
	known := map[int]string{
		1: "year", 2: "month", 3: "day", 4: "hour", 5: "minute",
		7: "temperature [°C]", 14: "irradiance [W/m2]", 16: "diffuse [W/m2]",
	}
	header := make([]string, fields)
	for i := range header {
		if header[i] = known[i+1]; header[i] == "" {
			header[i] = fmt.Sprintf("field %d", i+1)
		}
	}
	return blankLinesFor(text[:start]) + strings.Join(header, delimiter) + text[end:]
}

// fromTRY turns the blank-separated table that begins at start into a delimited one.
func (f *dataFile) fromTRY(text string, start int) string {
	if m := tryLatitude.FindStringSubmatch(text[:start]); m != nil {
		f.latitude = number(m[1]) + number(m[2])/60
	}
	// B is the direct light on level ground, and D the diffuse.
	f.sums = map[string][]string{"temperature": {"t"}, "irradiance": {"B", "D"}, "diffuse": {"D"}}
	names := map[string]string{"MM": "month", "DD": "day", "HH": "hour"}
	var delimited strings.Builder
	delimited.WriteString(blankLinesFor(text[:start]))
	for line := range strings.Lines(text[start:]) {
		cells := slices.DeleteFunc(strings.Fields(line), func(cell string) bool { return cell == "***" })
		for i, cell := range cells {
			if name, ok := names[cell]; ok {
				cells[i] = name
			}
		}
		delimited.WriteString(strings.Join(cells, "\t") + "\n")
	}
	return delimited.String()
}

// notePVGISPlane takes the irradiance of an hourly download, which is on a plane of the user's choice.
func (f *dataFile) notePVGISPlane(preamble string) {
	m := pvgisSlope.FindStringSubmatch(preamble)
	if m == nil {
		return
	}
	f.slope = number(m[1]) // NaN for a tracker
	f.sums = map[string][]string{"irradiance": {"G(i)"}}
	if strings.Contains(preamble, "Gb(i)") {
		f.sums = map[string][]string{"irradiance": {"Gb(i)", "Gd(i)"}, "diffuse": {"Gd(i)"}}
	}
}
