// Package cohort reads a list of subjects and their scans.
package cohort

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/text/human"
)

const (
	// MaxSubjects is the number of scans in the largest cohort.
	MaxSubjects   = 5000
	maxAge        = 130
	maxClassBytes = 100
)

// A Subject is one scan of a person.
type Subject struct {
	// Person is the same for all scans of one person, who then have one diagnosis and
	// lie on one side of the split. Where the table names nobody, each row is a person.
	Person string
	// Mask is empty where the image shows its own outline.
	Image, Mask string
	Age         float64
	Diagnosis   string
	HeldOut     bool

	row int
}

// Columns holds the headers that the user has named. Image and Mask may be path patterns.
type Columns struct{ Image, Mask, Age, Diagnosis, Split string }

// A Request says how to read a cohort's table. Only Path is needed.
type Request struct {
	Path    string
	Columns Columns
	// Person is the header of the column that tells people apart.
	Person string
	// Where keeps the rows with these values under these headers. Merge then gives
	// the diagnoses that make a class, and Classes the classes to keep.
	Where, Merge map[string][]string
	Classes      []string
	// Mask serves the rows with none of their own.
	Mask string
}

// A List is the usable rows of a cohort's table.
type List struct {
	Subjects []Subject
	// Omitted sums up the rows that could not be used, or is empty.
	Omitted string
	// Warnings holds other remarks.
	Warnings []string

	// omissions holds the lines of the omitted rows, by cause.
	omissions map[string][]int
}

// Read reads a cohort's table.
func Read(r *Request) (*List, error) {
	s, err := openSheet(r)
	if err != nil {
		return nil, err
	}
	rows, err := s.filter(r.Where)
	if err != nil {
		return nil, err
	}
	names, err := s.classNames(r.Merge)
	if err != nil {
		return nil, err
	}
	if err := checkClasses(r.Classes, names); err != nil {
		return nil, err
	}
	list := &List{omissions: map[string][]int{}}
	if err := list.takeRows(s, r, rows, names); err != nil {
		return nil, options.Within("cohort", err)
	}
	if len(list.Subjects) == 0 && s.image.pattern != "" && len(rows) > 0 {
		if found, _ := s.image.find(s.Table, rows[0]); found == nil {
			return nil, options.Errorf("columns.image", "no usable row has a file that fits the pattern, which for row %d is %s; give the path from the table's folder",
				s.Line(rows[0]), s.image.glob(s.Table, rows[0]))
		}
	}
	list.unifySpellings()
	list.keepLatestDiagnoses(s)
	list.sumUpOmissions(s)
	return list, options.Within("cohort", list.checkSides(s))
}

func (l *List) omit(s *sheet, row int, cause string) {
	l.omissions[cause] = append(l.omissions[cause], s.Line(row))
}

func (l *List) takeRows(s *sheet, r *Request, rows []int, names map[string]string) error {
	diagnoses := map[int]string{}
	for _, row := range rows {
		switch diagnosis := names[s.cell(row, s.diagnosis)]; {
		case missing(diagnosis):
			l.omit(s, row, "no diagnosis")
		case len(r.Classes) == 0 || containsSame(r.Classes, diagnosis):
			diagnoses[row] = diagnosis
		}
	}
	ages, err := s.NumbersWhere(s.age, func(row int) bool { return diagnoses[row] != "" })
	if err != nil {
		return err
	}
	people := map[string]string{}
	for _, row := range slices.Sorted(maps.Keys(diagnoses)) {
		if math.IsNaN(ages[row]) {
			l.omit(s, row, "no age")
			continue
		}
		err := l.takeScans(s, Subject{Person: s.personOf(row, people), Age: ages[row], Diagnosis: diagnoses[row], Mask: r.Mask, row: row})
		if err != nil {
			return err
		}
		if len(l.Subjects) > MaxSubjects {
			return fmt.Errorf("%s has over %d scans, which is the limit; choose some under where", s.path, MaxSubjects)
		}
	}
	return nil
}

// takeScans adds a subject for each image of a row.
func (l *List) takeScans(s *sheet, subject Subject) error {
	row := subject.row
	images, err := s.image.find(s.Table, row)
	switch {
	case err != nil:
		return err
	case len(images) == 0:
		l.omit(s, row, "no image")
		return nil
	case subject.Age <= 0 || subject.Age > maxAge:
		return s.Errorf(row, s.age, "%g is no age; give years above 0 and up to %d, or leave the cell empty", subject.Age, maxAge)
	case len(subject.Diagnosis) > maxClassBytes:
		return s.Errorf(row, s.diagnosis, "a diagnosis has at most %d bytes; shorten it", maxClassBytes)
	}
	masks, err := s.mask.find(s.Table, row)
	switch {
	case err != nil:
		return err
	case len(masks) > 1 && len(masks) != len(images):
		return fmt.Errorf("%s, row %d: the patterns fit %s and %d masks; narrow them to one mask, or one for each image",
			s.path, s.Line(row), human.Count(len(images), "image"), len(masks))
	case len(masks) == 0 && s.mask.pattern != "" && subject.Mask == "":
		l.omit(s, row, "no mask")
		return nil
	}
	if subject.HeldOut, err = s.heldOut(row); err != nil {
		return err
	}
	if subject.Person == "" {
		subject.Person = fmt.Sprintf("%s (row %d)", filepath.Base(images[0]), s.Line(row))
	}
	for i, image := range images {
		if subject.Image = image; len(masks) > 0 {
			subject.Mask = masks[i%len(masks)]
		}
		l.Subjects = append(l.Subjects, subject)
	}
	return nil
}

func (s *sheet) heldOut(row int) (bool, error) {
	if s.split < 0 {
		return false, nil
	}
	word := s.Text(row, s.split)
	heldOut := containsSame([]string{"test", "held-out", "held_out", "held out"}, word)
	if !heldOut && !containsSame([]string{"train", "training"}, word) {
		return false, s.Errorf(row, s.split, "%.60q is no part of a split; write train or test", word)
	}
	return heldOut, nil
}

// sumUpOmissions keeps to one line, so that remarks on scans are seen.
func (l *List) sumUpOmissions(s *sheet) {
	const shown = 5
	var parts []string
	total := 0
	for _, cause := range slices.Sorted(maps.Keys(l.omissions)) {
		lines := slices.Compact(l.omissions[cause])
		rows := strings.ReplaceAll(strings.Trim(fmt.Sprint(lines[:min(len(lines), shown)]), "[]"), " ", ", ")
		if len(lines) > shown {
			rows += ", …"
		}
		noun := "rows"
		if len(lines) == 1 {
			noun = "row"
		}
		parts, total = append(parts, fmt.Sprintf("%d with %s (%s %s)", len(lines), cause, noun, rows)), total+len(lines)
	}
	if total > 0 {
		l.Omitted = fmt.Sprintf("%s: %d of %d rows left out: %s", s.path, total, s.Len(), strings.Join(parts, "; "))
	}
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
