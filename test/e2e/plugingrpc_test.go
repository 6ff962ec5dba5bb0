//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/manyfront/manyfront/internal/evaluator/model"
	"github.com/manyfront/manyfront/internal/evaluator/slots"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/internal/work"
)

// evaluateAtOnce gives each slot one message of values of x, and returns the results by x.
func (s *fakeStudy) evaluateAtOnce(messages [][]float64, overrides ...string) map[float64]work.Result {
	source, err := study.Read(s.path, overrides)
	if err != nil {
		s.t.Fatal(err)
	}
	parsed, err := study.Parse(source)
	if err != nil {
		s.t.Fatal(err)
	}
	parsed.Evaluator.Host.Slots = len(messages)
	opened, err := model.Open(parsed)
	if err != nil {
		s.t.Fatal(err)
	}
	defer opened.Close()
	points, delivered := slices.Concat(messages...), make(chan []work.Result, 100)
	var running sync.WaitGroup
	for slot, message := range messages {
		var tasks []work.Task
		for _, x := range message {
			tasks = append(tasks, work.Task{Key: work.Key{ID: uint64(slices.Index(points, x) + 1), Attempt: 1}, Point: []float64{x, 0}})
		}
		running.Go(func() {
			opened.(slots.Batcher).EvaluateBatch(s.t.Context(), slot, tasks, func(results []work.Result) { delivered <- results })
		})
	}
	running.Wait()
	close(delivered)
	byPoint, count := map[float64]work.Result{}, 0
	for results := range delivered {
		for _, result := range results {
			byPoint[points[result.ID-1]] = result
			count++
		}
	}
	if count != len(points) || len(byPoint) != count {
		s.t.Errorf("%d results for %d points", count, len(points))
	}
	return byPoint
}

func TestPluginChargesOnlyTheGuiltyPoint(t *testing.T) {
	t.Parallel()
	apart, together := [][]float64{{0.1}, {0.9}, {0.2}}, [][]float64{{0.1, 0.9, 0.2, 0.3}, {0.4}}
	for _, test := range []struct {
		name, fault, quirk, cause string
		messages                  [][]float64
		starts                    int // if it is certain
	}{
		{"crash beside slow points", "crash", "slow", "the mesh is inverted", apart, 0},
		{"crash within a message", "crash", "slow", "the mesh is inverted", together, 0},
		{"hang beside other points", "hang", "slow", "timed out after 3s", apart, 1},
		{"hang within a message", "hang", "none", "timed out after 3s", together, 2},
		{"hang that is cancelled", "hang", "cancels", "stopped on request", apart, 1},
		{"freeze", "freeze", "slow", "timed out after 3s", apart, 0},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			s := newFakeStudy(t, "grpc", test.fault)
			for x, result := range s.evaluateAtOnce(test.messages, "evaluator.timeout=3s", "evaluator.env.FAKE_QUIRK="+test.quirk) {
				if x > 0.7 {
					testkit.Contains(t, result.Error, test.cause)
				} else if result.Failed() || result.Outcome.Objectives[0] != 1000+x {
					t.Errorf("the innocent point %v got %+v", x, result)
				}
			}
			if starts := len(s.noted("addresses")); test.starts > 0 && starts != test.starts {
				t.Errorf("the plug-in was started %d times, want %d", starts, test.starts)
			}
			s.expectNoSurvivors()
		})
	}
}

func TestPluginThatCrashesInPartOfTheSpace(t *testing.T) {
	t.Parallel()
	s := newFakeStudy(t, "grpc", "crash")
	s.run(10, "evaluator.retries=0").Expect(0)
	s.expectOutcomes(10, "the plug-in exited with status 1", "the mesh is inverted")
}

func TestPluginWithoutEvaluateStopsTheRun(t *testing.T) {
	t.Parallel()
	newFakeStudy(t, "grpc", "none").run(30, "evaluator.retries=0", "evaluator.env.FAKE_QUIRK=mute").Expect(1).AwaitLog("Unimplemented")
}

func TestPluginDescribesItselfAndGetsQuickPointsInBatches(t *testing.T) {
	t.Parallel()
	s := newFakeStudy(t, "grpc", "none")
	s.run(1000, "window=", "variables=", "objectives=", "constraints=", "evaluator.processes=slots").Expect(0)
	s.expectOutcomes(1000)
	if !slices.ContainsFunc(s.noted("messages"), func(size string) bool { return size != "1" }) {
		t.Error("every message had one point")
	}
	addresses := s.noted("addresses")
	if len(addresses) != 2 {
		t.Errorf("want a process for each slot: %v", addresses)
	}
	if _, err := os.Stat(filepath.Dir(addresses[0])); err == nil {
		t.Errorf("%s is left", addresses[0])
	}
}

func TestPluginRefusesAStudyOfAnotherProblem(t *testing.T) {
	t.Parallel()
	s, own := newFakeStudy(t, "grpc", "none"), "evaluator.env.FAKE_QUIRK=own-problem"
	s.check(own, "variables.x.max=0.5").Expect(0)
	s.check(own, "variables.x.max=2").Expect(2).AwaitLog(`the real "x", from 0 to 1`)
	s.check(own, "objectives.0.name=price").Expect(2).AwaitLog(`["cost" "life"]`)
}

func TestPluginThatIsAlreadyRunning(t *testing.T) {
	t.Parallel()
	s := newFakeStudy(t, "grpc", "none")
	address := "unix:" + filepath.Join(filepath.Dir(harness.Binary), "running.sock")
	remote := []string{"evaluator={protocol: grpc, address: '" + address + "'}"}
	s.check(append(remote, "evaluator.start_timeout=50ms")...).Expect(1).AwaitLog("no evaluator answers at")

	server := exec.Command(s.model, "grpc", "none")
	server.Env = []string{"MANYFRONT_PLUGIN_ADDRESS=" + address, "MANYFRONT_PLUGIN_SLOTS=2", "FAKE_QUIRK=clingy"}
	harness.StartCommand(t, server)
	s.run(8, remote...).Expect(0)
	s.expectOutcomes(8)
	testkit.Contains(t, s.check(remote...).Expect(0).Stdout.String(), "pass  a new stream")
}

func TestPluginThatCannotStartLetsTheRunBeRepeated(t *testing.T) {
	t.Parallel()
	s := newFakeStudy(t, "grpc", "none")
	s.run(4, "evaluator.command.0=./model").Expect(1).AwaitLog("cannot start", "repeat this command")
	s.run(4).Expect(0)
	s.expectOutcomes(4)
}
