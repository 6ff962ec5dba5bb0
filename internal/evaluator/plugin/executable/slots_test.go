//go:build unix

package executable

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/work"
)

func TestEachSlotFillsItsPlaceholders(t *testing.T) {
	dir := t.TempDir()
	files := filesConfig(dir, "sh", "-c", `echo COST $1 STRESS $GPU; echo LIFE $MANYFRONT_EVAL_SLOT >out`, "-", "80{{slot:02d}}", "{{width}}")
	for _, config := range []plugin.Config{
		configure(dir, plugin.JSON, "sh", "-c", `echo "{\"objectives\": [$1, {{slot}}], \"constraints\": [$GPU]}"`, "-", "80{{slot:02d}}"),
		configure(dir, plugin.Lines, "sh", "-c", `while read x; do echo $1 {{ slot }} $GPU; done`, "-", "80{{slot:02d}}"),
		configure(dir, plugin.Dakota, "sh", "-c", `echo $1 {{slot}} $GPU >$3`, "-", "80{{slot:02d}}"),
		files,
	} {
		config.Env = map[string]string{"GPU": "{{slot}}"}
		model := mustOpen(t, config, dir)
		for _, slot := range []int{3, 0} {
			outcome, err := model.Evaluate(t.Context(), slot, seventh)
			if got, want := fmt.Sprint(outcome.Objectives, outcome.Constraints, err), fmt.Sprintf("[800%d %[1]d] [%[1]d] <nil>", slot); got != want {
				t.Errorf("%s: got %s, want %s", config.Protocol, got, want)
			}
		}
	}
}

func TestUnknownPlaceholdersAreRefusedButCodeKeepsItsBraces(t *testing.T) {
	for command, refused := range map[string]bool{
		"solve|--gpu={{gpu}}": true, "solve|{{width}}": true, "solve|{{slot+8000}}": true, "solve|{{slot:x}}": true,
		"sh|-c|solve --gpu {{solt}}": true, "sh|-c|solve {{SLOT}}": true, "sh|-c|solve {{studydir}}/x": true,
		"awk|{{print}}": false, "python3|-c|print(f'{{x}}')": false, "docker|--format={{.Id}}": false, `solve|{"a":{"b":1}}`: false,
	} {
		if _, err := Open(configure(t.TempDir(), plugin.JSON, strings.Split(command, "|")...), bracket, "."); (err != nil) != refused {
			t.Errorf("%s: %v", command, err)
		}
	}
	config := configure(t.TempDir(), plugin.Lines, "sh", "-c", `read x; [ "$NAME" = "{{gpu}}0" ] && echo 1000 2 3`)
	config.Env = map[string]string{"NAME": "{{gpu}}<<slot>>"}
	if _, err := Open(config, bracket, "."); err == nil || !strings.HasPrefix(err.Error(), "env.NAME: there is no placeholder {{gpu}}") {
		t.Error(err)
	}
	config.Delimiters = []string{"<<", ">>"}
	expectAnswer(t, mustOpen(t, config, "."), wellRead)
}

func TestNotNowInEveryProtocol(t *testing.T) {
	dir := t.TempDir()
	script := func(protocol plugin.Protocol, text string) plugin.Config {
		if protocol != plugin.Files {
			return configure(dir, protocol, "sh", "-c", text)
		}
		config := filesConfig(dir, "sh", "-c", text, "{{width}}")
		config.FailOn = []plugin.Alarm{{File: "out", Pattern: "ERROR"}, {File: "out", Pattern: "no seat", Later: true}}
		return config
	}
	const busy = "echo no seat >&2; exit 75"
	for _, config := range []plugin.Config{
		script(plugin.JSON, busy), script(plugin.Lines, busy), script(plugin.Files, busy), script(plugin.Dakota, busy),
		script(plugin.JSON, `echo '{"error": "no seat", "later": true}'`),
		script(plugin.JSON, `echo '{"error": "no seat", "later": true}'; exit 1`),
		script(plugin.Files, `printf 'ERROR\nno seat\n' >out`), script(plugin.Files, `echo no seat >out; exit 1`),
	} {
		_, err := mustOpen(t, config, dir).Evaluate(t.Context(), 0, seventh)
		if !errors.Is(err, work.ErrLater) || !strings.Contains(err.Error(), "no seat") {
			t.Errorf("%s %q: %v", config.Protocol, config.Command, err)
		}
	}
	if kept, _ := filepath.Glob(filepath.Join(dir, "work", "*", "*")); kept != nil {
		t.Errorf("waiting kept %v", kept)
	}
	if _, err := mustOpen(t, script(plugin.JSON, "exit 74"), dir).Evaluate(t.Context(), 0, seventh); errors.Is(err, work.ErrLater) {
		t.Error(err)
	}
}

func TestKeptFailuresStayWithinTheirBytes(t *testing.T) {
	dir := t.TempDir()
	config := configure(dir, plugin.JSON, "sh", "-c", "head -c 700000 /dev/zero >big; echo why >small; exit 3")
	config.KeepLimitMiB = 1
	model := mustOpen(t, config, dir)
	for range 3 {
		expectAnswer(t, model, "work folder: ")
	}
	kept := func(name string) []string {
		paths, _ := filepath.Glob(filepath.Join(dir, "work", "*", "*", name))
		return paths
	}
	notes := 0
	for _, path := range kept("manyfront.log") {
		log, _ := os.ReadFile(path)
		notes += strings.Count(string(log), "big, 700000 bytes")
	}
	if len(kept("big")) != 1 || len(kept("small")) != 3 || notes != 2 {
		t.Errorf("kept %v, with %d notes", kept("*"), notes)
	}
}
