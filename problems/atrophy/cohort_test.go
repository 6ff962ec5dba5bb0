package atrophy

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/mri/nifti"
	"github.com/manyfront/manyfront/internal/mri/synthetic"
	"github.com/manyfront/manyfront/problems"
)

// A fixture is a cohort of probability maps made by formula, as in testdata/reference.py.
type fixture struct {
	Options
	t     *testing.T
	dir   string
	table string
}

const fixtureSubjects, fixtureTraining = 24, 17

// The fixture's first axis runs leftwards.
var fixtureGrid = nifti.Header{Shape: []int{11, 13, 9}, Affine: [3][4]float64{{-8, 0, 0, 40}, {0, 7, 0, -50}, {0, 0, 9, -30}}}

type formula func(i, j, k int) int

func fluidOf(s int) formula {
	return func(i, j, k int) int { return (i*j*(s+1)+7*k*s+13*i)%200 + s%3*j/2 }
}

func maskOf(s int) formula {
	return func(i, j, k int) int {
		if (i-5)*(i-5)+(j-6)*(j-6)+(k-4)*(k-4) <= 30+3*(s%5) {
			return 1
		}
		return 0
	}
}

func newFixture(t *testing.T) *fixture {
	f := &fixture{Options: Defaults(), t: t, dir: t.TempDir(), table: "image,mask,age,diagnosis,part\n"}
	f.Cohort, f.Kind, f.ProbabilityMax, f.Columns.Split = filepath.Join(f.dir, "cohort.csv"), probabilityMaps, 255, "part"
	for s := range fixtureSubjects {
		f.image(fmt.Sprint("csf", s), fixtureGrid, fluidOf(s))
		f.image(fmt.Sprint("mask", s), fixtureGrid, maskOf(s))
		f.table += fmt.Sprintf("csf%d.nii.gz,mask%d.nii.gz,%d,%c,%s\n", s, s, 60+s*7%11, 'a'+s%3, []string{"train", "test"}[s/fixtureTraining])
	}
	f.edit()
	return f
}

func (f *fixture) image(name string, header nifti.Header, value formula) string {
	var voxels []uint8
	for k := range header.Shape[2] {
		for j := range header.Shape[1] {
			for i := range header.Shape[0] {
				voxels = append(voxels, uint8(value(i, j, k)))
			}
		}
	}
	var file bytes.Buffer
	if err := nifti.Write(&file, &header, voxels); err != nil {
		f.t.Fatal(err)
	}
	return f.write(name+".nii.gz", file.Bytes())
}

func (f *fixture) write(name string, data []byte) string {
	path := filepath.Join(f.dir, name)
	if err := os.WriteFile(path, data, 0o666); err != nil {
		f.t.Fatal(err)
	}
	return path
}

// edit replaces texts in the table, given in pairs.
func (f *fixture) edit(pairs ...string) {
	f.table = strings.NewReplacer(pairs...).Replace(f.table)
	f.write("cohort.csv", []byte(f.table))
}

func open(tb testing.TB, o Options) *model {
	tb.Helper()
	problem, err := New(o)
	if err != nil {
		tb.Fatal(err)
	}
	spec := problem.Spec()
	if err := spec.Validate(); err != nil {
		tb.Fatal(err)
	}
	return problem.(*model)
}

func evaluate(tb testing.TB, m *model, x problems.Point) []float64 {
	tb.Helper()
	outcome, err := m.Evaluate(tb.Context(), x)
	if err != nil {
		tb.Fatal(err)
	}
	return outcome.Objectives
}

func writePhantoms(tb testing.TB, subjects int, voxel float64) string {
	dir := tb.TempDir()
	if err := synthetic.Phantom().Write(dir, synthetic.Plan{Subjects: subjects, Seed: 1, Voxel: voxel}); err != nil {
		tb.Fatal(err)
	}
	return filepath.Join(dir, "cohort.csv")
}

func TestRemarksNameTheRowOrScan(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	if warnings := open(t, f.Options).Warnings(); len(warnings) > 0 {
		t.Errorf("a sound cohort has the warnings %q", warnings)
	}
	f.edit("mask0.nii.gz,60", "mask0.nii.gz,n/a", "mask1.nii.gz,67,b", "mask1.nii.gz,67,", "mask5.nii.gz,62,c", "mask5.nii.gz,62,Ｃ",
		"csf9.nii.gz,mask9", "csf8.nii.gz,mask8")
	shifted, turned, shrunk := fixtureGrid, fixtureGrid, fixtureGrid
	shifted.Affine[1][3] += 30
	turned.Affine[1], turned.Affine[2] = [4]float64{0, 6, -4, -28}, [4]float64{0, 6, 4, -46}
	shrunk.Affine = [3][4]float64{{-4, 0, 0, 20}, {0, 3.5, 0, -29}, {0, 0, 4.5, -12}}
	for s, grid := range map[int]nifti.Header{3: shifted, 4: turned, 6: shrunk} {
		f.image(fmt.Sprint("csf", s), grid, fluidOf(s))
		f.image(fmt.Sprint("mask", s), grid, maskOf(s))
	}
	f.image("csf7", fixtureGrid, func(_, _, _ int) int { return 0 })
	m := open(t, f.Options)
	want := []string{
		"cohort.csv: 2 of 24 rows left out: 1 with no age (row 2); 1 with no diagnosis (row 3)", `"C" is taken to be "c"`,
		"csf3.nii.gz looks misaligned: its centre is 30 mm", "csf4.nii.gz looks misaligned: it is turned",
		"csf6.nii.gz looks misaligned: it is 0.", "csf7.nii.gz has no CSF", "csf8.nii.gz is the same scan",
	}
	if !slices.EqualFunc(m.Warnings(), want, strings.Contains) || len(m.cohort.Training.Classes) != fixtureTraining-2 {
		t.Errorf("%d subjects train, with the warnings\n%s", len(m.cohort.Training.Classes), strings.Join(m.Warnings(), "\n"))
	}
}

func TestBadCohortsAreRefused(t *testing.T) {
	t.Parallel()
	sound := newFixture(t)
	sound.write("cut.nii", []byte("\x5c\x01\x00\x00"))
	sound.image("empty", fixtureGrid, func(_, _, _ int) int { return 0 })
	for fault, spoil := range map[string]func(*fixture){
		"cohort: other options describe a cohort":    func(f *fixture) { f.Cohort = "" },
		"kind: say what the images are":              func(f *fixture) { f.Kind = "" },
		"label maps need csf_labels":                 func(f *fixture) { f.Kind = labelMaps },
		"csf_labels: only label maps":                func(f *fixture) { f.CSFLabels = []int{1} },
		"held_out: 1 is out of range":                func(f *fixture) { f.HeldOut = 1 },
		"bandwidth: -1 is out of range":              func(f *fixture) { f.Bandwidth = -1 },
		"no probability map from 0 to 1;":            func(f *fixture) { f.ProbabilityMax = 1 },
		`no column "years"`:                          func(f *fixture) { f.Columns.Age = "years" },
		"name the right one under columns.age":       func(f *fixture) { f.edit("age,d", "years,d") },
		"csf0.nii.gz needs a cranial mask":           func(f *fixture) { f.edit("mask0.nii.gz", "") },
		`gone.nii.gz" does not exist`:                func(f *fixture) { f.edit("csf3.", "gone.") },
		"cut.nii: the file is truncated":             func(f *fixture) { f.edit("csf3.nii.gz", "cut.nii") },
		"empty.nii.gz covers no voxel":               func(f *fixture) { f.edit("mask3.", "empty.") },
		`row 2, column "age": -60 is no age`:         func(f *fixture) { f.edit(",60,", ",-60,") },
		`"dev" is no part of a split`:                func(f *fixture) { f.edit("test", "dev") },
		`the diagnosis "d" has 1 subject to train`:   func(f *fixture) { f.edit("mask0.nii.gz,60,a", "mask0.nii.gz,60,d") },
		`classes.1: no row has the diagnosis "bb"`:   func(f *fixture) { f.Classes = []string{"a", "bb"} },
		"have 1 diagnosis name, and from 2 to 20":    func(f *fixture) { f.Classes = []string{"a"} },
		"fewer than three intensities, so it is no ": func(f *fixture) { f.Kind = t1Scans; f.edit("csf", "mask") },
	} {
		f := *sound
		f.edit()
		spoil(&f)
		if _, err := New(f.Options); err == nil || !strings.Contains(err.Error(), fault) {
			t.Errorf("got %v, want %q", err, fault)
		}
	}
}

func TestSplitIsStratifiedAndSeeded(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.Columns.Split, f.HeldOut = "", 0.25
	first := open(t, f.Options).cohort
	if got := slices.Sorted(slices.Values(first.HeldOut.Classes)); !slices.Equal(got, []int{0, 0, 1, 1, 2, 2}) {
		t.Errorf("the held-out classes are %v", got)
	}
	again := open(t, f.Options).cohort
	f.SplitSeed++
	if other := open(t, f.Options).cohort; again.SubjectsDigest != first.SubjectsDigest || other.SubjectsDigest == first.SubjectsDigest {
		t.Error("the split does not follow its seed")
	}
}
