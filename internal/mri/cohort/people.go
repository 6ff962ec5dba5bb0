package cohort

import (
	"cmp"
	"slices"
	"strings"
)

// personOf returns the first spelling of the row's person, or "" if the row names nobody.
func (s *sheet) personOf(row int, spellings map[string]string) string {
	if s.person < 0 || missing(s.Text(row, s.person)) {
		return ""
	}
	written := s.cell(row, s.person)
	key := strings.ToLower(written)
	spellings[key] = cmp.Or(spellings[key], written)
	return spellings[key]
}

// keepLatestDiagnoses gives each person one class, which counting people needs.
func (l *List) keepLatestDiagnoses(s *sheet) {
	latest := map[string]Subject{}
	for _, subject := range l.Subjects {
		if subject.Age >= latest[subject.Person].Age {
			latest[subject.Person] = subject
		}
	}
	l.Subjects = slices.DeleteFunc(l.Subjects, func(subject Subject) bool {
		outdated := subject.Diagnosis != latest[subject.Person].Diagnosis
		if outdated {
			l.omit(s, subject.row, "another diagnosis than that person's latest")
		}
		return outdated
	})
}

// checkSides refuses a given split that would test on a person whom it trains on.
func (l *List) checkSides(s *sheet) error {
	first := map[string]Subject{}
	for _, subject := range l.Subjects {
		if other, seen := first[subject.Person]; !seen {
			first[subject.Person] = subject
		} else if other.HeldOut != subject.HeldOut {
			return s.Errorf(subject.row, s.split, "%.60q is on the other side in row %d, which would flatter the accuracy; put all scans of a person on one side",
				subject.Person, s.Line(other.row))
		}
	}
	return nil
}
