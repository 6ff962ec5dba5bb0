package synthetic

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/mri/volume"
)

var phantom = Phantom()

// darkening returns how much darker than a healthy twin a subject is, at the front and at the back.
func darkening(s Subject) (front, back float32) {
	scan := phantom.Scan(&s, 5)
	s.sites = nil
	for i, healthy := range phantom.Scan(&s, 5).Values {
		if y := scan.Position(0, i/scan.Size[0]%scan.Size[1], 0)[1]; y > 20 {
			front += healthy - scan.Values[i]
		} else if y < -50 {
			back += healthy - scan.Values[i]
		}
	}
	return front, back
}

func TestPatternsLieWhereTheyShould(t *testing.T) {
	lead := map[string]float32{}
	for _, s := range Subjects(16, 1) {
		front, back := darkening(s)
		lead[s.Diagnosis] += front - back
	}
	if lead["frontotemporal"] <= max(0, lead["normal"]) || lead["alzheimers"] >= min(0, lead["normal"]) {
		t.Errorf("the front's loss less the back's is %v", lead)
	}
}

func TestShuffleChangesOnlyTheDiagnoses(t *testing.T) {
	var tables [2][]string
	var scans [2]*volume.Volume
	for i, shuffle := range []bool{false, true} {
		dir := t.TempDir()
		if err := phantom.Write(dir, Plan{Subjects: 12, Seed: 3, Voxel: 8, Shuffle: shuffle}); err != nil {
			t.Fatal(err)
		}
		table, err := os.ReadFile(filepath.Join(dir, "cohort.csv"))
		if err != nil {
			t.Fatal(err)
		}
		tables[i] = strings.FieldsFunc(string(table), func(r rune) bool { return r == ',' || r == '\n' })
		if scans[i], err = volume.Read(filepath.Join(dir, tables[i][3])); err != nil {
			t.Fatal(err)
		}
	}
	if slices.Equal(tables[0], tables[1]) {
		t.Error("nothing was shuffled")
	}
	slices.Sort(tables[0])
	slices.Sort(tables[1])
	if !slices.Equal(tables[0], tables[1]) || !slices.Equal(scans[0].Values, scans[1].Values) {
		t.Error("the shuffled cohort has other subjects")
	}
}
