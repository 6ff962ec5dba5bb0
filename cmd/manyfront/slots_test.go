package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestSlotsFollowTheBatchSystem(t *testing.T) {
	host, _ := os.Hostname()
	file := func(text string) string {
		path := filepath.Join(t.TempDir(), "hosts")
		if err := os.WriteFile(path, []byte(strings.ReplaceAll(text, "HERE", host)), 0o644); err != nil {
			t.Fatal(err)
		}
		return path
	}
	for variables, want := range map[string]int{
		"SLURM_CPUS_ON_NODE=8;SLURM_TASKS_PER_NODE=8":                                            8,
		"SLURM_CPUS_ON_NODE=8;SLURM_STEP_TASKS_PER_NODE=8;SLURM_LOCALID=7":                       1,
		"SLURM_CPUS_ON_NODE=32;SLURM_STEP_TASKS_PER_NODE=2(x3),3;SLURM_NODEID=2":                 16,
		"SLURM_CPUS_ON_NODE=32;SLURM_STEP_TASKS_PER_NODE=2(x3),3;SLURM_NODEID=3;SLURM_LOCALID=1": 11,
		"SLURM_CPUS_ON_NODE=32;SLURM_STEP_TASKS_PER_NODE=2(x3),3;SLURM_NODEID=3;SLURM_LOCALID=2": 10,
		"NCPUS=12": 12, "PBS_NUM_PPN=6;PBS_NP=24": 6, "NCPUS=1;PBS_NODEFILE=" + file("HERE\nHERE.lab\nHERE\nother\n"): 3,
		"LSB_DJOB_NUMPROC=9": 9, "LSB_DJOB_NUMPROC=9;LSB_MCPU_HOSTS=other 4 " + host + " 5": 5,
		"NSLOTS=7": 7, "NSLOTS=7;PE_HOSTFILE=" + file("other 4 all.q UNDEFINED\nHERE 3 all.q UNDEFINED\n"): 3,
	} {
		t.Run("", func(t *testing.T) {
			for entry := range strings.SplitSeq(variables, ";") {
				name, value, _ := strings.Cut(entry, "=")
				t.Setenv(name, value)
			}
			if got := defaultSlots(); got != want {
				t.Errorf("%s gives %d slots, want %d", variables, got, want)
			}
		})
	}
}
