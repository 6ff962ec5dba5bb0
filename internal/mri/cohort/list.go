// Package cohort reads a list of subjects and their scans.
package cohort

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/text/table"
)

const (
	// MaxSubjects is the size of the largest cohort.
	MaxSubjects   = 5000
	maxAge        = 130
	maxClassBytes = 100
)

// A Subject is a row of a cohort.
type Subject struct {
	// Mask is empty where the image shows its own outline.
	Image, Mask string
	Age         float64
	Diagnosis   string
	HeldOut     bool
}

// Columns holds the headers that the user has named.
type Columns struct{ Image, Mask, Age, Diagnosis, Split string }

// A List is the usable rows of a cohort's table.
type List struct {
	Subjects []Subject
	// LeftOut says of each incomplete row what it lacks.
	LeftOut []string
	// Warnings holds other remarks.
	Warnings []string
}

// A sheet is a table and its columns, which are -1 where they are absent.
type sheet struct {
	*table.Table
	dir                                string
	image, mask, age, diagnosis, split int
}

type column struct {
	key, mapped string
	usual       []string
	required    bool
	index       *int
}

func openSheet(path string, names Columns) (*sheet, error) {
	s := &sheet{dir: filepath.Dir(path)}
	columns := []column{
		{"image", names.Image, []string{"image", "scan", "file", "filename", "path"}, true, &s.image},
		{"age", names.Age, []string{"age"}, true, &s.age},
		{"diagnosis", names.Diagnosis, []string{"diagnosis", "dx", "class", "group"}, true, &s.diagnosis},
		{"mask", names.Mask, []string{"mask"}, false, &s.mask},
		{"split", names.Split, nil, false, &s.split},
	}
	var expected []string
	for i := range columns {
		if c := &columns[i]; c.mapped != "" {
			c.usual, c.required = []string{c.mapped}, true
		}
		expected = append(expected, columns[i].usual...)
	}
	var err error
	if s.Table, err = table.Read(path, expected...); err != nil {
		return nil, options.Within("cohort", err)
	}
	for _, c := range columns {
		if *c.index = -1; len(c.usual) == 0 {
			continue
		}
		*c.index, err = s.Column(c.usual[0], c.usual[1:]...)
		switch absent := errors.Is(err, table.ErrNoColumn); {
		case err == nil, absent && !c.required:
		case c.mapped != "":
			return nil, options.Within("columns."+c.key, err)
		default:
			return nil, options.Errorf("cohort", "%w; name the right one under columns.%s", err, c.key)
		}
	}
	return s, nil
}

// Read reads a cohort's table. It keeps the rows of the given classes, or of all
// if there are none. A row with no mask of its own gets the shared one.
func Read(path string, names Columns, classes []string, sharedMask string) (*List, error) {
	s, err := openSheet(path, names)
	if err != nil {
		return nil, err
	}
	list := &List{}
	rows, err := list.choose(s, classes)
	if err != nil {
		return nil, options.Within("cohort", err)
	}
	if len(rows) > MaxSubjects {
		return nil, options.Errorf("cohort", "%s has %d subjects, and the limit is %d; use a sample of them", path, len(rows), MaxSubjects)
	}
	for i, row := range rows {
		if err := s.complete(&list.Subjects[i], row, sharedMask); err != nil {
			return nil, options.Within("cohort", err)
		}
	}
	list.unifySpellings()
	return list, s.checkClasses(classes)
}

// choose takes the age and diagnosis of the usable rows, and returns those rows.
func (l *List) choose(s *sheet, classes []string) (rows []int, err error) {
	ages, err := s.NumbersWithGaps(s.age)
	if err != nil {
		return nil, err
	}
	for row, age := range ages {
		diagnosis := s.diagnosisOf(row)
		leaveOut := func(column int, what string) {
			l.LeftOut = append(l.LeftOut, s.Errorf(row, column, "there is no %s, so the row is left out", what).Error())
		}
		switch {
		case missing(diagnosis):
			leaveOut(s.diagnosis, "diagnosis")
		case len(classes) > 0 && !containsFold(classes, diagnosis):
		case math.IsNaN(age):
			leaveOut(s.age, "age")
		case missing(s.Text(row, s.image)):
			leaveOut(s.image, "image")
		case age <= 0 || age > maxAge:
			return nil, s.Errorf(row, s.age, "%g is no age; give years above 0 and up to %d, or leave the cell empty", age, maxAge)
		case len(diagnosis) > maxClassBytes:
			return nil, s.Errorf(row, s.diagnosis, "a diagnosis has at most %d bytes; shorten it", maxClassBytes)
		default:
			rows, l.Subjects = append(rows, row), append(l.Subjects, Subject{Age: age, Diagnosis: diagnosis})
		}
	}
	return rows, nil
}

func (s *sheet) diagnosisOf(row int) string {
	return strings.Join(strings.Fields(norm.NFKC.String(human.Line(s.Text(row, s.diagnosis)))), " ")
}

// missing differs from the gaps among numbers in that "none" is a diagnosis.
func missing(cell string) bool {
	return !strings.EqualFold(cell, "none") && table.IsGap(cell)
}

func containsFold(words []string, word string) bool {
	return slices.ContainsFunc(words, func(other string) bool { return strings.EqualFold(norm.NFKC.String(other), norm.NFKC.String(word)) })
}

func (s *sheet) checkClasses(classes []string) error {
	var present []string
	for row := range s.Len() {
		present = append(present, s.diagnosisOf(row))
	}
	slices.Sort(present)
	present = slices.Compact(present)
	for i, class := range classes {
		if !containsFold(present, class) {
			return options.Errorf(fmt.Sprint("classes.", i), "no row has the diagnosis %q; %s", class, human.Remedy(class, present))
		}
	}
	return nil
}

func (s *sheet) complete(subject *Subject, row int, sharedMask string) (err error) {
	if subject.Image, err = s.file(row, s.image); err != nil {
		return err
	}
	if subject.Mask = sharedMask; s.mask >= 0 && !missing(s.Text(row, s.mask)) {
		if subject.Mask, err = s.file(row, s.mask); err != nil {
			return err
		}
	}
	if s.split < 0 {
		return nil
	}
	word := s.Text(row, s.split)
	subject.HeldOut = containsFold([]string{"test", "held-out", "held_out", "held out"}, word)
	if !subject.HeldOut && !containsFold([]string{"train", "training"}, word) {
		return s.Errorf(row, s.split, "%.60q is no part of a split; write train or test", word)
	}
	return nil
}

// file finds a file that a cell names, in a table that may have been written on Windows.
func (s *sheet) file(row, column int) (string, error) {
	name := s.Text(row, column)
	var first error
	for _, path := range []string{name, strings.ReplaceAll(name, `\`, "/")} {
		if !filepath.IsAbs(path) {
			path = filepath.Join(s.dir, path)
		}
		_, err := os.Stat(path)
		if err == nil {
			return path, nil
		}
		if errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf("%.300q does not exist; give its path from the table's folder", path)
		}
		first = cmp.Or(first, err)
	}
	return "", s.Errorf(row, column, "%w", first)
}

// unifySpellings makes one class of diagnoses that differ only in case.
func (l *List) unifySpellings() {
	spellings, reported := map[string]string{}, map[string]bool{}
	for i := range l.Subjects {
		written := l.Subjects[i].Diagnosis
		first := cmp.Or(spellings[strings.ToLower(written)], written)
		spellings[strings.ToLower(written)], l.Subjects[i].Diagnosis = first, first
		if written != first && !reported[written] {
			reported[written] = true
			l.Warnings = append(l.Warnings, fmt.Sprintf("the diagnosis %q is taken to be %q", written, first))
		}
	}
}
