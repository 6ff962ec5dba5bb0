package cohort

import (
	"errors"
	"path/filepath"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/text/table"
)

// noPerson, in place of the header, says that no column names the person.
const noPerson = "none"

// personHeaders are those of BIDS, OASIS, ADNI, the UK Biobank and home-made tables.
var personHeaders = []string{
	"participant_id", "subject_id", "subject", "participant", "person", "person_id", "patient", "patient_id",
	"subj", "subj_id", "sub_id", "sub", "ptid", "rid", "eid", "oasisid", "id",
}

// A sheet is a table and its columns, which are -1 where they are absent.
type sheet struct {
	*table.Table
	path                          string
	image, mask                   locator
	age, diagnosis, split, person int
}

type column struct {
	// key is the option that names it, and mapped what that says.
	key, mapped string
	usual       []string
	required    bool
	index       *int
}

func openSheet(r *Request) (*sheet, error) {
	s := &sheet{path: r.Path}
	s.image.dir, s.mask.dir = filepath.Dir(r.Path), filepath.Dir(r.Path)
	columns := []column{
		{"columns.image", r.Columns.Image, []string{"image", "scan", "file", "filename", "path"}, true, &s.image.column},
		{"columns.age", r.Columns.Age, []string{"age"}, true, &s.age},
		{"columns.diagnosis", r.Columns.Diagnosis, []string{"diagnosis", "dx", "class", "group"}, true, &s.diagnosis},
		{"columns.mask", r.Columns.Mask, []string{"mask"}, false, &s.mask.column},
		{"columns.split", r.Columns.Split, nil, false, &s.split},
		{"person", r.Person, personHeaders, false, &s.person},
	}
	var expected []string
	for i := range columns {
		if c := &columns[i]; c.mapped != "" {
			c.usual, c.required = []string{c.mapped}, true
		}
		expected = append(expected, columns[i].usual...)
	}
	var err error
	if s.Table, err = table.Read(r.Path, expected...); err != nil {
		return nil, options.Within("cohort", err)
	}
	patterns := map[*int]*locator{&s.image.column: &s.image, &s.mask.column: &s.mask}
	for _, c := range columns {
		if *c.index = -1; len(c.usual) == 0 {
			continue
		}
		*c.index, err = s.Column(c.usual[0], c.usual[1:]...)
		absent := errors.Is(err, table.ErrNoColumn)
		if l := patterns[c.index]; absent && l != nil && placeholder.MatchString(c.mapped) {
			err = l.setPattern(s.Table, c.mapped)
		}
		switch {
		case err == nil, absent && !c.required, absent && c.index == &s.person && c.mapped == noPerson:
		case c.mapped != "":
			return nil, options.Within(c.key, err)
		case absent && c.index == &s.image.column:
			return nil, options.Errorf("cohort", "%w; name the right one under %s, or give a pattern there, such as \"{participant_id}/anat/*_T1w.nii.gz\"", err, c.key)
		default:
			return nil, options.Errorf("cohort", "%w; name the right one under %s", err, c.key)
		}
	}
	return s, nil
}

// cell returns a cell as one line, with single spaces and plain letters.
func (s *sheet) cell(row, column int) string {
	return strings.Join(strings.Fields(norm.NFKC.String(human.Line(s.Text(row, column)))), " ")
}

// missing differs from the gaps among numbers in that "none" is a diagnosis.
func missing(cell string) bool {
	return !strings.EqualFold(cell, "none") && table.IsGap(cell)
}
