//go:build unix

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/run/collected"
	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

// collectingModel leaves a file that names its point, a large one, and three that cannot be collected.
// Under lines it writes odd.txt only for odd points, and in the same folder each time.
const collectingModel = `
answer() {
  mkdir -p out; echo "$1" > out/x.txt; echo "log of $1"
  head -c 600000 /dev/zero > big.bin
  if [ $(($1 % 2)) = 1 ]; then echo "$1" > odd.txt; fi
  ln -sf "$MANYFRONT_STUDY_DIR/study.yaml" link.txt; [ -e pipe.txt ] || mkfifo pipe.txt; : > 'a\b.txt'
  echo "$1" >> "$MANYFRONT_STUDY_DIR/calls"
  while [ -e "$MANYFRONT_STUDY_DIR/hold" ]; do sleep 0.02; done
  echo "$1 $((100 - $1))"
}
case $# in
  0) while read -r x; do answer "$x"; done ;;
  1) answer "$1" ;;
  2) answer "$(awk 'NR == 2 {print $1}' "$1")" > printed; cat printed; tail -n 1 printed > "$2" ;;
esac
`

const (
	perPoint = `protocol: files, command: [sh, model.sh, "{{x}}"], outputs: [{name: f, pattern: '^(\d+) \d+$'}, {name: g, pattern: '^\d+ (\d+)$'},
  {name: further, pattern: 'log of (\d+)'}]`
	perSlot  = "protocol: lines, command: [sh, model.sh]"
	asDriver = "protocol: dakota, command: [sh, model.sh], file_tag: true"
)

func collectingStudy(t *testing.T, evaluator string) (dir, study string) {
	dir = t.TempDir()
	harness.WriteFile(t, dir, "model.sh", collectingModel)
	return dir, harness.WriteFile(t, dir, "study.yaml", `
variables: [{name: x, type: integer, min: 1, max: 99}]
objectives: [{name: f}, {name: g}]
evaluator: {`+evaluator+`, collect: [out, "*.txt", ./big.bin], work_dir: work}
algorithm: random
seed: 1
stop: {evaluations: 6}
`)
}

// expectFiles checks that each evaluation has the files of its own point, and that the folder holds no others.
func expectFiles(t *testing.T, run string, count int) {
	t.Helper()
	for _, row := range harness.Export(t, run, "evaluations") {
		dir, x := collected.Dir(run, row.ID), int(row.Variables["x"].(float64))
		read := func(name string) string {
			text, _ := os.ReadFile(filepath.Join(dir, name))
			return string(text)
		}
		var names []string
		for _, file := range collected.List(dir) {
			names = append(names, file.Name)
		}
		want := []string{"big.bin", "manyfront.log", "odd.txt", "out/x.txt"}
		if x%2 == 0 {
			want = slices.Delete(want, 2, 3)
		}
		log := read("manyfront.log")
		if !slices.Equal(names, want) || read("out/x.txt") != fmt.Sprintln(x) || len(read("big.bin")) != 600_000 || strings.Count(log, "log of") != 1 {
			t.Errorf("evaluation %d of x = %d has %v, %q and the log %q", row.ID, x, names, read("out/x.txt"), log)
		}
		testkit.Contains(t, log, fmt.Sprintf("log of %d\n", x), `"link.txt" is not collected`, `"pipe.txt" is not collected`, `"a\\b.txt" is not collected`)
	}
	if entries := testkit.Must(os.ReadDir(filepath.Join(run, collected.FolderName))); len(entries) != count {
		t.Errorf("the run has the folders %v, want %d", entries, count)
	}
}

func TestLocalSlotsCollectAndAWarmStartKeepsTheFiles(t *testing.T) {
	t.Parallel()
	for _, evaluator := range []string{perPoint, perSlot} {
		dir, study := collectingStudy(t, evaluator)
		first, second := filepath.Join(dir, "first"), filepath.Join(dir, "second")
		testkit.Contains(t, harness.Run(t, "check", study, "--points", "1"), "big.bin (600,000 bytes)")
		harness.Run(t, "run", study, "--out", first, "--slots", "1")
		expectFiles(t, first, 6)
		harness.Run(t, "run", study, "--out", second, "--set", "start_from="+first, "--evaluations", "1")
		expectFiles(t, second, 7)
	}
}

func TestARetryWithoutFilesDropsTheEarlierOnes(t *testing.T) {
	t.Parallel()
	_, study := collectingStudy(t, perSlot)
	out := t.TempDir()
	harness.Run(t, "run", study, "--out", out, "--evaluations", "2")
	harness.Run(t, "retry", out, "1")
	harness.Run(t, "resume", out, "--set", "evaluator.collect=")
	if retried, other := collected.List(collected.Dir(out, 1)), collected.List(collected.Dir(out, 2)); len(retried) > 0 || len(other) == 0 {
		t.Errorf("the retried evaluation has %v, and the other %v", retried, other)
	}
}

func TestAnInfeasibleDesignNeedNotWriteItsFiles(t *testing.T) {
	t.Parallel()
	for _, evaluator := range []string{
		`protocol: lines, command: [sh, -c, 'while read -r x; do echo 1 1; done']`,
		`command: [echo, '{"objectives": {"f": 1}, "constraints": {"gap": 1}}']`,
	} {
		for limit, warns := range []bool{false, true} {
			study := harness.WriteFile(t, t.TempDir(), "study.yaml", fmt.Sprintf(`variables: [{name: x, type: real, min: 0, max: 1}]
objectives: [{name: f}]
constraints: [{name: gap, max: %d}]
evaluator: {%s, collect: [plot.png]}`, limit, evaluator))
			run := harness.Start(t, "run", study, "--out", t.TempDir(), "--algorithm", "random", "--evaluations", "4").Expect(0)
			if strings.Contains(run.Stderr.String(), "nothing in the work folder matches") != warns {
				t.Errorf("with %s and the limit %d, the log is:\n%s", evaluator, limit, run.Stderr.String())
			}
		}
	}
}

func TestADakotaDriversFilesAreCollected(t *testing.T) {
	t.Parallel()
	_, study := collectingStudy(t, asDriver)
	out := t.TempDir()
	harness.Run(t, "run", study, "--out", out)
	expectFiles(t, out, 6)
}

func TestFilesOutliveAKilledCoordinator(t *testing.T) {
	t.Parallel()
	dir, study := collectingStudy(t, perPoint)
	calls := func() int {
		text, _ := os.ReadFile(filepath.Join(dir, "calls"))
		return strings.Count(string(text), "\n")
	}
	hold, c := harness.WriteFile(t, dir, "hold", ""), newCluster(t, study)
	coordinator := c.run()
	c.node("--set", "evaluator.collect=").AwaitLog("node ready")
	coordinator.AwaitLog("refused", "the node's has not")
	nodes := []*harness.Process{c.node("--exit-when-done"), c.node("--exit-when-done")}
	harness.Eventually(t, "both nodes evaluate", func() bool { return calls() == 2 })
	coordinator.Kill()
	if err := os.Remove(hold); err != nil {
		t.Fatal(err)
	}
	c.resume().Expect(0)
	expectFiles(t, c.out, 6)
	testkit.Contains(t, harness.Run(t, "export", c.out, "--format", "json"), `"outputs":{"further":`)
	for _, node := range nodes {
		node.Expect(0)
	}
	if left, _ := filepath.Glob(filepath.Join(dir, "work", "*")); calls() != 6 || left != nil {
		t.Errorf("the model ran %d times, and the nodes left %v", calls(), left)
	}
}
