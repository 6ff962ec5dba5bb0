package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/manyfront/manyfront/internal/coordinator"
	"github.com/manyfront/manyfront/internal/run/store"
)

func runCommand() *cobra.Command {
	var studyFlags studyFlags
	var flags coordinatorFlags
	var out string
	var resume, dryRun bool
	cmd := &cobra.Command{
		Use:   "run [STUDY] --out DIR",
		Short: "Run a study",
		Long: "Run a study, and keep every evaluation in the folder DIR.\n\n" +
			"The first Ctrl-C waits for the running evaluations; the second stops at once.\n" +
			"Either way 'manyfront resume DIR' carries on.",
		Example: "  manyfront run study.yaml --out runs/first\n" +
			"  manyfront run --problem zdt1 --algorithm nsga2 --evaluations 25000 --out runs/zdt1\n" +
			"  manyfront run study.yaml --out runs/cluster --slots 0 --listen 127.0.0.1:7946",
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			parsed, err := studyFlags.load(args)
			if err != nil {
				return err
			}
			if info, err := os.Stat(out); out == "" || err == nil && !info.IsDir() {
				return usageError(fmt.Errorf("--out is %q, which is not a folder; name one for the run, such as runs/first", out))
			}
			taken := store.CheckFree(out)
			switch {
			case !parsed.Ends():
				return usageError(errors.New("the study never stops; give --evaluations N, or stop.evaluations, stop.time or stop.stalled"))
			case taken != nil && !resume:
				return usageError(taken)
			case dryRun:
				return flags.check(cmd, parsed, out)
			}
			begin := coordinator.Start
			if resume {
				begin = coordinator.StartOrResume
			}
			return flags.coordinate(cmd, out, func(host coordinator.Host) (*coordinator.Coordinator, error) {
				return begin(parsed, host)
			})
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "keep the run in the folder `DIR`, which must not hold one without --resume")
	cmd.Flags().BoolVar(&resume, "resume", false, "continue the run if DIR holds one, so that a restarted job can repeat its command")
	cmd.Flags().BoolVar(&dryRun, "dry-run", false, "only read the study and report its errors; start no model and write nothing")
	_ = cmd.MarkFlagRequired("out")
	_ = cmd.MarkFlagDirname("out")
	studyFlags.register(cmd)
	studyFlags.registerSearch(cmd)
	studyFlags.shortcut(cmd, "seed", "seed", "seed the search with `N` (default: drawn and recorded)")
	flags.register(cmd)
	return cmd
}
