//go:build platforms && linux

// Package platforms runs the builds for other platforms under emulation.
package platforms

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

const budget = 10

func TestMain(m *testing.M) { os.Exit(harness.Main(m)) }

// A platform is a build of manyfront and of a model, and the way to run them.
type platform struct {
	command []string
	model   string
	env     []string
	// path spells a path of this machine as the platform sees it.
	path func(string) string
}

func tool(t *testing.T, env []string, args ...string) {
	t.Helper()
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Env = append(os.Environ(), env...)
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%q: %v\n%s", args, err, output)
	}
}

func build(t *testing.T, system, processor, source, name string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	tool(t, []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + processor}, "go", "build", "-o", path, source)
	return path
}

// withQEMU runs a command in namespaces of its own, where the kernel hands every arm64
// program to qemu-user. That needs Linux 6.7. The bytes are the start of an arm64 ELF file, and their mask.
const withQEMU = `mount -t binfmt_misc none "$1" && printf %s ":arm64:M::` +
	`\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00\x02\x00\xb7\x00:` +
	`\xff\xff\xff\xff\xff\xff\xff\x00\xff\xff\xff\xff\xff\xff\xff\xff\xfe\xff\xff\xff:` +
	`$(command -v qemu-aarch64):P" >"$1/register" && shift && exec "$@"`

func TestArm64UnderQEMU(t *testing.T) {
	p := platform{
		command: []string{
			"unshare", "--map-root-user", "--mount", "sh", "-c", withQEMU, "sh", t.TempDir(),
			build(t, "linux", "arm64", "../../cmd/manyfront", "manyfront"),
		},
		model: build(t, "linux", "arm64", "./testdata/model", "model"),
		path:  func(path string) string { return path },
	}
	p.try(t)
}

func TestWindowsUnderWine(t *testing.T) {
	prefix := t.TempDir()
	p := platform{
		command: []string{"wine", build(t, "windows", "amd64", "../../cmd/manyfront", "manyfront.exe")},
		model:   build(t, "windows", "amd64", "./testdata/model", "model.exe"),
		env:     []string{"WINEPREFIX=" + prefix, "WINEDEBUG=-all", "WINEDLLOVERRIDES=mscoree,mshtml="},
		path:    func(path string) string { return "Z:" + strings.ReplaceAll(path, "/", `\`) },
	}
	// A server that stays, with no pipe of ours to hold open. Stopping it ends this prefix's processes alone.
	tool(t, p.env, "sh", "-c", "wineserver --persistent >/dev/null 2>&1 && wine wineboot --init >/dev/null 2>&1")
	t.Cleanup(func() { tool(t, p.env, "sh", "-c", "wineserver --kill; wineserver --wait") })
	tool(t, nil, "x86_64-w64-mingw32-gcc", "-shared", "-o", filepath.Join(prefix, "drive_c/windows/system32/bcryptprimitives.dll"),
		"testdata/bcryptprimitives.c", "-ladvapi32")
	p.try(t)
}

func (p *platform) start(t *testing.T, args ...string) *harness.Process {
	t.Helper()
	cmd := exec.Command(p.command[0], slices.Concat(p.command[1:], args)...)
	cmd.Env = append(os.Environ(), p.env...)
	return harness.StartCommand(t, cmd)
}

// begin starts a study in a new folder, in which the model finds the file that stalls it.
func (p *platform) begin(t *testing.T, stall, timeout string) (dir string, run *harness.Process) {
	t.Helper()
	dir = t.TempDir()
	harness.WriteFile(t, dir, stall, "")
	if err := os.Mkdir(filepath.Join(dir, "calls"), 0o777); err != nil {
		t.Fatal(err)
	}
	study := harness.WriteFile(t, dir, "study.yaml", fmt.Sprintf(`
variables: [{name: x, type: real, min: 0, max: 1}]
objectives: [{name: cost}, {name: waste}]
evaluator: {command: ['%s', '%s'], timeout: %s, retries: 0}
stop: {evaluations: %d}
`, p.path(p.model), p.path(dir), timeout, budget))
	return dir, p.start(t, "run", p.path(study), "--out", p.path(filepath.Join(dir, "run")), "--slots", "1")
}

// rows checks the outcomes, and that this machine's build reads the same from the folder.
func (p *platform) rows(t *testing.T, dir string) (good, failed []harness.Row) {
	t.Helper()
	var rows []harness.Row
	export := p.start(t, "export", p.path(filepath.Join(dir, "run")), "--what", "evaluations", "--format", "json").Expect(0)
	if err := json.Unmarshal([]byte(export.Stdout.String()), &rows); err != nil {
		t.Fatal(err)
	}
	if native := harness.Export(t, filepath.Join(dir, "run"), "evaluations"); !reflect.DeepEqual(rows, native) {
		t.Errorf("the platform exports\n%v\nand this machine\n%v", rows, native)
	}
	for _, row := range rows {
		if row.Status != "ok" {
			failed = append(failed, row)
			continue
		}
		good = append(good, row)
		if x := row.Variables["x"].(float64); row.Objectives["cost"] != x || row.Objectives["waste"] != 1-x {
			t.Errorf("a wrong outcome: %+v", row)
		}
	}
	return good, failed
}

func calls(dir string) int { return len(testkit.Must(os.ReadDir(filepath.Join(dir, "calls")))) }

func (p *platform) awaitNoModel(t *testing.T) {
	t.Helper()
	harness.Eventually(t, "the model's processes to end", func() bool {
		return !slices.ContainsFunc(testkit.Must(filepath.Glob("/proc/[0-9]*/cmdline")), func(file string) bool {
			line, _ := os.ReadFile(file)
			return strings.Contains(string(line), p.path(p.model))
		})
	})
}

func (p *platform) try(t *testing.T) {
	t.Run("a model", func(t *testing.T) {
		dir, run := p.begin(t, "none", "1m")
		testkit.Contains(t, run.Expect(0).Stdout.String(), "report.html")
		if good, _ := p.rows(t, dir); len(good) != budget || calls(dir) != budget {
			t.Errorf("%d outcomes of %d calls", len(good), calls(dir))
		}
	})
	t.Run("a timeout", func(t *testing.T) {
		dir, run := p.begin(t, "stall-third", "5s")
		run.Expect(0)
		if good, failed := p.rows(t, dir); len(good) != budget-1 || len(failed) != 1 || !strings.Contains(failed[0].Error, "timed out") {
			t.Errorf("%d outcomes, and the failures %+v", len(good), failed)
		}
		p.awaitNoModel(t)
	})
	t.Run("a kill and a resume", func(t *testing.T) {
		dir, run := p.begin(t, "stall-from-sixth", "4m")
		harness.Eventually(t, "the sixth call", func() bool { return calls(dir) == 6 })
		run.Kill()
		p.awaitNoModel(t)
		before, _ := p.rows(t, dir)
		if err := os.Remove(filepath.Join(dir, "stall-from-sixth")); err != nil {
			t.Fatal(err)
		}
		p.start(t, "resume", p.path(filepath.Join(dir, "run")), "--slots", "1").Expect(0)
		if after, _ := p.rows(t, dir); len(before) != 5 || len(after) != budget || calls(dir) != budget+1 {
			t.Errorf("%d outcomes at the kill, and %d of %d calls at the end", len(before), len(after), calls(dir))
		}
	})
}
