package main

import (
	"cmp"
	"os"
	"runtime"
	"strconv"
	"strings"
)

// defaultSlots is one for each CPU that this process may use. A batch system says
// how many those are even where it does not confine a job to them.
func defaultSlots() int {
	host, _ := os.Hostname()
	return cmp.Or(slurmCPUs(), pbsCPUs(host), lsfCPUs(host), gridEngineCPUs(host), runtime.GOMAXPROCS(0))
}

// cpuCount returns 0 for text that is no count.
func cpuCount(text string) int {
	count, err := strconv.Atoi(text)
	if err != nil {
		return 0
	}
	return max(count, 0)
}

func envCount(variable string) int { return cpuCount(os.Getenv(variable)) }

// slurmCPUs gives a task of srun its share of the machine's CPUs.
func slurmCPUs() int {
	cpus := envCount("SLURM_CPUS_ON_NODE")
	if tasks := stepTasks(); cpus > 0 && tasks > 1 {
		cpus = max(1, (cpus+tasks-1-envCount("SLURM_LOCALID"))/tasks)
	}
	return cmp.Or(envCount("SLURM_CPUS_PER_TASK"), cpus)
}

// stepTasks finds this machine's entry in a list such as "2(x3),1". A batch script has no list.
func stepTasks() int {
	node := envCount("SLURM_NODEID")
	for entry := range strings.SplitSeq(os.Getenv("SLURM_STEP_TASKS_PER_NODE"), ",") {
		tasks, repeats, _ := strings.Cut(strings.TrimSuffix(entry, ")"), "(x")
		if node -= max(1, cpuCount(repeats)); node < 0 {
			return cpuCount(tasks)
		}
	}
	return 0
}

// pbsCPUs knows the variables of PBS Professional and of Torque, and their file with a line for each task.
func pbsCPUs(host string) int {
	listed := 0
	for _, name := range strings.Fields(readEnvFile("PBS_NODEFILE")) {
		if isSameHost(name, host) {
			listed++
		}
	}
	// NCPUS is that of one task where a job has several.
	return cmp.Or(max(envCount("NCPUS"), envCount("PBS_NUM_PPN"), listed), envCount("PBS_NP"))
}

// lsfCPUs reads a list such as "a 4 b 2", since the job's total covers all its machines.
func lsfCPUs(host string) int {
	cpus, words := 0, strings.Fields(os.Getenv("LSB_MCPU_HOSTS"))
	for i := 1; i < len(words); i += 2 {
		if isSameHost(words[i-1], host) {
			cpus += cpuCount(words[i])
		}
	}
	return cmp.Or(cpus, envCount("LSB_DJOB_NUMPROC"))
}

// gridEngineCPUs reads a file whose lines start with a machine and its count, for the same reason.
func gridEngineCPUs(host string) int {
	cpus := 0
	for line := range strings.Lines(readEnvFile("PE_HOSTFILE")) {
		if words := strings.Fields(line); len(words) > 1 && isSameHost(words[0], host) {
			cpus += cpuCount(words[1])
		}
	}
	return cmp.Or(cpus, envCount("NSLOTS"))
}

func readEnvFile(variable string) string {
	text, _ := os.ReadFile(os.Getenv(variable)) // without the file, the variables decide
	return string(text)
}

func isSameHost(a, b string) bool {
	a, _, _ = strings.Cut(a, ".")
	b, _, _ = strings.Cut(b, ".")
	return strings.EqualFold(a, b)
}
