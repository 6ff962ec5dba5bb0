//go:build system && linux

package system

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/testing/harness"
)

const slurmConf = `ClusterName=test
SlurmctldHost=localhost
SlurmUser=root
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
# A requeued job waits for this many seconds.
AuthInfo=cred_expire=5
MessageTimeout=60
ReturnToService=2
StateSaveLocation=%[1]s
SlurmdSpoolDir=%[1]s/spool
SlurmctldPidFile=%[1]s/slurmctld.pid
SlurmdPidFile=%[1]s/slurmd.pid
NodeName=localhost CPUs=%[2]d State=UNKNOWN
PartitionName=main Nodes=ALL Default=YES MaxTime=INFINITE State=UP
`

// The resolver returns no IPv4 address unless the host has one besides 127.0.0.1.
const slurmBoot = `ip link set lo up && ip address add 127.0.0.2/8 dev lo && hostname localhost || exit
slurmctld -D -c &
slurmd -D -N localhost &
echo started >&2
wait`

// A slurm is a one-host cluster in network and process namespaces of its own, so
// that every job ends with the test.
type slurm struct {
	t     *testing.T
	dir   string
	out   string
	boot  *harness.Process
	model *harness.Model
}

func newSlurm(t *testing.T, cpus int) *slurm {
	t.Parallel()
	needRoot(t)
	needTools(t, "slurmctld", "slurmd", "sbatch", "unshare", "nsenter", "ip")
	// The path of a socket in the spool folder must be short.
	dir, err := os.MkdirTemp("", "slurm-")
	if err != nil {
		t.Fatal(err)
	}
	s := &slurm{t: t, dir: dir, out: filepath.Join(dir, "runs", "100% a"), model: harness.NewModel(t)}
	t.Cleanup(func() {
		if t.Failed() {
			t.Log(s.log("*"))
		}
		_ = os.RemoveAll(dir)
	})
	harness.WriteFile(t, dir, "spool/empty", "")
	conf := harness.WriteFile(t, dir, "slurm.conf", fmt.Sprintf(slurmConf, dir, cpus))
	boot := exec.Command("unshare", "--net", "--uts", "--pid", "--mount-proc", "--kill-child", "sh", "-c", slurmBoot)
	boot.Env = append(os.Environ(), "SLURM_CONF="+conf)
	s.boot = harness.StartCommand(t, boot).AwaitLog("started\n")
	s.await("an idle cluster", func() bool {
		state, _ := s.command("sinfo", "--noheader", "--format=%T").Output()
		return string(state) == "idle\n"
	})
	return s
}

func (s *slurm) command(args ...string) *exec.Cmd {
	cmd := exec.Command("nsenter", append([]string{"--net", "--uts", "--target", strconv.Itoa(s.boot.Cmd.Process.Pid)}, args...)...)
	cmd.Dir = s.dir
	cmd.Env = append(slices.Clip(s.boot.Cmd.Env), "PATH="+filepath.Dir(harness.Binary)+":"+os.Getenv("PATH"))
	return cmd
}

func (s *slurm) run(args ...string) string {
	s.t.Helper()
	return harness.StartCommand(s.t, s.command(args...)).Expect(0).Stdout.String()
}

// await polls slowly, since each look starts a program.
func (s *slurm) await(what string, holds func() bool) {
	s.t.Helper()
	pace := time.NewTicker(300 * time.Millisecond)
	defer pace.Stop()
	harness.Eventually(s.t, what, func() bool {
		<-pace.C
		return holds()
	})
}

func (s *slurm) submit(args ...string) *harness.Process {
	command := []string{inCheckout(s.t, "deploy/slurm/manyfront-slurm"), s.model.Study, "--out", "runs/100% a"}
	return harness.StartCommand(s.t, s.command(append(command, args...)...))
}

// start submits, and returns the ids of the coordinator and of the array.
func (s *slurm) start(args ...string) (coordinator, array string) {
	lines := strings.Split(s.submit(args...).Expect(0).Stdout.String(), "\n")
	array, _, _ = strings.Cut(strings.Fields(lines[1])[1], "_")
	return strings.Fields(lines[0])[1], array
}

func (s *slurm) jobs(states string) []string {
	return strings.Fields(s.run("squeue", "--noheader", "--array", "--format=%i", "--states="+states))
}

func (s *slurm) awaitNoJobs() {
	s.t.Helper()
	s.await("an empty queue", func() bool { return len(s.jobs("PENDING,RUNNING,COMPLETING")) == 0 })
}

func (s *slurm) log(pattern string) string {
	var all strings.Builder
	paths, _ := filepath.Glob(filepath.Join(s.out+".slurm", pattern+".log"))
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		fmt.Fprintf(&all, "%s:\n%s", filepath.Base(path), text)
	}
	return all.String()
}

func (s *slurm) awaitLog(pattern, text string, times int) {
	s.t.Helper()
	s.await(fmt.Sprintf("%s to say %q", pattern, text), func() bool { return strings.Count(s.log(pattern), text) >= times })
}

func TestSlurmRunSurvivesCancelAndRequeue(t *testing.T) {
	// Three tasks fit beside the coordinator. The others wait, one of them to the end.
	s := newSlurm(t, 7)
	search := []string{"--evaluations", "80", "--window", "6"}
	options := []string{"--nodes", "5", "--cpus", "2", "--time", "1:00:00", "--set", "evaluator.retries=0", "--"}
	s.model.HoldAfter(0)
	coordinator, array := s.start(append(options, search...)...)
	s.awaitLog("coordinator", "node at work", 3)
	harness.AwaitNode(t, s.out, "sized by its allocation", func(node record.Node) bool { return node.Slots == 2 })
	s.model.HoldAfter(20)
	harness.AwaitEnded(t, s.out, 20)

	s.run("scancel", array+"_1")
	s.awaitLog("coordinator", "node at work", 4)
	s.model.HoldAfter(40)
	harness.AwaitEnded(t, s.out, 30)
	s.model.AwaitCalls(41)

	s.run("scontrol", "requeue", coordinator)
	s.awaitLog("coordinator", "interrupted; carry on", 1)
	s.model.Open()
	s.awaitNoJobs()

	harness.ExactBudget(t, s.out, 80)
	s.model.ExpectCalls(80, 82) // the cancelled task had two slots
	if answers := len(s.model.Answers()); answers != 80 {
		t.Errorf("the model finished %d evaluations, want 80", answers)
	}
	clean, _ := harness.CleanRun(t, search...)
	harness.SameEvaluations(t, s.out, clean)
	if !slices.Contains(s.jobs("COMPLETED"), coordinator) || len(s.jobs("FAILED")) > 0 {
		t.Errorf("the jobs ended as\n%s", s.run("squeue", "--states=all"))
	}

	// The address file now says that the run has finished.
	s.start(append(options, "--evaluations", "90")...)
	s.awaitNoJobs()
	harness.ExactBudget(t, s.out, 90)
}

func TestSlurmJobsDrainAndRequeueAtTheirTimeLimit(t *testing.T) {
	s := newSlurm(t, 5)
	s.model.HoldAfter(10)
	coordinator, array := s.start("--nodes", "1", "--cpus", "4", "--threads", "2", "--time", "60", "--drain", "600",
		"--", "--evaluations", "40")
	s.model.AwaitCalls(12)
	for _, job := range []string{coordinator, array + "_1"} {
		s.run("scontrol", "update", "JobId="+job, "TimeLimit=9")
	}
	s.awaitLog("*", "terminated: waiting for the running evaluations", 2)
	s.model.ExpectCalls(12, 12)
	s.model.Open()
	s.awaitLog("*", "the job queues again", 2)
	s.awaitNoJobs()
	harness.ExactBudget(t, s.out, 40)
	s.model.ExpectCalls(40, 40)
}

func TestSlurmWastesNoAllocation(t *testing.T) {
	s := newSlurm(t, 3)
	s.submit().Expect(2).AwaitLog("never stops")
	s.submit("--nodes", "many").Expect(2).AwaitLog("--nodes is 'many'")
	s.submit("--evaluations", "5").Expect(2).AwaitLog("go after --")
	s.submit("--node-sbatch", "--partition=absent", "--", "--evaluations", "5").Expect(2).AwaitLog("refused the nodes")
	s.awaitNoJobs()

	// With one point out, one of two nodes has nothing to do.
	s.model.HoldAfter(0)
	command := []string{"--nodes", "2", "--idle", "10", "--", "--evaluations", "10", "--window", "1"}
	coordinator, array := s.start(command...)
	s.awaitLog("node-*", "nothing to evaluate", 1)
	s.await("one node to be left", func() bool { return len(s.jobs("RUNNING,COMPLETING")) == 2 })

	again, added := s.start(command...)
	if again != coordinator || len(s.jobs("PENDING,RUNNING")) != 3 {
		t.Fatalf("the second submission should add one node:\n%s", s.run("squeue"))
	}
	s.run("scancel", array, added)
	s.awaitLog("coordinator", "no node is left", 1)
	s.awaitNoJobs()

	coordinator, _ = s.start(command...)
	s.model.AwaitCalls(len(s.model.Calls()) + 1)
	stops := strings.Count(s.log("coordinator"), "terminated: waiting")
	s.run("scancel", "--batch", "--signal=USR2", coordinator)
	s.awaitLog("coordinator", "terminated: waiting", stops+1)
	s.model.Open()
	s.awaitNoJobs()
	if progress, _ := harness.Progress(s.out); progress.Reason != record.ReasonInterrupted || progress.OK != 1 {
		t.Errorf("a gentle stop should store the running evaluation and no other: %+v", progress)
	}
}

func TestSlurmCoordinatorReplacesNodesThatGaveUp(t *testing.T) {
	s := newSlurm(t, 3)
	s.model.Pace(0.5)
	coordinator, _ := s.start("--nodes", "2", "--idle", "8", "--interface", "lo", "--", "--evaluations", "100")
	harness.AwaitEnded(t, s.out, 4)
	s.run("scontrol", "requeuehold", coordinator)
	s.await("the nodes to give up", func() bool { return len(s.jobs("RUNNING,COMPLETING")) == 0 })
	s.model.Pace(0)
	s.run("scontrol", "release", coordinator)
	s.awaitNoJobs()
	harness.ExactBudget(t, s.out, 100)
	s.model.ExpectCalls(100, 100)
}

func TestSlurmFailedRunFreesItsNodes(t *testing.T) {
	s := newSlurm(t, 2)
	coordinator, _ := s.start("--nodes", "1", "--set", "evaluator.env.BROKEN=yes", "--", "--evaluations", "100")
	s.awaitNoJobs()
	if !slices.Contains(s.jobs("FAILED"), coordinator) || !strings.Contains(s.log("coordinator"), "no licence") {
		t.Errorf("the jobs ended as\n%s", s.run("squeue", "--states=all"))
	}
}
