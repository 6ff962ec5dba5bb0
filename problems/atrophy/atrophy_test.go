package atrophy

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image/png"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/mri/nifti"
	"github.com/manyfront/manyfront/internal/run/appendix"
	"github.com/manyfront/manyfront/problems"
)

var tilted = problems.Point{0.74, 12, -21, 0.22, -8, 27, 0.41, 17, -5, 0.63, -29, 9}

func TestAgreesWithNumPy(t *testing.T) {
	t.Parallel()
	text, err := os.ReadFile("testdata/reference.json")
	if err != nil {
		t.Fatal(err)
	}
	var cases []struct {
		X, Errors, Smooth []float64
		HeldOut           []int `json:"held_out"`
	}
	if err := json.Unmarshal(text, &cases); err != nil || len(cases) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	f := newFixture(t)
	sharp := open(t, f.Options)
	f.Smooth = true
	smooth := open(t, f.Options)
	for _, want := range cases {
		errors, smoothed, heldOut := evaluate(t, sharp, want.X), evaluate(t, smooth, want.X), sharp.judge(want.X).predicted
		if !floats.EqualApprox(errors, want.Errors, 1e-12) || !floats.EqualApprox(smoothed, want.Smooth, 1e-10) || !slices.Equal(heldOut, want.HeldOut) {
			t.Errorf("got %v, %v, %v; want %v", errors, smoothed, heldOut, want)
		}
	}
	f.MaxTilt = 0
	if got := evaluate(t, open(t, f.Options), problems.Point{2.0 / 3, 1.0 / 3, 0.5, 0.5}); !floats.EqualApprox(got, cases[0].Smooth, 1e-10) {
		t.Errorf("without tilts: %v", got)
	}
}

func TestSearchCannotSeeTheHeldOutSubjects(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.Smooth = true
	before := open(t, f.Options)
	larger := fixtureGrid
	larger.Affine[1][1] *= 1.5
	f.image("other", larger, fluidOf(99))
	f.image("otherMask", larger, maskOf(4))
	f.edit("a,test", "b,test")
	f.table += strings.Repeat("other.nii.gz,otherMask.nii.gz,99,c,test\n", 2*fixtureSubjects)
	f.edit()
	after := open(t, f.Options)
	if was, is := evaluate(t, before, tilted), evaluate(t, after, tilted); !slices.Equal(was, is) {
		t.Errorf("the objectives went from %v to %v", was, is)
	}
}

func TestIdentityFollowsContentAndNotPaths(t *testing.T) {
	t.Parallel()
	original := open(t, newFixture(t).Options).spec.Identity
	for name, c := range map[string]struct {
		change func(*fixture)
		same   bool
	}{
		"other headers": {func(f *fixture) { f.edit("age,d", "years,d"); f.Columns.Age = "years" }, true},
		"other order of axes": {func(f *fixture) {
			swapped := nifti.Header{Shape: []int{9, 11, 13}, Affine: [3][4]float64{{0, 8, 0, -40}, {0, 0, -7, 34}, {9, 0, 0, -30}}}
			f.image("csf2", swapped, func(k, i, j int) int { return fluidOf(2)(10-i, 12-j, k) })
		}, true},
		"a finer mask": {func(f *fixture) {
			finer := nifti.Header{Shape: []int{33, 13, 9}, Affine: fixtureGrid.Affine}
			finer.Affine[0] = [4]float64{8.0 / 3, 0, 0, -40 - 8.0/3}
			f.image("mask2", finer, func(i, j, k int) int { return 255 * maskOf(2)(10-i/3, j, k) })
		}, true},
		"left for right": {func(f *fixture) {
			f.image("csf2", fixtureGrid, func(i, j, k int) int { return fluidOf(2)(10-i, j, k) })
		}, false},
		"a held-out image": {func(f *fixture) { f.image("csf23", fixtureGrid, fluidOf(50)) }, false},
		"an age":           {func(f *fixture) { f.edit(",60,", ",61,") }, false},
		"the bandwidth":    {func(f *fixture) { f.Bandwidth = 2 }, false},
		"smooth":           {func(f *fixture) { f.Smooth = true }, false},
	} {
		f := newFixture(t)
		c.change(f)
		if maps.Equal(open(t, f.Options).spec.Identity, original) != c.same {
			t.Errorf("%s: the identity should be the same: %t", name, c.same)
		}
	}
}

func TestKindsOfImageAgree(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.Mask = f.image("shared", fixtureGrid, maskOf(0))
	f.edit("image,mask", "image,unused")
	var digests []string
	for _, c := range []struct {
		kind    string
		labels  []int
		tissues [4]int
	}{
		{probabilityMaps, nil, [4]int{255, 255, 0, 0}},
		{"", []int{0, 24}, [4]int{0, 24, 2, 3}},
		{t1Scans, nil, [4]int{0, 30, 100, 150}},
	} {
		for s := range fixtureSubjects {
			f.image(fmt.Sprint("csf", s), fixtureGrid, func(i, j, k int) int { return c.tissues[fluidOf(s)(i, j, k)%4] })
		}
		f.Kind, f.CSFLabels = c.kind, c.labels
		digests = append(digests, open(t, f.Options).cohort.ImagesDigest)
	}
	if len(slices.Compact(digests)) != 1 {
		t.Errorf("the same fluid has the digests %v", digests)
	}
}

func TestAppendixChoosesByTrainingError(t *testing.T) {
	t.Parallel()
	m := open(t, newFixture(t).Options)
	written, err := m.Appendix(t.Context(), []appendix.Design{
		{ID: 1, Point: m.standard, Objectives: []float64{0, 0.5, 0.5}},
		{ID: 2, Point: tilted, Objectives: []float64{0.3, 0.3, 0.3}},
	})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := written.WriteText(&text, "run"); err != nil {
		t.Fatal(err)
	}
	words := strings.Join(strings.Fields(text.String()), " ")
	for _, want := range []string{"saw 17 subjects, and 7 more", "Design 2 has the least", "front 0.740 0.667", "best for a 1", "not a diagnostic device"} {
		if !strings.Contains(words, want) {
			t.Errorf("%q is missing from\n%s", want, text.String())
		}
	}
	if _, err := png.Decode(bytes.NewReader(written.Sections[1].Figures[0].PNG)); err != nil {
		t.Error(err)
	}
}
