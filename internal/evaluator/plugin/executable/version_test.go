//go:build unix

package executable

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/work"
)

func versionOf(t *testing.T, model work.Model) (version work.ModelVersion) {
	t.Helper()
	task := seventh
	task.Version = &version
	if _, err := model.Evaluate(t.Context(), 0, task); err != nil {
		t.Fatal(err)
	}
	return version
}

func TestVersionFollowsWhatDecidesOutcomes(t *testing.T) {
	version := func(changed string) work.ModelVersion {
		dir, elsewhere := t.TempDir(), t.TempDir()
		write := func(dir, name, text string) string {
			if name == changed {
				text += "\n# changed\n"
			}
			return harness.WriteFile(t, dir, name, text)
		}
		script := write(elsewhere, "model.sh", `: "$MANYFRONT_STUDY_DIR/main.py" solver >>`+"$MANYFRONT_STUDY_DIR/calls.log\n"+
			`. "$(dirname "$0")/lib.sh"`)
		write(elsewhere, "lib.sh", "echo '"+goodJSON+"'")
		write(elsewhere, "bin/solver", "\x7fELF")
		write(dir, "main.py", "import helper\nfrom parts.beam import stress\n# see plot\n")
		for _, name := range []string{"helper.py", "parts/beam.py", "plot.py", "calls.log", "notes.txt"} {
			write(dir, name, "")
		}
		config := configure(dir, plugin.JSON, "sh", script, "--settings="+write(dir, "settings.toml", ""))
		config.Env = map[string]string{"OFFSET": fmt.Sprint(changed == "env"), "HERE": "{{study_dir}}"}
		config.Link = []string{write(dir, "prices.csv", "1"), filepath.Dir(write(dir, "data/mesh", "1"))}
		t.Setenv("PATH", filepath.Join(elsewhere, "bin")+":/usr/bin:/bin")
		return versionOf(t, mustOpen(t, config, dir))
	}
	original := version("")
	for changed, want := range map[string]string{
		"env": "env OFFSET", "model.sh": "file model.sh", "lib.sh": "file lib.sh", "bin/solver": "file solver", "helper.py": "file helper.py",
		"parts/beam.py": "file parts/beam.py", "settings.toml": "file settings.toml", "prices.csv": "file prices.csv", "data/mesh": "folder data",
		"plot.py": "", "calls.log": "", "notes.txt": "",
	} {
		other := version(changed)
		if got := fmt.Sprint(original.Differences(other)); got != "["+want+"]" || (other.ID == original.ID) != (want == "") {
			t.Errorf("a change of %s gives %s and %s, which differ in %s", changed, original.ID, other.ID, got)
		}
	}
}

func TestAnEditChangesTheVersionOfNewProcessesAlone(t *testing.T) {
	dir := t.TempDir()
	const script = "while read x; do [ $1 ] && echo 1 2 3 || echo '" + goodJSON + "'; done #"
	path := harness.WriteFile(t, dir, "model.sh", script+"a")
	fresh, lasting := mustOpen(t, configure(dir, plugin.JSON, "sh", "model.sh"), dir), mustOpen(t, configure(dir, plugin.Lines, "sh", "model.sh", "lines"), dir)
	before, loaded := versionOf(t, fresh), versionOf(t, lasting)

	// The size and the time stamp stay, as they can after two quick saves.
	info, _ := os.Stat(path)
	harness.WriteFile(t, dir, "model.sh", script+"b")
	if err := os.Chtimes(path, info.ModTime(), info.ModTime()); err != nil {
		t.Fatal(err)
	}
	harness.Eventually(t, "another version", func() bool { return versionOf(t, fresh).ID != before.ID })
	if now := versionOf(t, lasting); now.ID != loaded.ID {
		t.Errorf("a running process went from %v to %v", loaded, now)
	}
	harness.WriteFile(t, dir, "model.sh", script+"a")
	harness.Eventually(t, "the first version", func() bool { return versionOf(t, fresh).ID == before.ID })
}
