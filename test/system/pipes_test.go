//go:build system && linux

package system

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/run/collected"
	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

type pipeDesign struct {
	harness.Row
	Outputs map[string]float64
}

func pipeDesigns(t *testing.T, run string) (designs []pipeDesign) {
	t.Helper()
	if err := json.Unmarshal([]byte(harness.Run(t, "export", run, "--what", "evaluations", "--format", "json")), &designs); err != nil {
		t.Fatal(err)
	}
	return designs
}

func (d *pipeDesign) element(array string, i int) float64 {
	return d.Variables[fmt.Sprintf("%s[%d]", array, i)].(float64)
}

// check works the study's grids, rules and formulas out again.
func (d *pipeDesign) check(t *testing.T, run string) {
	volume, widest := 0.0, math.Inf(1)
	for i, length := range []float64{900, 700, 800, 600, 700, 500} {
		bore := d.element("bore", i)
		if bore > widest || !slices.Contains([]float64{80, 100, 125, 150, 200, 250, 300, 350, 400}, bore) {
			t.Errorf("pipe %d widens, or is not in the catalogue: %+v", i, d)
		}
		volume, widest = volume+math.Pi*bore*bore/4e6*length, bore
	}
	wells, river, neighbour := d.element("share", 0), d.element("share", 1), d.element("share", 2)
	if d.Status != "ok" || volume > 300 || math.Abs(volume-d.Outputs["volume"]) > 1e-9 || math.Abs(wells+river+neighbour-1) > 1e-9 ||
		62*wells+24*river+8*neighbour > 37.5+1e-9 || math.Mod(d.Variables["head"].(float64), 2.5) != 0 {
		t.Errorf("a design failed, breaks a rule or leaves its grid: %+v", d)
	}
	files := fmt.Sprint(collected.List(collected.Dir(run, d.ID)))
	if d.Constraints["pressure"] < 0 {
		if d.Feasible || !strings.Contains(files, "manyfront.log") {
			t.Errorf("a dry design has the files %s: %+v", files, d)
		}
		return
	}
	cost := d.Outputs["capex"] + 20*d.Outputs["opex"]
	if feasible := cost <= 1.2e7 && d.Constraints["pressure"] >= 20 && d.Outputs["opex"] <= 5e5; d.Feasible != feasible || math.Abs(d.Objectives["cost"]/cost-1) > 1e-12 {
		t.Errorf("the cost or the verdict is wrong: %+v", d)
	}
	testkit.Contains(t, files, "profile.svg")
	villages := string(testkit.Must(os.ReadFile(filepath.Join(collected.Dir(run, d.ID), "villages.csv"))))
	testkit.Contains(t, villages, fmt.Sprintf("6,26,%.2f\n", d.Outputs["tap_pressure[5]"]))
}

func TestPipeNetworkOnTwoNodes(t *testing.T) {
	t.Parallel()
	needTools(t, "python3")
	study, dir := inCheckout(t, "examples/pipe-network/study.yaml"), t.TempDir()
	first, second, address := filepath.Join(dir, "first"), filepath.Join(dir, "second"), filepath.Join(dir, "address")
	coordinator := harness.Start(t, "run", study, "--out", first, "--slots", "0", "--listen", "127.0.0.1:0", "--address-file", address,
		"--seed", "1", "--window", "4", "--evaluations", "40", "--set", "stop.target=")
	for range 2 {
		harness.Start(t, "node", study, "--slots", "1", "--address-file", address, "--exit-when-done")
	}
	coordinator.Expect(0)
	designs, nodes := pipeDesigns(t, first), map[string]bool{}
	for _, design := range designs {
		design.check(t, first)
		nodes[design.Node] = true
	}
	if len(designs) != 40 || len(nodes) != 2 {
		t.Errorf("%d designs were evaluated, on %v", len(designs), nodes)
	}
	testkit.Contains(t, string(testkit.Must(os.ReadFile(filepath.Join(first, "report.html")))), "data:image/svg+xml;base64,", `"name":"energy"`)

	// The earlier results meet this target under another formula and other bounds, so the model never runs.
	harness.Run(t, "run", study, "--out", second, "--set", "start_from="+first, "--set", "objectives.cost.formula=capex + 5 * opex",
		"--set", "variables.head.max=70", "--set", "stop.target={cost: 6e6}")
	for i, design := range pipeDesigns(t, second) {
		outside := design.Variables["head"].(float64) > 70
		if i >= len(designs) || outside && (design.Feasible || design.Front != 0) ||
			math.Abs(design.Objectives["cost"]-designs[i].Outputs["capex"]-5*designs[i].Outputs["opex"]) > 1e-6 {
			t.Fatalf("the warm start gave %+v", design)
		}
	}
}
