package atrophy

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/run/appendix"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

// rescanned lists each of the fixture's people once, and every other one thrice.
// The repeats differ from the first scan by that much noise.
func rescanned(t *testing.T, personHeader string, noise int) *fixture {
	f := newFixture(t)
	f.Columns.Split, f.Smooth, f.table = "", true, personHeader+",image,mask,age,diagnosis\n"
	for repeat := range 3 {
		for s := 0; s < fixtureSubjects; s += min(repeat, 1) + 1 {
			name := fmt.Sprint("scan", s, "-", repeat)
			f.image(name, fixtureGrid, func(i, j, k int) int { return fluidOf(s)(i, j, k) + noise*((i+j*repeat+k)*repeat%3) })
			f.table += fmt.Sprintf("sub-%d,%s.nii.gz,mask%d.nii.gz,%d,%c\n", s, name, s, 60+s*7%11, 'a'+s%3)
		}
	}
	f.edit()
	return f
}

func TestRepeatingAScanChangesNoFigure(t *testing.T) {
	t.Parallel()
	// One cranium for all, so that the repeats cannot move the median frame.
	oneMask := func(f *fixture) *model {
		f.edit("mask,", "unused,")
		f.Mask = filepath.Join(f.dir, "mask0.nii.gz")
		return open(t, f.Options)
	}
	plain := newFixture(t)
	plain.Columns.Split, plain.Smooth = "", true
	once, repeated := oneMask(plain), oneMask(rescanned(t, "Subject ID", 0))
	if got, want := evaluate(t, repeated, tilted), evaluate(t, once, tilted); !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("the errors are %v with repeats, and %v without", got, want)
	}
	if got, want := repeated.judge(tilted), once.judge(tilted); !reflect.DeepEqual(got, want) {
		t.Errorf("the verdict is %v with repeats, and %v without", got, want)
	}
	written := testkit.Must(repeated.Appendix(t.Context(), []appendix.Design{{ID: 1, Point: tilted, Objectives: make([]float64, 3)}}))
	testkit.Contains(t, strings.Join(written.Sections[0].Paragraphs, "\n"), "saw 18 subjects, and 6 more", "48 scans",
		"Held out: "+strings.Join(repeated.cohort.HeldOut.Names, ", "), "Held out: sub-")
}

func TestRescansWithoutAPersonAreRemarkedOnOnce(t *testing.T) {
	t.Parallel()
	f := rescanned(t, "who", 2)
	if warnings := open(t, f.Options).Warnings(); len(warnings) != 1 || !strings.Contains(warnings[0], "24 of the scans are near-identical") {
		t.Errorf("got %q", warnings)
	}
	f.Person = "who"
	if warnings := open(t, f.Options).Warnings(); len(warnings) > 0 {
		t.Errorf("got %q", warnings)
	}
}

func TestAPersonHasOneSideAndOneDiagnosis(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.edit("image,", "participant_id,image,", "\ncsf0.", "\nP1,csf0.", "\ncsf1.", "\np1,csf1.", "\ncsf", "\n,csf")
	m := open(t, f.Options)
	testkit.Contains(t, m.list.Omitted, "1 with another diagnosis than that person's latest (row 2)")
	f.edit(",csf22.", "P1,csf22.")
	_, err := New(f.Options)
	testkit.Contains(t, fmt.Sprint(err), `row 24, column "part": "P1" is on the other side in row 3`)
}

func TestCohortAsPublished(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.table = "participant_id\tage\tCDR\tsite\n"
	for s := range fixtureSubjects + 300 {
		id := fmt.Sprintf("sub-[%02d]", s)
		f.table += fmt.Sprintf("%s\t%d\t%s\t%c\n", id, 50+s%24, []string{"0.0", "0.5", "0", "2"}[s%4], 'A'+s%24/22)
		for session := 0; s < fixtureSubjects && session <= s%2; session++ {
			folder := filepath.Join(id, fmt.Sprint("ses-", session))
			if err := os.MkdirAll(filepath.Join(f.dir, folder), 0o777); err != nil {
				t.Fatal(err)
			}
			f.image(filepath.Join(folder, id+"_csf"), fixtureGrid, fluidOf(s+50*session))
		}
	}
	f.edit()
	f.Columns.Split, f.Columns.Diagnosis, f.Columns.Image = "", "CDR", "{participant_id}/ses-*/{participant_id}_csf.nii.gz"
	f.Mask = filepath.Join(f.dir, "mask0.nii.gz")
	f.Merge = map[string][]string{"control": {"0"}, "demented": {"> 0"}}
	f.Where = map[string][]string{"site": {"a"}, "age": {">= 52", "!= 60"}}
	m := open(t, f.Options)
	// Of people 2 to 21, number 10 is filtered out, and the ten odd ones have two scans.
	c := m.cohort
	if people := len(c.Training.Names) + len(c.HeldOut.Names); people != 19 || len(m.list.Subjects) != 29 || !slices.Equal(c.Classes, []string{"control", "demented"}) {
		t.Errorf("%d people with %d scans, in the classes %q", people, len(m.list.Subjects), c.Classes)
	}
	if warnings := m.Warnings(); len(warnings) != 1 || !strings.Contains(warnings[0], "237 of 324 rows left out: 237 with no image (rows 28, 29, 30, 31, 32, …)") {
		t.Errorf("got %q", warnings)
	}
	for fault, spoil := range map[string]func(*Options){
		`columns.image: no usable row has a file`:    func(o *Options) { o.Columns.Image = "{participant_id}.nii" },
		`no column "subject"`:                        func(o *Options) { o.Columns.Image = "{subject}.nii" },
		`where.site.0: no row has the site "C"`:      func(o *Options) { o.Where = map[string][]string{"site": {"C"}} },
		`merge.b: the diagnosis "2" is in "a" too`:   func(o *Options) { o.Merge = map[string][]string{"a": {">0"}, "b": {"2"}} },
		`merge.a.1: no row has the diagnosis "0.05"`: func(o *Options) { o.Merge = map[string][]string{"a": {"2", "0.05"}} },
	} {
		o := f.Options
		spoil(&o)
		_, err := New(o)
		testkit.Contains(t, fmt.Sprint(err), fault)
	}
}

func TestOnlyTheAgesOfChosenRowsAreRead(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.table += "csf0.nii.gz,mask0.nii.gz,90+,d,train\n"
	f.edit()
	_, err := New(f.Options)
	testkit.Contains(t, fmt.Sprint(err), `row 26, column "age": "90+" is not a number`)
	for _, exclude := range []func(*Options){
		func(o *Options) { o.Where = map[string][]string{"age": {"< 90"}} },
		func(o *Options) { o.Classes = []string{"a", "b", "c"} },
	} {
		o := f.Options
		exclude(&o)
		if m := open(t, o); len(m.list.Subjects) != fixtureSubjects || m.list.Omitted != "" {
			t.Errorf("%d subjects, and %q", len(m.list.Subjects), m.list.Omitted)
		}
	}
}
