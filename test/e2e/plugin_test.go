//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

// The model prints a banner and progress, ends lines with CRLF, and writes 1.0…D+03.
func TestModelIsReadThroughNoise(t *testing.T) {
	forProtocols(t, allProtocols, func(t *testing.T, protocol string) {
		s := newFakeStudy(t, protocol, "none")
		s.run(8).Expect(0)
		rows := s.expectOutcomes(8)
		if !slices.ContainsFunc(rows, func(row harness.Row) bool { return row.Variables["tag"] != "steel" }) {
			t.Error("the awkward choice was never tried")
		}
		if left, _ := os.ReadDir(s.work); len(left) > 0 {
			t.Errorf("work folders are left: %v", left)
		}
		s.expectNoSurvivors()
	})
}

func TestModelGetsAwkwardChoiceOrRefusesIt(t *testing.T) {
	forProtocols(t, []string{"lines", "dakota"}, func(t *testing.T, protocol string) {
		s, awkward := newFakeStudy(t, protocol, "none"), "variables.tag.values=['"+awkwardChoice+"']"
		s.run(2, awkward).Expect(2).AwaitLog(awkwardChoice, "cannot reach the model")
		if protocol == "dakota" {
			s.run(2, awkward, "evaluator.aprepro=true").Expect(0)
			s.expectOutcomes(2)
		}
	})
}

func TestModelThatFailsOnceChangesNothing(t *testing.T) {
	forProtocols(t, []string{"json", "lines", "grpc"}, func(t *testing.T, protocol string) {
		const budget = 20
		clean := newFakeStudy(t, protocol, "none")
		clean.run(budget, "algorithm.population=8").Expect(0)
		for _, fault := range []string{"flaky", "hang-once"} {
			s := newFakeStudy(t, protocol, fault)
			s.run(budget, "algorithm.population=8", "evaluator.timeout=2s").Expect(0)
			harness.SameEvaluations(t, clean.out, s.out)
			if len(s.noted("calls")) <= budget {
				t.Errorf("%s: nothing was tried again", fault)
			}
			s.expectNoSurvivors()
		}
	})
}

func TestModelThatFailsInPartOfTheSpace(t *testing.T) {
	forProtocols(t, []string{"json", "lines", "files", "dakota"}, func(t *testing.T, protocol string) {
		fault, cause := "crash", []string{"exited with status 1", "the mesh is inverted"}
		if protocol == "dakota" {
			fault, cause = "refuse", []string{"reported a failure"}
		}
		s := newFakeStudy(t, protocol, fault)
		s.run(10, "evaluator.retries=1", "evaluator.keep_limit=2").Expect(0)
		for _, row := range s.expectOutcomes(10, cause...) {
			if want := map[string]int{"ok": 1, "failed": 2}[row.Status]; row.Attempts != want {
				t.Errorf("want %d attempts: %+v", want, row)
			}
		}
		testkit.Contains(t, harness.Run(t, "status", s.out), cause[0])
		if kept := s.workFolders(); len(kept) != 2 {
			t.Errorf("want 2 kept folders: %v", kept)
		}
	})
}

func TestModelWithBadValuesIsToldWhich(t *testing.T) {
	forProtocols(t, allProtocols, func(t *testing.T, protocol string) {
		for fault, cause := range map[string]string{"nan": "is NaN", "inf": "is -Inf", "short": "is missing", "misnamed": "is missing"} {
			if protocol == "files" && cause == "is missing" {
				cause = "cannot be read from report.txt"
			} else if fault == "misnamed" && (protocol == "lines" || protocol == "grpc") {
				continue // these have no names
			}
			s, overrides := newFakeStudy(t, protocol, fault), []string{}
			if protocol == "dakota" {
				overrides = append(overrides, "evaluator.labeled=true")
			}
			eval := exec.Command(harness.Binary, append([]string{"eval", s.path}, setFlags(overrides)...)...)
			eval.Stdin = strings.NewReader("0.5 steel\n")
			harness.StartCommand(t, eval).Expect(1).AwaitLog(`objective "life" ` + cause)
		}
	})
}

func TestModelAndItsChildrenAreKilledAtTheTimeout(t *testing.T) {
	forProtocols(t, []string{"json", "lines"}, func(t *testing.T, protocol string) {
		s := newFakeStudy(t, protocol, "hang")
		s.run(6, "evaluator.timeout=2s", "evaluator.retries=0").Expect(0)
		s.expectOutcomes(6, "timed out after 2s", "waiting for ever", "work folder: "+s.work)
		s.expectNoSurvivors()
	})
}

func TestModelLeavesNoChildWhenItSucceeds(t *testing.T) {
	t.Parallel()
	s := newFakeStudy(t, "json", "litter")
	s.run(2).Expect(0)
	s.expectOutcomes(2)
	s.expectNoSurvivors()
}

func TestModelDiesWithAKilledCoordinator(t *testing.T) {
	forProtocols(t, []string{"json", "lines", "grpc"}, func(t *testing.T, protocol string) {
		s := newFakeStudy(t, protocol, "hang-always")
		coordinator := s.run(1)
		harness.Eventually(t, "the model's children", func() bool { return len(s.noted("pids")) >= 3 })
		coordinator.Kill()
		s.expectNoSurvivors()
		harness.Eventually(t, "the work folders to go", func() bool { return len(s.workFolders()) == 0 })
	})
}

func TestModelDoesNotHearTheFirstInterrupt(t *testing.T) {
	t.Parallel()
	s := newFakeStudy(t, "json", "hang-always")
	run := exec.Command(harness.Binary, "run", s.path, "--out", s.out, "--evaluations", "1",
		"--set", "evaluator.timeout=2s", "--set", "evaluator.retries=0")
	run.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	coordinator := harness.StartCommand(t, run)
	harness.Eventually(t, "the model's children", func() bool { return len(s.noted("pids")) >= 3 })
	if err := syscall.Kill(-run.Process.Pid, syscall.SIGINT); err != nil { // as a terminal does
		t.Fatal(err)
	}
	harness.Eventually(t, "the run to end", coordinator.Exited)
	testkit.Contains(t, harness.Export(t, s.out, "evaluations")[0].Error, "timed out")
}

func TestModelThatNeverFlushes(t *testing.T) {
	t.Parallel()
	process := newFakeStudy(t, "lines", "unflushed").check("evaluator.timeout=300ms").Expect(1)
	testkit.Contains(t, process.Stdout.String(), "timed out after 300ms", "does not flush")
}

func TestModelThatFloodsItsOutput(t *testing.T) {
	forProtocols(t, []string{"json", "lines"}, func(t *testing.T, protocol string) {
		s := newFakeStudy(t, protocol, "flood")
		process := harness.Start(t, "check", s.path, "--points", "1", "--set", "evaluator.max_output_mib=128").Expect(1)
		testkit.Contains(t, process.Stdout.String(), "floods its output")
		// Linux counts the peak from before the exec too, which is this test's own.
		var own syscall.Rusage
		if err := syscall.Getrusage(syscall.RUSAGE_SELF, &own); err != nil {
			t.Fatal(err)
		}
		if peak := process.Cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss; runtime.GOOS == "linux" && peak > max(100<<10, own.Maxrss) {
			t.Errorf("manyfront took %d KiB", peak)
		}
	})
}

func TestModelThatCannotStartIsResumable(t *testing.T) {
	t.Parallel()
	s := newFakeStudy(t, "json", "none")
	s.run(4, "evaluator.command.0=./model").Expect(1).AwaitLog("cannot start", "no such file", "manyfront resume")
	if err := os.Symlink(s.model, filepath.Join(s.dir, "model")); err != nil {
		t.Fatal(err)
	}
	harness.Run(t, "resume", s.out)
	s.expectOutcomes(4)
}

func TestModelThatFailsEverywhereStopsEarly(t *testing.T) {
	forProtocols(t, []string{"json", "lines", "grpc"}, func(t *testing.T, protocol string) {
		s := newFakeStudy(t, protocol, "none")
		broken := harness.WriteFile(t, s.state, "broken", "")
		s.run(40, "evaluator.retries=0").Expect(1).AwaitLog("No module named 'solver'")
		if starts := len(s.noted("pids")); starts > 30 {
			t.Errorf("the model was started %d times", starts)
		}
		if err := os.Remove(broken); err != nil {
			t.Fatal(err)
		}
		if protocol == "grpc" {
			s.run(40).Expect(0) // without a description there was no run to resume
		} else {
			harness.Run(t, "resume", s.out)
		}
		s.expectOutcomes(40)
	})
}

func TestModelServesANodeFromACopyOfTheStudy(t *testing.T) {
	forProtocols(t, []string{"files", "grpc"}, func(t *testing.T, protocol string) {
		s, copied := newFakeStudy(t, protocol, "none"), newFakeStudy(t, protocol, "none")
		c := newCluster(t, s.path)
		s.out = c.out
		coordinator := c.run("--evaluations", "8")
		if protocol == "files" {
			edited := newFakeStudy(t, protocol, "none")
			harness.WriteFile(t, edited.dir, "deck.inp.tmpl", "X {{x}}\nTAG {{tag}}\nMESH coarse\n")
			c.study = []string{edited.path}
			c.node().AwaitLog("cannot serve", "deck.inp")
		}
		c.study = []string{copied.path}
		node := c.node("--exit-when-done")
		coordinator.Expect(0)
		node.Expect(0)
		s.expectOutcomes(8)
		if len(s.noted("calls")) != 0 || len(copied.noted("calls")) != 8 {
			t.Errorf("the coordinator evaluated %v and the node %v", s.noted("calls"), copied.noted("calls"))
		}
		copied.expectNoSurvivors()
	})
}

func TestModelSeesNoFlagVariables(t *testing.T) {
	t.Parallel()
	s := newFakeStudy(t, "json", "environment")
	check := exec.Command(harness.Binary, "check", s.path)
	check.Env = append(os.Environ(), "MANYFRONT_SECRET_FILE=cluster.secret", "MANYFRONT_POINTS=1", "LICENCE_SERVER=27000")
	harness.StartCommand(t, check).Expect(0)
	environment := strings.Join(s.noted("environment"), "\n")
	for text, wanted := range map[string]bool{
		"LICENCE_SERVER=27000": true, "MANYFRONT_EVAL_ID=1": true, "MANYFRONT_STUDY_DIR=" + s.dir: true,
		"cluster.secret": false, "MANYFRONT_POINTS": false,
	} {
		if strings.Contains(environment, text) != wanted {
			t.Errorf("%s is in the model's environment: want %v", text, wanted)
		}
	}
}
