//go:build system && linux

package system

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

const endOfStep = "--- end of step ---"

// A step is a block of commands, and the output that the page shows for it.
type step struct{ commands, shown string }

// It runs alone, since one wait covers some 200 starts of Python.
func TestTutorial(t *testing.T) {
	needTools(t, "python3", "awk")
	// What comes before installs the command, as install_test.go does.
	_, page, _ := strings.Cut(checkoutText(t, "docs/guide/tutorial.md"), "## Start a study")
	var steps []step
	listings := map[string]string{}
	for _, block := range regexp.MustCompile("(?s)```(\\w+)\n(.*?)```").FindAllStringSubmatch(page, -1) {
		switch language, text := block[1], block[2]; language {
		case "sh":
			steps = append(steps, step{commands: text})
		case "text":
			steps[len(steps)-1].shown = text
		default:
			listings[language] = text
		}
	}

	// One shell runs them all, since its folder and functions carry over.
	var script strings.Builder
	for _, s := range steps {
		script.WriteString(s.commands + "echo '" + endOfStep + "'\n")
	}
	cmd := exec.Command("sh", "-ec", script.String())
	cmd.Dir = t.TempDir()
	cmd.Env = append(os.Environ(), "LC_NUMERIC=C", "PATH="+filepath.Dir(harness.Binary)+":"+os.Getenv("PATH"))
	outputs := strings.Split(harness.StartCommand(t, cmd).Expect(0).Stdout.String(), endOfStep+"\n")
	for i, s := range steps {
		if !shows(s.shown, outputs[i]) {
			t.Errorf("for\n%sthe tutorial shows\n%sbut the output is\n%s", s.commands, s.shown, outputs[i])
		}
	}

	dir := filepath.Join(cmd.Dir, "beam")
	for language, name := range map[string]string{"yaml": "study.yaml", "python": "model.py"} {
		text, err := os.ReadFile(filepath.Join(dir, name))
		must(t, err)
		if listings[language] == "" || !strings.Contains(string(text), listings[language]) {
			t.Errorf("the tutorial's %s is not what init writes:\n%s", name, text)
		}
	}
	harness.ExactBudget(t, filepath.Join(dir, "runs", "first"), 120)
	harness.ExpectBeams(t, filepath.Join(dir, "runs", "first"))
}

// shows reports whether shown is the output, with a line of "..." for any lines.
// The figures count only on amd64, since other processors round differently.
func shows(shown, output string) bool {
	if runtime.GOARCH != "amd64" {
		figures := regexp.MustCompile(`(\d[\d.%]*|all| )+`)
		shown, output = figures.ReplaceAllString(shown, " "), figures.ReplaceAllString(output, " ")
	}
	pattern := strings.ReplaceAll(regexp.QuoteMeta(shown), `\.\.\.`+"\n", `(.*\n)*`)
	return regexp.MustCompile("^" + pattern + "$").MatchString(output)
}
