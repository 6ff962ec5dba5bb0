package harness

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// FollowInit runs `manyfront init` in an empty folder, and then the commands that
// it prints, with more environment variables. It returns the folder of the run.
func FollowInit(t testing.TB, language string, env ...string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "Ann's first model")
	_, commands, _ := strings.Cut(Run(t, "init", dir, "--language", language), "Next:\n")
	Shell(t, commands, env...)
	return filepath.Join(dir, "runs", "first")
}

// Shell runs commands that call manyfront by name, and expects each to succeed.
func Shell(t testing.TB, commands string, env ...string) {
	t.Helper()
	cmd := exec.Command("sh", "-exc", `PATH="$0:$PATH"`+"\n"+commands, filepath.Dir(Binary))
	cmd.Dir, cmd.Env = t.TempDir(), append(os.Environ(), env...)
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
}

// Beam gives the mass, deflection and stress of the examples' cantilever, by
// Euler-Bernoulli theory in SI units.
func Beam(width, height float64, material string) (mass, deflection, stress float64) {
	const length, load = 1.0, 1000.0
	modulus, density := 210e9, 7850.0
	if material == "aluminium" {
		modulus, density = 70e9, 2700
	}
	b, h := width/1000, height/1000
	inertia := b * h * h * h / 12
	return density * b * h * length, 1000 * load * length * length * length / (3 * modulus * inertia), load * length * (h / 2) / inertia / 1e6
}

// ExpectBeams checks every evaluation of a run against [Beam], and returns how many there are.
func ExpectBeams(t testing.TB, dir string) int {
	t.Helper()
	rows := Export(t, dir, "evaluations")
	for _, row := range rows {
		width, _ := row.Variables["width"].(float64)
		height, _ := row.Variables["height"].(float64)
		material, _ := row.Variables["material"].(string)
		mass, deflection, stress := Beam(width, height, material)
		for _, ratio := range []float64{row.Objectives["mass"] / mass, row.Objectives["deflection"] / deflection, row.Constraints["stress"] / stress} {
			if !(ratio > 1-1e-6 && ratio < 1+1e-6) {
				t.Fatalf("got %+v, want %g, %g and %g", row, mass, deflection, stress)
			}
		}
	}
	return len(rows)
}
