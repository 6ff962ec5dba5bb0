//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

func TestSeedRepeatsOnAnyNumberOfSlotsAndWhenExtended(t *testing.T) {
	t.Parallel()
	whole, extended := t.TempDir(), t.TempDir()
	study := []string{"run", "--problem", "zdt1", "--algorithm", "nsga2", "--seed", "7"}
	harness.Run(t, append(study, "--out", whole, "--evaluations", "1000", "--slots", "1")...)
	harness.Run(t, append(study, "--out", extended, "--evaluations", "450", "--slots", "9")...)
	harness.Run(t, "resume", extended, "--evaluations", "1000")
	harness.ExactBudget(t, whole, 1000)
	harness.SameEvaluations(t, whole, extended)

	harness.Start(t, append(study, "--out", whole, "--evaluations", "5")...).Expect(2)
	harness.Start(t, "resume", whole, "--evaluations", "5").Expect(2).AwaitLog("at least")
	harness.Start(t, "resume", whole, "--set", "problem.options.variables=4").Expect(2).AwaitLog("no longer")
	harness.Run(t, "resume", whole, "--algorithm", "cpea", "--evaluations", "1200")
	harness.ExactBudget(t, whole, 1200)
}

func TestInterruptedAndKilledRunsResumeExactly(t *testing.T) {
	t.Parallel()
	clean, broken := t.TempDir(), t.TempDir()
	study := []string{"run", "--problem", "district-heating", "--algorithm", "cpea", "--seed", "3", "--evaluations", "1500", "--slots", "1"}
	harness.Run(t, append(study, "--out", clean)...)

	first := harness.Start(t, append(study, "--out", broken)...)
	harness.AwaitEnded(t, broken, 50)
	first.Signal(os.Interrupt)
	first.Expect(130).AwaitLog("manyfront resume")

	second := harness.Start(t, "resume", broken, "--slots", "1")
	harness.AwaitEnded(t, broken, harness.Ended(broken)+50)
	second.Kill()

	harness.Run(t, "resume", broken)
	harness.SameEvaluations(t, clean, broken)
}

func TestTimeLimitAndStallStopARun(t *testing.T) {
	t.Parallel()
	for key, want := range map[string]string{"stop.time=300ms": "time limit", "stop.stalled=300": "not improved"} {
		summary := harness.Run(t, "run", "--problem", "zdt1", "--algorithm", "nsga2", "--set", key, "--out", t.TempDir())
		if !strings.Contains(summary, want) {
			t.Errorf("%s: the summary does not say %q:\n%s", key, want, summary)
		}
	}
}

func TestBadStudyExitsBeforeAnyEvaluation(t *testing.T) {
	t.Parallel()
	const rest = "objectives: [{name: f}]\nevaluator: {protocol: json, command: [cat]}\nstop: {evaluations: 5}\n"
	for text, wants := range map[string][]string{
		"problem: zdt1\nstop: {evaluatoins: 5}\n":                                                          {"study.yaml:2", "evaluations"},
		"variables:\n  - {name: x, type: real, min: 2, max: 1}\n" + rest:                                   {"study.yaml:2", "reversed"},
		"variables:\n  - {name: x, type: real, min: 2}\n" + rest:                                           {"study.yaml:2", "max"},
		"variables:\n  - {name: x, type: boolean}\n  - {name: x, type: boolean}\n" + rest:                  {"study.yaml:3", "duplicate"},
		"stop: {evaluations: 5}\nproblem:\n  builtin: district-heating\n  options: {series: absent.csv}\n": {"study.yaml:4", "absent.csv"},
		"problem: zdt1\n": {"never stops"},
	} {
		dir := t.TempDir()
		out := filepath.Join(dir, "out")
		harness.Start(t, "run", harness.WriteFile(t, dir, "study.yaml", text), "--out", out).Expect(2).AwaitLog(wants...)
		if _, err := os.Stat(out); err == nil {
			t.Errorf("%q left a run folder", text)
		}
	}
}

func TestFlagsComeFromTheEnvironment(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	cmd := exec.Command(harness.Binary, "run", "--problem", "zdt2", "--algorithm", "nsga2")
	cmd.Env = append(os.Environ(), "MANYFRONT_OUT="+out, "MANYFRONT_EVALUATIONS=33", "MANYFRONT_PROBLEM=absent")
	harness.StartCommand(t, cmd).Expect(0)
	harness.ExactBudget(t, out, 33)
	harness.Start(t, "run", "--no-such-flag").Expect(2)
	harness.Start(t, "resume", t.TempDir()).Expect(2)
}
