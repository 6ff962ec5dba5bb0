//go:build system && linux

package system

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/testing/harness"
)

const (
	siteBudget = 600
	siteSlots  = 2
)

var siteSearch = []string{"--evaluations", strconv.Itoa(siteBudget), "--window", "8"}

// A site is a coordinator and two nodes on three hosts, with a secret, at work
// on a model that takes half a second.
type site struct {
	t           *testing.T
	network     *network
	model       *harness.Model
	out, secret string
	head        *host
	coordinator *harness.Process
	hosts       [2]*host
	nodes       [2]*harness.Process
}

func newSecret(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "cluster.secret")
	harness.Run(t, "secret", path)
	return path
}

func newSite(t *testing.T) *site {
	t.Parallel()
	s := &site{t: t, network: newNetwork(t), model: harness.NewModel(t), out: t.TempDir(), secret: newSecret(t)}
	s.model.Pace(0.5)
	s.head = s.network.addHost()
	s.coordinator = s.coordinate(slices.Concat([]string{"run", s.model.Study, "--out", s.out}, siteSearch)...)
	for i := range s.nodes {
		s.hosts[i] = s.network.addHost()
		s.nodes[i] = s.startNode(s.hosts[i], "--secret-file", s.secret)
	}
	harness.AwaitWorkers(t, s.out, 2)
	return s
}

func (s *site) coordinate(args ...string) *harness.Process {
	return s.head.start(append(args, "--slots", "0", "--listen", s.head.ip+":7946", "--secret-file", s.secret)...)
}

func (s *site) startNode(on *host, args ...string) *harness.Process {
	return on.start(append([]string{"node", s.model.Study, "--slots", strconv.Itoa(siteSlots), "--join", s.head.ip + ":7946"}, args...)...)
}

// awaitMore waits until the run has gone on by more than a window.
func (s *site) awaitMore() { harness.AwaitEnded(s.t, s.out, harness.Ended(s.out)+12) }

func (s *site) awaitReturn(lost record.Node) {
	harness.AwaitNode(s.t, s.out, "at work again", func(node record.Node) bool {
		return node.Name == lost.Name && node.Done > lost.Done+siteSlots
	})
}

// finish expects the evaluations of a run without faults, and at most that many repeated calls.
func (s *site) finish(repeats int) {
	s.model.Pace(0)
	s.model.Open()
	s.coordinator.Expect(0)
	clean, _ := harness.CleanRun(s.t, siteSearch...)
	harness.SameEvaluations(s.t, s.out, clean)
	s.model.ExpectCalls(siteBudget, siteBudget+repeats)
	s.t.Logf("%d calls were repeated", len(s.model.Calls())-siteBudget)
}

func TestNodeKilledAndRestartedOnItsHost(t *testing.T) {
	s := newSite(t)
	s.nodes[0].Kill()
	s.startNode(s.hosts[0], "--secret-file", s.secret)
	harness.AwaitWorkers(t, s.out, 3)
	s.finish(siteSlots)
}

func TestNodeFrozenAndThawed(t *testing.T) {
	s := newSite(t)
	s.nodes[0].Signal(syscall.SIGSTOP)
	lost := harness.AwaitState(t, s.out, record.NodeLost)
	s.awaitMore()
	s.nodes[0].Signal(syscall.SIGCONT)
	s.awaitReturn(lost)
	s.finish(siteSlots)
}

func TestPartitionOf45SecondsHeals(t *testing.T) {
	s := newSite(t)
	s.hosts[0].drop(100)
	partition := time.After(45 * time.Second)
	lost := harness.AwaitState(t, s.out, record.NodeLost)
	s.awaitMore()
	<-partition
	s.hosts[0].heal()
	s.awaitReturn(lost)
	s.finish(siteSlots)
}

func TestPacketLoss(t *testing.T) {
	s := newSite(t)
	s.head.drop(10)
	harness.AwaitEnded(t, s.out, harness.Ended(s.out)+80)
	s.head.heal()
	s.finish(2 * siteSlots)
}

func TestCoordinatorReturnsOnAnotherHost(t *testing.T) {
	s := newSite(t)
	s.coordinator.Kill()
	s.head.drop(100)
	s.head = s.network.addHost()
	s.coordinator = s.coordinate("resume", s.out)
	s.awaitMore()
	s.finish(0)
}

// gRPC's default policy would cut such a stream after about 31 seconds.
func TestQuietEvaluationIsNotTakenForDead(t *testing.T) {
	s := newSite(t)
	s.model.HoldAfter(len(s.model.Calls()))
	<-time.After(70 * time.Second)
	if log := s.coordinator.Stderr.String(); strings.Contains(log, "lost") {
		t.Error("a quiet node was taken for lost")
	}
	s.finish(0)
}

func TestPeersWithoutTheSecretAreKeptOut(t *testing.T) {
	s := newSite(t)
	s.startNode(s.network.addHost(), "--secret-file", newSecret(t)).AwaitLog("secret")
	s.startNode(s.network.addHost(), "--insecure").AwaitLog("secret")
	s.startNode(s.network.addHost()).Expect(2).AwaitLog("--insecure")
	s.awaitMore()
	s.finish(0)
	if _, nodes := harness.Progress(s.out); len(nodes) != 2 {
		t.Errorf("the run met other nodes than its two: %+v", nodes)
	}
	secret, err := os.ReadFile(s.secret)
	if err != nil {
		t.Fatal(err)
	}
	stored, err := os.ReadFile(filepath.Join(s.out, "run.db"))
	if err != nil {
		t.Fatal(err)
	}
	words := strings.Fields(string(secret))
	if strings.Contains(s.coordinator.Stderr.String()+s.nodes[0].Stderr.String()+string(stored), words[len(words)-1]) {
		t.Error("the secret is in a log or in the store")
	}
}

func openFiles(t *testing.T, process *harness.Process) int {
	entries, err := os.ReadDir(fmt.Sprintf("/proc/%d/fd", process.Cmd.Process.Pid))
	if err != nil {
		t.Fatal(err)
	}
	return len(entries)
}

func TestComingAndGoingLeaksNoFiles(t *testing.T) {
	s := newSite(t)
	s.model.Pace(1)
	before := openFiles(t, s.coordinator)
	for round := range 12 {
		node := s.startNode(s.hosts[0], "--secret-file", s.secret)
		harness.AwaitWorkers(t, s.out, 3+round)
		node.Signal(syscall.SIGTERM)
		node.Expect(0)
	}
	harness.Eventually(t, "the coordinator to close its files", func() bool { return openFiles(t, s.coordinator) <= before })

	before = openFiles(t, s.nodes[1])
	for range 12 {
		s.coordinator.Kill()
		s.coordinator = s.coordinate("resume", s.out)
		harness.AwaitEnded(t, s.out, harness.Ended(s.out)+1)
	}
	harness.Eventually(t, "the node to close its files", func() bool { return openFiles(t, s.nodes[1]) <= before })
	s.finish(0)
}

func TestFullDiskStopsTheRunResumably(t *testing.T) {
	t.Parallel()
	needRoot(t)
	disk := t.TempDir()
	mustRun(t, "mount", "-t", "tmpfs", "-o", "size=3m", "tmpfs", disk)
	t.Cleanup(func() { mustRun(t, "umount", disk) })
	model, out := harness.NewModel(t), filepath.Join(disk, "run")
	run := harness.Start(t, slices.Concat([]string{"run", model.Study, "--out", out, "--slots", "2"}, siteSearch)...)
	run.Expect(1).AwaitLog("disk", "manyfront resume")
	if stored, answered := harness.Ended(out), len(model.Answers()); stored != answered || stored == siteBudget {
		t.Fatalf("%d of %d finished evaluations were stored", stored, answered)
	}
	mustRun(t, "mount", "-o", "remount,size=200m", disk)
	harness.Run(t, "resume", out)
	clean, _ := harness.CleanRun(t, siteSearch...)
	harness.SameEvaluations(t, out, clean)
	model.ExpectCalls(siteBudget, siteBudget)
}
