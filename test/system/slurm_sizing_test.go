//go:build system && linux

package system

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

func TestSlurmNodesFitTheirAllocation(t *testing.T) {
	s := newSlurm(t, 32)
	for options, want := range map[string]string{"-n 8": "(default 1)", "-n 8 -c 2": "(default 2)"} {
		help := s.run(strings.Fields("srun " + options + " manyfront node --help")...)
		if count := strings.Count(help, want); count != 8 {
			t.Errorf("srun %s: %d of 8 tasks say %s", options, count, want)
		}
	}

	// Root sees every partition, so squeue runs as another user.
	needTools(t, "setpriv")
	squeue, _ := exec.LookPath("squeue")
	must(t, os.Chmod(s.dir, 0o755))
	must(t, os.Chmod(filepath.Join(s.dir, "slurm.conf"), 0o644))
	wrapper := harness.WriteFile(t, s.dir, "bin/squeue", "#!/bin/sh\nexec setpriv --reuid=65534 "+squeue+` "$@"`)
	s.run("scontrol", "create", "PartitionName=hidden", "Nodes=ALL", "Hidden=YES")
	// The coordinator is held, so that the node can have the whole machine. It stays only if it sees that job.
	said := s.run("sh", "-c", `PATH=$0:$PATH exec "$@"`, filepath.Dir(wrapper),
		inCheckout(t, "deploy/slurm/manyfront-slurm"), s.model.Study, "--out", s.out, "--nodes", "1", "--threads", "8",
		"--coordinator-sbatch", "--partition=hidden", "--coordinator-sbatch", "--hold",
		"--node-sbatch", "--exclusive", "--", "--evaluations", "8")
	array, _, _ := strings.Cut(strings.Fields(said)[3], "_")
	s.run("scontrol", "update", "JobId="+array, "Dependency=")
	s.awaitLog("node-*", "slots: 4,", 1)
	if seen := s.run(wrapper, "--noheader", "--format=%P"); strings.Contains(seen, "hidden") {
		t.Errorf("the partition is not hidden:\n%s", seen)
	}
}

func TestSlurmRunsAnMPIModel(t *testing.T) {
	s := newSlurm(t, 9)
	needTools(t, "mpicc", "mpirun")
	// Open MPI wants an interface besides loopback. This one leads nowhere.
	s.run("sh", "-c", "ip link add mpi type veth && ip address add 10.0.0.1/24 dev mpi && ip link set mpi up && ip link set veth0 up")
	mustRun(t, "mpicc", "-o", filepath.Join(s.dir, "ranks"), inCheckout(t, "test/system/testdata/ranks.c"))
	s.model.Study = harness.WriteFile(t, s.dir, "study.yaml", `variables: [{name: x, type: real, min: 0, max: 1}]
objectives: [{name: ranks}, {name: rest}]
evaluator:
  protocol: files
  command: [mpirun, -np, 4, ./ranks, '{{x}}']
  env: {OMP_NUM_THREADS: 1, OMPI_ALLOW_RUN_AS_ROOT: 1, OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: 1}
  outputs: [{name: ranks, after: ranks}, {name: rest, after: rest}]
  retries: 0
`)
	s.start("--nodes", "1", "--cpus", "8", "--threads", "4", "--", "--evaluations", "4")
	s.awaitNoJobs()
	if rows := harness.Run(t, "export", s.out, "--what", "evaluations", "--format", "json"); strings.Count(rows, `"ranks":6,`) != 4 {
		t.Errorf("four ranks should sum to 6 in each of 4 rows:\n%s", rows)
	}
}
