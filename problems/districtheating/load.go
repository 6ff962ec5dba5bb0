package districtheating

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/text/table"
)

// generated, in place of a header, keeps the synthetic values.
const generated = "synthetic"

// constant, in place of a header, is a number and perhaps its unit.
var constant = regexp.MustCompile(`^\s*([-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)\s*(.*)$`)

// A loader fills a year from its files, reading each once.
type loader struct {
	year *year
	open map[string]*dataFile
}

// load takes each quantity of a group from its own file, or else from the group's.
func (l *loader) load(group []*quantity, groupPath, timeHeader string) error {
	for _, q := range group {
		if _, known := q.measure.named(q.unit); !known && q.unit != "" {
			return options.Errorf("units."+q.key, "%q is not one of %s; choose one, and convert the values to it", q.unit, q.measure.unitNames())
		}
		var file *dataFile
		var err error
		if path := cmp.Or(q.file, groupPath); path != "" {
			file, err = l.file(path)
		}
		if err == nil {
			err = l.fill(q, file, timeHeader)
		}
		if err != nil {
			return q.locate(err)
		}
	}
	return nil
}

// locate places an error at the key that names the quantity's file, unless it has a place.
func (q *quantity) locate(err error) error {
	switch _, placed := errors.AsType[*options.Error](err); {
	case placed:
		return err
	case q.file != "":
		return options.Within("files."+q.key, err)
	case q.origin.file == nil && q.origin.header != "":
		return options.Within("columns."+q.key, err)
	}
	return options.Within(q.group, err)
}

func (l *loader) file(path string) (file *dataFile, err error) {
	if l.open[path] == nil {
		var expected []string
		for _, q := range l.year.quantities() {
			expected = append(expected, q.headers()...)
		}
		if file, err = readDataFile(path, expected); err != nil {
			return nil, err
		}
		l.open[path] = file
	}
	return l.open[path], nil
}

func (q *quantity) headers() []string {
	if q.column != "" {
		return []string{q.column}
	}
	return append([]string{q.key}, q.synonyms...)
}

// fill prefers a column, so that a header which looks like a number is still a header. The file may be nil.
func (l *loader) fill(q *quantity, file *dataFile, timeHeader string) error {
	var columns []int
	missing := table.ErrNoColumn
	if file != nil {
		columns, missing = q.find(file)
	}
	optional := q.values == &l.year.diffuse
	switch {
	case missing == nil:
		return l.read(q, file, columns, timeHeader)
	case !errors.Is(missing, table.ErrNoColumn):
		return missing
	case constant.MatchString(q.column) && q.setConstant():
		return q.checkRange(func(_ int, err error) error { return err })
	case file != nil && q.column != generated && (!optional || q.column != "" || q.file != ""):
		return fmt.Errorf("%w; in problem.options.columns.%s give the right header, a constant or %q, or name another file in problem.options.files.%[2]s",
			missing, q.key, generated)
	}
	q.origin.synthetic = !optional
	if q.unit != "" || q.column != "" && q.column != generated {
		l.year.warn("no file gives %s, so what problem.options.columns and units say of it is not used; name one in problem.options.%s", q.key, q.group)
	}
	return nil
}

// find returns the columns that add up to the quantity.
func (q *quantity) find(file *dataFile) (columns []int, err error) {
	if parts := file.sums[q.key]; parts != nil && q.column == "" {
		for _, header := range parts {
			column, err := file.Column(header)
			if err != nil {
				return nil, err
			}
			columns = append(columns, column)
		}
		return columns, nil
	}
	names := q.headers()
	column, err := file.Column(names[0], names[1:]...)
	if !errors.Is(err, table.ErrNoColumn) {
		return []int{column}, err
	}
	for i, header := range file.Header() {
		unit, rest := q.measure.inHeader(header)
		named := func(name string) bool {
			return len(rest) > 0 && strings.Join(words(name), "") == strings.Join(rest, "")
		}
		if unit.name != "" && slices.ContainsFunc(names, named) {
			columns = append(columns, i)
		}
	}
	switch len(columns) {
	case 0:
		return nil, err
	case 1:
		return columns, nil
	}
	return nil, fmt.Errorf("%s: both %q and %q could be %s; name one in problem.options.columns.%[4]s",
		file.path, file.Header()[columns[0]], file.Header()[columns[1]], q.key)
}

// setConstant reports whether the quantity's column is a number in a unit that we know.
func (q *quantity) setConstant() bool {
	m := constant.FindStringSubmatch(q.column)
	u, known := q.measure.named(cmp.Or(m[2], q.unit, q.measure.ours().name))
	if known {
		*q.values = slices.Repeat([]float64{number(m[1])*u.factor + u.offset}, hoursPerYear)
		if q.origin.header = q.column; m[2] != "" || q.unit != "" {
			q.origin.unit = u
		}
	}
	return known
}

func (l *loader) read(q *quantity, file *dataFile, columns []int, timeHeader string) error {
	var headers []string
	for _, column := range columns {
		headers = append(headers, file.Header()[column])
	}
	q.origin = origin{file: file, header: strings.Join(headers, " + ")}
	if q.measure == &sunlight && file.slope != 0 {
		return fmt.Errorf("%s gives the irradiance on a tilted plane, not on level ground; download it with a slope of 0, or as a typical year", file.path)
	}
	if err := file.findHours(q, timeHeader); err != nil {
		return err
	}
	if err := l.chooseUnit(q, columns[0]); err != nil {
		return err
	}
	u, values := cmp.Or(q.origin.unit, q.measure.ours()), make([]float64, hoursPerYear)
	if u.perRow {
		u.factor *= float64(file.hours.PerHour)
	}
	for _, column := range columns {
		part, err := file.hours.Series(column)
		if err != nil {
			return err
		}
		for hour, value := range part {
			values[hour] += float64(value*u.factor) + u.offset // not fused, so that all nodes get one digest
		}
	}
	*q.values = values
	return q.checkRange(func(hour int, err error) error { return file.Errorf(file.hours.Rows[hour], columns[0], "%w", err) })
}

// findHours places the rows in the year. Only the group's own file must have the named time column.
func (f *dataFile) findHours(q *quantity, timeHeader string) (err error) {
	if f.hours != nil {
		return nil
	}
	column := f.TimeColumn()
	if timeHeader != "" {
		if named, err := f.Column(timeHeader); err == nil {
			column = named
		} else if q.file == "" {
			return fmt.Errorf("%w; name the right one in problem.options.columns.%s_time", err, q.group)
		}
	}
	f.hours, err = f.Year(column)
	return err
}

// chooseUnit takes the unit that the study states, or else the header's.
func (l *loader) chooseUnit(q *quantity, column int) error {
	file := q.origin.file
	written, err := q.measure.ofHeader(file.Header()[column], file.Unit(column))
	if q.unit == "" {
		if q.origin.unit = written; err != nil {
			return file.Errorf(0, column, "%w; convert the column to one, and state that in problem.options.units.%s", err, q.key)
		}
		return nil
	}
	if q.origin.unit, _ = q.measure.named(q.unit); written.name != "" && written != q.origin.unit {
		l.year.warn("%s: the header %q says %s, but problem.options.units.%s says %s, which is used",
			file.path, q.origin.header, written.name, q.key, q.origin.unit.name)
	}
	return nil
}

func (q *quantity) checkRange(place func(hour int, err error) error) error {
	m := q.measure
	for hour, value := range *q.values {
		if value < m.least || value > m.most {
			return place(hour, fmt.Errorf("%g %s is outside %g to %g; correct the value, or %s", value, m.ours().name, m.least, m.most, q.unitRemedy()))
		}
	}
	return nil
}

func (q *quantity) unitRemedy() string {
	return fmt.Sprintf("state its unit in problem.options.units.%s (%s)", q.key, q.measure.unitNames())
}
