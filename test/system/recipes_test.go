//go:build system && linux

package system

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/manyfront/manyfront/internal/run/collected"
	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

var installingEngines sync.Mutex

// A recipe is an example on a real engine.
type recipe struct {
	t     *testing.T
	study string
	env   []string
}

func needRecipe(t *testing.T, name string) recipe {
	t.Helper()
	needTools(t, "python3", "make")
	installingEngines.Lock()
	defer installingEngines.Unlock()
	printed := strings.Split(strings.TrimSpace(mustRun(t, "make", "-s", "--no-print-directory", "-C", inCheckout(t, "."), "print-recipe-venv")), "\n")
	engines := sdkInstall{filepath.Join(printed[len(printed)-1], "bin", "python3"), inCheckout(t, "sdk/python/src")}
	return recipe{t, inCheckout(t, "examples/"+name+"/study.yaml"), append(append(os.Environ(), engines.env()...), exampleEnv...)}
}

// call runs a command on the study. It allows no warning, since a recipe is there to be copied.
func (r recipe) call(command, input string, flags ...string) string {
	r.t.Helper()
	cmd := exec.Command(harness.Binary, append([]string{command, r.study}, flags...)...)
	var log strings.Builder
	cmd.Env, cmd.Stdin, cmd.Stderr = r.env, strings.NewReader(input), &log
	output, err := cmd.Output()
	if err != nil || strings.Contains(log.String(), "WARN") {
		r.t.Fatalf("%s: %v\n%s%s", command, err, output, &log)
	}
	return string(output)
}

type recipeDesign struct {
	harness.Row
	Outputs map[string]float64
}

func (d *recipeDesign) number(name string) float64 { return d.Variables[name].(float64) }

func (r recipe) run(evaluations int) (dir string, designs []recipeDesign) {
	r.t.Helper()
	dir = filepath.Join(r.t.TempDir(), "run")
	r.call("run", "", "--out", dir, "--evaluations", strconv.Itoa(evaluations))
	must(r.t, json.Unmarshal([]byte(harness.Run(r.t, "export", dir, "--what", "evaluations", "--format", "json")), &designs))
	if len(designs) != evaluations {
		r.t.Fatalf("%d designs were evaluated", len(designs))
	}
	for _, design := range designs {
		if design.Status != "ok" {
			r.t.Fatalf("a design failed: %+v", design)
		}
	}
	return dir, designs
}

// eval returns the objectives, constraints and outputs of one design.
func (r recipe) eval(design string, flags ...string) (values []float64) {
	r.t.Helper()
	for _, field := range strings.Fields(r.call("eval", design+"\n", flags...)) {
		values = append(values, testkit.Must(strconv.ParseFloat(field, 64)))
	}
	return values
}

func expectShare(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	text := fmt.Sprintf("%s is %.6g, and %.6g by hand: %+.2f%%", what, got, want, 100*(got/want-1))
	if math.Abs(got/want-1) <= tolerance {
		t.Log(text)
	} else {
		t.Error(text)
	}
}

// polarNight is a year of darkness at -20 °C, with a sky as cold as the air. Its wind slows
// to the 4 m/s at the walls that the usual outer film resistance presumes.
func polarNight() string {
	var epw strings.Builder
	epw.WriteString("LOCATION,Synthetic,-,-,-,0,50,0,0,0\nDESIGN CONDITIONS,0\nTYPICAL/EXTREME PERIODS,0\nGROUND TEMPERATURES,0\n" +
		"HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0\nCOMMENTS 1,\nCOMMENTS 2,\nDATA PERIODS,1,1,Data,Sunday,1/1,12/31\n")
	for hour := range 8760 {
		at := time.Date(2023, 1, 1, hour, 0, 0, 0, time.UTC)
		fmt.Fprintf(&epw, "2023,%d,%d,%d,60,?,-20,-25,60,101325,0,0,233,0,0,0,0,0,0,0,240,8.5,10,10,9999,99999,9,999999999,999,0.999,0,99,999,0,1\n",
			at.Month(), at.Day(), at.Hour()+1)
	}
	return epw.String()
}

func TestEnergyPlusRecipe(t *testing.T) {
	t.Parallel()
	office := needRecipe(t, "energyplus")
	dir, designs := office.run(4)
	for _, d := range designs {
		// Daylight must save some of the lamps' 480 W in 200 hours. Fanger's scale starts at 5%.
		if d.number("cool_to")-d.number("heat_to") < 2 || d.Outputs["lighting"] > 0.9*480*200*3600 || d.Outputs["cooling"] <= 0 ||
			d.Objectives["dissatisfied"] < 5 || d.Objectives["dissatisfied"] > 60 {
			t.Errorf("a design breaks the rule, or is not plausible: %+v", d)
		}
		testkit.Contains(t, string(testkit.Must(os.ReadFile(filepath.Join(collected.Dir(dir, d.ID), "eplusout.err")))), "Successfully-- 0 Warning; 0 Severe")
	}

	// In steady cold, heating is what the envelope and the vents lose, less what is given off inside.
	command := fmt.Sprintf("evaluator.command=[python3, simulate.py, office.idf, %q]", harness.WriteFile(t, t.TempDir(), "night.epw", polarNight()))
	for _, c := range []struct {
		glazing                             string
		glassU, price, height, wool, inside float64
	}{{"double", 1.4, 350, 2.2, 240, 22}, {"triple", 0.7, 520, 1, 60, 19}} {
		got := office.eval(fmt.Sprint(c.glazing, " ", c.height, 0.2, c.wool, c.inside, 28), "--set", command)
		const films, coldAir, hours, openHours = 0.13 + 0.04, 101325 / (287.05 * 253.15), 4 * 168, 4 * 50
		glass, envelopeU := 9*c.height, 1/(films+0.02/0.8+c.wool/1000/0.035+0.1/1.6)
		// U values start at the room's mean of air and surfaces. Only the air is heated, and
		// reaches that mean through 1.5 times a convection of 3 W/(m² K) on all 216 m².
		fabric := 1 / (1/(envelopeU*(156-glass)+c.glassU*glass) + 1/(1.5*3*216))
		loss := (fabric + 0.03*coldAir*1005) * (c.inside + 20)
		heating, lighting := 3600*(loss*hours-(4*120*0.6+360+480)*openHours), 3600.0*480*openHours
		expectShare(t, "heating", got[3], heating, 0.05)
		expectShare(t, "lighting", got[5], lighting, 1e-6)
		expectShare(t, "energy", got[0], 13*(heating/3+lighting)/3.6e6, 0.05)
		expectShare(t, "cost", got[2], c.price*glass+(20+0.2*c.wool)*(156-glass)+180, 1e-9)
	}
}

// jibByHand integrates along the jib as a Timoshenko beam.
func jibByHand(d *recipeDesign) (mass, deflection, stress float64) {
	const length, load, modulus, slices = 4000, 20e3, 210e3, 400
	const slice, shearModulus = length / slices, modulus / 2.6
	width, web, taper := d.number("width"), d.number("web"), (d.number("root_depth")-d.number("tip_depth"))/length
	for i := range slices {
		arm, flange := length-(float64(i)+0.5)*slice, d.number(fmt.Sprintf("flange[%d]", 4*i/slices))
		depth := d.number("tip_depth") + taper*arm
		inertia := width*flange*depth*depth/2 + web*depth*depth*depth/12
		inWeb := 1 - taper*arm/depth // sloping flanges carry the rest of the shear
		mass += 7.85e-6 * (2*width*flange + web*depth) * slice
		deflection += load * (arm*arm/(modulus*inertia) + inWeb*inWeb/(shearModulus*web*depth)) * slice
		stress = max(stress, load*arm*depth/2/inertia)
	}
	return mass, deflection, stress
}

func TestCalculiXRecipe(t *testing.T) {
	t.Parallel()
	needTools(t, "ccx")
	jib := needRecipe(t, "calculix")
	dir, designs := jib.run(6)
	for _, d := range designs {
		mass, deflection, _ := jibByHand(&d)
		expectShare(t, "mass", d.Objectives["mass"], mass, 0.005)
		expectShare(t, "deflection", d.Objectives["deflection"], deflection, 0.03)
		thickest := math.Inf(1)
		for i := range 4 {
			flange := d.number(fmt.Sprintf("flange[%d]", i))
			if math.Mod(flange, 2) != 0 || flange > thickest || d.number("width") > 24*flange {
				t.Errorf("plate %d is off its steps, or breaks a rule: %+v", i, d)
			}
			thickest = flange
		}
		testkit.Contains(t, string(testkit.Must(os.ReadFile(filepath.Join(collected.Dir(dir, d.ID), "jib.svg")))), "Von Mises stress")
	}
	testkit.Contains(t, string(testkit.Must(os.ReadFile(filepath.Join(dir, "report.html")))), "data:image/svg+xml;base64,")

	_, _, stress := jibByHand(&recipeDesign{Row: harness.Row{Variables: map[string]any{
		"root_depth": 500.0, "tip_depth": 200.0, "width": 200.0, "flange[0]": 16.0, "flange[1]": 14.0, "flange[2]": 12.0, "flange[3]": 10.0, "web": 5.0,
	}}})
	expectShare(t, "stress", jib.eval("500 200 200 16 14 12 10 5")[2], stress, 0.03)

	// Timoshenko and Gere's tipping load of a cantilevered I-beam takes the web for rigid, so this one is stocky.
	const length, depth, width, plate, modulus = 4000.0, 250.0, 100.0, 10.0, 210e3
	bending, torsion := modulus*plate*width*width*width/6, modulus/2.6*(2*width+depth)*plate*plate*plate/3
	factor := 4.013 / math.Pow(1-math.Sqrt(bending*depth*depth/4/torsion)/length, 2)
	expectShare(t, "buckling", jib.eval("250 250 100 10 10 10 10 10")[3], factor*math.Sqrt(bending*torsion)/(length*length)/20e3, 0.03)
}

// townByHand balances the town's loops by Hardy Cross's method, and returns the head at each junction.
func townByHand(d *recipeDesign, fire float64) map[string]float64 {
	lengths := map[string]float64{
		"main": 1200, "north_road": 700, "high_street": 800, "station_road": 600, "hill_lane": 900, "school_lane": 500,
		"canal_street": 650, "mill_road": 1000, "ridge_way": 750, "quay": 700, "crossing": 400,
	}
	// In l/s. These flows meet every demand without closing a loop.
	flows := map[string]float64{
		"main": 119 + fire, "north_road": 32, "hill_lane": 20, "ridge_way": 11, "station_road": 16,
		"high_street": 53 + fire, "canal_street": 39 + fire, "quay": 15 + fire,
	}
	loops := []map[string]float64{
		{"north_road": 1, "hill_lane": 1, "school_lane": -1, "high_street": -1},
		{"high_street": 1, "canal_street": 1, "mill_road": -1, "station_road": -1},
	}
	if d.Variables["cross_river"].(bool) {
		loops = append(loops, map[string]float64{"school_lane": 1, "ridge_way": 1, "crossing": 1, "quay": -1, "canal_street": -1})
	}
	// Hazen and Williams's loss, in m for each l/s.
	resistance := func(pipe string) float64 {
		return 10.667 * lengths[pipe] * math.Pow(math.Abs(flows[pipe])/1000, 0.852) / math.Pow(130, 1.852) / math.Pow(d.number(pipe)/1000, 4.871) / 1000
	}
	loss := func(pipe string) float64 { return resistance(pipe) * flows[pipe] }
	for worst := 1.0; worst > 1e-7; {
		worst = 0
		for _, loop := range loops {
			var excess, slope float64
			for pipe, sign := range loop {
				excess, slope = excess+sign*loss(pipe), slope+1.852*resistance(pipe)
			}
			for pipe, sign := range loop {
				flows[pipe] -= sign * excess / slope
			}
			worst = max(worst, math.Abs(excess))
		}
	}
	heads := map[string]float64{"market": 78 - loss("main")}
	for _, step := range [][3]string{
		{"market", "north_road", "church"}, {"market", "high_street", "school"}, {"market", "station_road", "station"}, {"church", "hill_lane", "hill"},
		{"school", "canal_street", "works"}, {"hill", "ridge_way", "meadow"}, {"works", "quay", "harbour"},
	} {
		heads[step[2]] = heads[step[0]] - loss(step[1])
	}
	return heads
}

func TestEPANETRecipe(t *testing.T) {
	t.Parallel()
	dir, designs := needRecipe(t, "epanet").run(300)
	junctions := map[string]struct{ height, demand float64 }{
		"market": {22, 18}, "church": {30, 12}, "station": {18, 16}, "school": {26, 14}, "hill": {38, 9}, "works": {14, 24}, "meadow": {28, 11}, "harbour": {8, 15},
	}
	worst, byID := 0.0, map[uint64]recipeDesign{}
	for _, d := range designs {
		byID[d.ID] = d
		peak, fire := townByHand(&d, 0), townByHand(&d, 30)
		pressure, firePressure, lost, spare := math.Inf(1), math.Inf(1), 0.0, 0.0
		// Errors are a share of the head that was lost on the way.
		compare := func(got, want, lost float64) { worst = max(worst, math.Abs(got-want)/lost) }
		for name, j := range junctions {
			compare(d.Outputs["head."+name], peak[name], 78-peak[name])
			pressure, firePressure = min(pressure, peak[name]-j.height), min(firePressure, fire[name]-j.height)
			lost, spare = lost+j.demand*(78-peak[name]), spare+j.demand*(78-j.height-25)
		}
		compare(d.Constraints["pressure"], pressure, 70-pressure)
		compare(d.Constraints["fire_pressure"], firePressure, 70-firePressure)
		compare(d.Objectives["resilience"], 1-lost/spare, lost/spare)
	}
	if t.Logf("EPANET is within %.2g of Hardy Cross's method", worst); !(worst < 1e-3) {
		t.Error("want within 0.001")
	}

	var options []struct {
		Name     string
		Greatest float64
		ID       uint64 `json:"greatest_id"`
	}
	must(t, json.Unmarshal([]byte(harness.Run(t, "export", dir, "--what", "options", "--format", "json")), &options))
	for _, option := range options {
		if d := byID[option.ID]; option.Name == "quay" && d.Feasible && d.Variables["quay"] == option.Greatest {
			return
		}
	}
	t.Errorf("no feasible design has the widest quay of the options %+v", options)
}
