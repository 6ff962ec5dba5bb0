package main

import (
	"github.com/spf13/cobra"

	"github.com/manyfront/manyfront/internal/coordinator"
)

func resumeCommand() *cobra.Command {
	var studyFlags studyFlags
	var flags coordinatorFlags
	cmd := &cobra.Command{
		Use:   "resume DIR",
		Short: "Continue a stopped or killed run, or extend a finished one",
		Long: "Continue the run in DIR with the study that it holds. No evaluation is paid for again:\n" +
			"work that nodes finished in the meantime is collected from them.\n\n" +
			"After a stop for a broken model the study file is read again, so that it can be mended.",
		Example: "  manyfront resume runs/first\n" +
			"  manyfront resume runs/first --evaluations 10000\n" +
			"  manyfront resume runs/cluster --slots 0 --listen 127.0.0.1:7946",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeRunFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			return flags.coordinate(cmd, args[0], func(host coordinator.Host) (*coordinator.Coordinator, error) {
				return coordinator.Resume(studyFlags.overrides(), host)
			})
		},
	}
	studyFlags.registerSet(cmd)
	studyFlags.registerSearch(cmd)
	flags.register(cmd)
	return cmd
}
