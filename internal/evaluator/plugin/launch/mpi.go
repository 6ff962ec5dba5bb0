package launch

import (
	"os"
	"slices"
	"strings"
)

// mpiDefaults returns settings for Open MPI 4 and 5, whose mpirun assumes that it has
// the machine to itself. It leaves out those that the user has set.
func mpiDefaults(slots int) []string {
	var env []string
	if slots > 1 {
		// Every mpirun would pin its ranks to the same first cores.
		env = append(env, "OMPI_MCA_hwloc_base_binding_policy=none", "PRTE_MCA_hwloc_default_binding_policy=none")
	}
	if os.Getenv("SLURM_JOB_ID") != "" {
		// It counts the job's tasks, and a node is one task with many CPUs.
		env = append(env, "OMPI_MCA_rmaps_base_oversubscribe=1", "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe")
	}
	return slices.DeleteFunc(env, func(entry string) bool {
		name, _, _ := strings.Cut(entry, "=")
		return os.Getenv(name) != ""
	})
}
