//go:build system && linux

package system

import (
	"encoding/json"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

// exampleEnv makes the examples' runs repeatable.
var exampleEnv = []string{"MANYFRONT_SEED=1", "MANYFRONT_WINDOW=4", "MANYFRONT_SLOTS=2"}

// expectFront checks that a run comes near every point of a reference set, in
// both objectives, as a share of the range of the set's front.
func expectFront(t *testing.T, run, first, second string, reference [][2]float64, within float64) {
	t.Helper()
	slices.SortFunc(reference, func(a, b [2]float64) int { return slices.Compare(a[:], b[:]) })
	front := reference[:1:1]
	for _, point := range reference {
		if point[1] < front[len(front)-1][1] {
			front = append(front, point)
		}
	}
	width, height := front[len(front)-1][0]-front[0][0], front[0][1]-front[len(front)-1][1]
	rows, worst := harness.Export(t, run, "front"), math.Inf(-1)
	for _, point := range front {
		gap := math.Inf(1)
		for _, row := range rows {
			if row.Feasible {
				gap = min(gap, max((row.Objectives[first]-point[0])/width, (row.Objectives[second]-point[1])/height))
			}
		}
		worst = max(worst, gap)
	}
	t.Logf("the %d designs come within %.4f of %d reference points", len(rows), worst, len(front))
	if !(worst <= within) {
		t.Errorf("want within %g", within)
	}
}

// onGrid returns the feasible points of a function of the unit square.
func onGrid(evaluate func(u, v float64) (objectives [2]float64, feasible bool)) (points [][2]float64) {
	const steps = 200
	for i := range (steps + 1) * (steps + 1) {
		if objectives, feasible := evaluate(float64(i/(steps+1))/steps, float64(i%(steps+1))/steps); feasible {
			points = append(points, objectives)
		}
	}
	return points
}

// `init` copies these examples, so each test covers an example and a scaffold.
func TestBeamExamples(t *testing.T) {
	t.Parallel()
	for language, tool := range map[string]string{
		"python": "python3", "python-sdk": "python3", "files": "python3", "dakota": "python3",
		"typescript": "npm", "c": "cc", "go": "go", "shell": "awk",
	} {
		t.Run(language, func(t *testing.T) {
			t.Parallel()
			needTools(t, tool)
			env := exampleEnv
			if tool == "python3" {
				env = append(needSDK(t).env(), env...)
			}
			run := harness.FollowInit(t, language, env...)
			harness.ExpectBeams(t, run)
			var grid [][2]float64
			for _, material := range []string{"steel", "aluminium"} {
				grid = append(grid, onGrid(func(u, v float64) ([2]float64, bool) {
					mass, deflection, stress := harness.Beam(10+40*u, 20+80*v, material)
					return [2]float64{mass, deflection}, stress <= 150
				})...)
			}
			expectFront(t, run, "mass", "deflection", grid, 0.03)
		})
	}
}

func TestPymooExample(t *testing.T) {
	t.Parallel()
	run := harness.FollowInit(t, "pymoo", append(needSDK(t).env(), exampleEnv...)...)
	binhKorn := func(x, y float64) [2]float64 { return [2]float64{4*x*x + 4*y*y, (x-5)*(x-5) + (y-5)*(y-5)} }
	for _, row := range harness.Export(t, run, "evaluations") {
		want := binhKorn(row.Variables["x1"].(float64), row.Variables["x2"].(float64))
		if math.Hypot(row.Objectives["f1"]-want[0], row.Objectives["f2"]-want[1]) > 1e-9 {
			t.Fatalf("got %+v, want %v", row, want)
		}
	}
	expectFront(t, run, "f1", "f2", onGrid(func(u, v float64) ([2]float64, bool) {
		x, y := 5*u, 3*v
		return binhKorn(x, y), (x-5)*(x-5)+y*y <= 25 && (x-8)*(x-8)+(y+3)*(y+3) >= 7.7
	}), 0.01)
}

func TestPyPSAExample(t *testing.T) {
	t.Parallel()
	sdk, run, example := needSDK(t), filepath.Join(t.TempDir(), "run"), inCheckout(t, "examples/pypsa")
	harness.Shell(t, `manyfront run "$EXAMPLE/study.yaml" --out "$RUN"`, slices.Concat(sdk.env(), exampleEnv, []string{"EXAMPLE=" + example, "RUN=" + run})...)
	var exact [][2]float64
	if err := json.Unmarshal([]byte(mustRun(t, "env", "PYTHONPATH="+example, sdk.python, "testdata/heat_front.py")), &exact); err != nil {
		t.Fatal(err)
	}
	for _, row := range harness.Export(t, run, "evaluations") {
		beats := func(point [2]float64) bool {
			return row.Objectives["cost"] < point[0]-1e-6 && row.Objectives["co2"] < point[1]
		}
		if row.Status != "ok" || slices.ContainsFunc(exact, beats) {
			t.Fatalf("a design failed, or beats the exact front: %+v", row)
		}
	}
	// Random search with this budget comes within about 0.18.
	expectFront(t, run, "cost", "co2", exact, 0.13)
}
