//go:build unix

package executable

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/deck"
	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func configure(dir string, protocol plugin.Protocol, command ...string) plugin.Config {
	config := plugin.DefaultConfig()
	config.Protocol, config.Command, config.WorkDir = protocol, command, filepath.Join(dir, "work")
	return config
}

func mustOpen(t *testing.T, config plugin.Config, dir string) work.Model {
	t.Helper()
	model, err := Open(config, bracket, dir)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = model.Close() })
	return model
}

func expectAnswer(t *testing.T, model work.Model, want string) {
	t.Helper()
	outcome, err := model.Evaluate(t.Context(), 0, seventh)
	if got := fmt.Sprint(outcome, err); !strings.Contains(got, want) {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestIdentityFollowsContentsAndNotPlaces(t *testing.T) {
	identity := func(interpreter, script, data string) map[string]string {
		dir := t.TempDir()
		harness.WriteFile(t, dir, "model.py", script)
		harness.WriteFile(t, dir, "data/prices.csv", data)
		harness.WriteFile(t, dir, "data/__pycache__/cache", dir)
		config := configure(dir, plugin.JSON, interpreter, "model.py", "--log="+filepath.Join(dir, "log"))
		config.Link = []string{filepath.Join(dir, "data")}
		return mustOpen(t, config, dir).Spec().Identity
	}
	original := identity("python3", "run()\n", "1")
	if moved := identity("/not/installed/python3", "run()\r\n", "1"); !maps.Equal(original, moved) {
		t.Errorf("%v differs from %v", moved, original)
	}
	for _, changed := range []map[string]string{identity("pypy", "run()\n", "1"), identity("python3", "walk()\n", "1"), identity("python3", "run()\n", "2")} {
		if maps.Equal(original, changed) {
			t.Errorf("a change left %v", changed)
		}
	}
}

func TestWorkFolderHoldsLinksAndCopies(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "study [1]")
	harness.WriteFile(t, dir, "model.sh", "set -e; cost=$(cat cost.txt); echo 0 >> life.dat\n"+
		`echo "{\"objectives\": [$cost, $(wc -l < life.dat)], \"constraints\": [3]}"`)
	harness.WriteFile(t, dir, "cost.txt", "1000")
	life := harness.WriteFile(t, dir, "life.dat", "0\n")
	config := configure(dir, plugin.JSON, "sh", "model.sh")
	expectAnswer(t, mustOpen(t, config, dir), `"cost.txt" is beside the study`)

	config.Link, config.Copy = []string{filepath.Join(dir, "*.txt")}, []string{life}
	model := mustOpen(t, config, dir)
	expectAnswer(t, model, wellRead)
	expectAnswer(t, model, wellRead)
}

func TestProgramThatCannotStartGetsARemedy(t *testing.T) {
	dir := t.TempDir()
	harness.WriteFile(t, dir, "windows.sh", "#!/bin/sh\r\n")
	if err := os.Chmod(harness.WriteFile(t, dir, "model.py", ""), 0o644); err != nil {
		t.Fatal(err)
	}
	for program, want := range map[string]string{
		"model.py": "chmod +x", "windows.sh": "CRLF", "no-such-solver": "nor in PATH", "python3 model.py": "no shell splits",
	} {
		expectAnswer(t, mustOpen(t, configure(dir, plugin.JSON, program), dir), want)
	}
}

func TestLinesModelThatIsOutOfStep(t *testing.T) {
	dir := t.TempDir()
	once := mustOpen(t, configure(dir, plugin.Lines, "sh", "-c", "read x; printf '1.0D+03 2 3'"), dir)
	expectAnswer(t, once, wellRead)
	expectAnswer(t, once, wellRead)

	twice := mustOpen(t, configure(dir, plugin.Lines, "sh", "-c", `while read x; do printf '1 2 3\n4 5 6\n'; done`), dir)
	expectAnswer(t, twice, "more than one line")
}

func filesConfig(dir string, command ...string) plugin.Config {
	config := configure(dir, plugin.Files, command...)
	config.Outputs = []deck.Rule{{Name: "cost", After: "COST"}, {Name: "life", File: "out", After: "LIFE"}, {Name: "stress", After: "STRESS"}}
	return config
}

func TestFilesModelTakesArgumentsAndRaisesAlarms(t *testing.T) {
	dir := t.TempDir()
	harness.WriteFile(t, dir, "out", "LIFE 99 from an earlier run by hand")
	config := filesConfig(dir, "sh", "-c", `echo "COST 1e3 STRESS $1"; echo "LIFE 2 DIVERGED" > "$2"; exit 4`, "-", "{{width}}", "out")
	expectAnswer(t, mustOpen(t, config, dir), "exited with status 4")
	config.ExitCodes = []int{4}
	expectAnswer(t, mustOpen(t, config, dir), wellRead)
	config.FailOn = []plugin.Alarm{{File: "out", Pattern: "DIVERGED"}}
	expectAnswer(t, mustOpen(t, config, dir), "out matches fail_on")
}

// evaluateWithDerived gives the bracket a derived value, outer.
func evaluateWithDerived(t *testing.T, config plugin.Config, dir string, outer float64) string {
	t.Helper()
	spec := bracket
	spec.Derived = []problems.Derived{{Name: "outer", Formula: "2 * width"}}
	model, err := Open(config, spec, dir)
	if err != nil {
		t.Fatal(err)
	}
	defer model.Close()
	outcome, err := model.Evaluate(t.Context(), 0, work.Task{Key: seventh.Key, Point: append(slices.Clone(seventh.Point), outer)})
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(outcome)
}

func TestDerivedValueFillsAFixedWidth(t *testing.T) {
	dir := t.TempDir()
	config := filesConfig(dir, "sh", "-c", `[ "$1" = " 6.000" ] && echo COST 1e3 STRESS 3; echo LIFE 2 >out`, "-", "{{outer:6.3f}}")
	for outer, want := range map[float64]string{6: wellRead, 600: `"600.000", which is too wide`} {
		if got := evaluateWithDerived(t, config, dir, outer); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestFaultySettings(t *testing.T) {
	dir := t.TempDir()
	template := harness.WriteFile(t, dir, "deck", "{{width}}")
	for want, change := range map[string]func(*plugin.Config){
		"aprepro: this key belongs to the protocol dakota": func(c *plugin.Config) { c.Aprepro = true },
		"link.0: there is no file":                         func(c *plugin.Config) { c.Link = []string{filepath.Join(dir, "absent")} },
		"copy.0: " + dir + " holds the work folders":       func(c *plugin.Config) { c.Copy = []string{dir} },
		`inputs.0: "deck" is written anew`:                 func(c *plugin.Config) { c.Link = []string{template} },
		`inputs.0: "../deck" is not inside`:                func(c *plugin.Config) { c.Inputs[0].File = "../deck" },
		"inputs: no variable reaches":                      func(c *plugin.Config) { c.Inputs = nil },
		`outputs: nothing says where to read constraint`:   func(c *plugin.Config) { c.Outputs = c.Outputs[:2] },
		`outputs.0.name: "cots" is neither`:                func(c *plugin.Config) { c.Outputs[0].Name = "cots" },
		"variables.0.values.1: ":                           func(c *plugin.Config) { c.Command = []string{"sh", "-c", "solve {{alloy}}"} },
		"address: points would cross the network":          func(c *plugin.Config) { *c = plugin.Config{Protocol: plugin.GRPC, Address: "solver.invalid:50051"} },
		`processes: "all" is not a count`: func(c *plugin.Config) {
			*c = plugin.Config{Protocol: plugin.GRPC, Command: c.Command, Processes: "all"}
		},
	} {
		config := filesConfig(dir, "solve")
		config.Inputs = []plugin.Input{{Template: template}}
		change(&config)
		err := config.Validate()
		if err == nil && config.Protocol != plugin.GRPC {
			_, err = Open(config, bracket, dir)
		}
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func BenchmarkEvaluation(b *testing.B) {
	for protocol, script := range map[plugin.Protocol]string{plugin.JSON: "echo '" + goodJSON + "'", plugin.Lines: "while read x; do echo 1 2 3; done"} {
		b.Run(string(protocol), func(b *testing.B) {
			model, err := Open(configure(b.TempDir(), protocol, "sh", "-c", script), bracket, ".")
			for err == nil && b.Loop() {
				_, err = model.Evaluate(b.Context(), 0, work.Task{Key: seventh.Key, Point: make(problems.Point, 5)})
			}
			if err != nil || model.Close() != nil {
				b.Fatal(err)
			}
		})
	}
}
