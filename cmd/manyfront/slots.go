package main

import (
	"os"
	"runtime"
	"strconv"
)

// defaultSlots is one for each CPU that this process may use. Slurm says how many
// those are even where it does not confine a job to them.
func defaultSlots() int {
	for _, variable := range []string{"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"} {
		if cpus, err := strconv.Atoi(os.Getenv(variable)); err == nil && cpus > 0 {
			return cpus
		}
	}
	return runtime.GOMAXPROCS(0)
}
