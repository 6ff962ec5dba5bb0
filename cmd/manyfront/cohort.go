package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/manyfront/manyfront/internal/mri/cohort"
	"github.com/manyfront/manyfront/internal/mri/synthetic"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/text/human"
)

// leastSubjects gives each of the four diagnoses two to train on.
const leastSubjects = 8

type cohortFlags struct {
	out, template string
	plan          synthetic.Plan
}

func cohortCommand() *cobra.Command {
	var f cohortFlags
	cmd := &cobra.Command{
		Use:   "cohort --out DIR",
		Short: "Write a synthetic MRI cohort and a study for the atrophy problem",
		Long: "Write T1 scans of invented subjects, their table DIR/cohort.csv, and DIR/study.yaml, which is\n" +
			"ready to run. The diagnoses are normal, Alzheimer's, frontotemporal and vascular, and overlap.\n" +
			"Their atrophy is planted in a phantom, or with --template in a real brain.",
		Example: "  manyfront cohort --out cohort --subjects 80 --seed 1\n" +
			"  manyfront cohort --out cohort --subjects 200 --template ch2bet.nii.gz\n" +
			"  manyfront run cohort/study.yaml --out runs/atrophy",
		Args: cobra.NoArgs,
		RunE: f.write,
	}
	flags := cmd.Flags()
	flags.StringVar(&f.out, "out", "", "write into the new or empty folder `DIR`")
	flags.IntVar(&f.plan.Subjects, "subjects", 80, "make `N` subjects")
	flags.Uint64Var(&f.plan.Seed, "seed", 1, "draw them with the seed `S`")
	flags.StringVar(&f.template, "template", "", "start from the skull-stripped T1 scan in `FILE` (default: a phantom)")
	flags.Float64Var(&f.plan.Voxel, "voxel", 0, "make voxels `MM` wide (default: 1 with a template, else 2)")
	flags.BoolVar(&f.plan.Shuffle, "shuffle", false, "deal the diagnoses out at random, to see what chance gives")
	_ = cmd.MarkFlagRequired("out") // This fails only for a flag that does not exist.
	return cmd
}

func (f *cohortFlags) write(cmd *cobra.Command, _ []string) error {
	anatomy, err := f.prepare()
	if err != nil {
		return usageError(err)
	}
	if err := anatomy.Write(f.out, f.plan); err != nil {
		return err
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "Wrote %d synthetic subjects at %g mm. Next: manyfront run %s --out runs/atrophy\n",
		f.plan.Subjects, f.plan.Voxel, human.ShellWord(filepath.Join(f.out, synthetic.StudyFile)))
	return err
}

func (f *cohortFlags) prepare() (*synthetic.Anatomy, error) {
	if f.template != "" {
		f.plan.Voxel = cmp.Or(f.plan.Voxel, 1)
	}
	f.plan.Voxel = cmp.Or(f.plan.Voxel, 2)
	err := cmp.Or(
		options.InRange("--subjects", f.plan.Subjects, leastSubjects, cohort.MaxSubjects),
		options.InRange("--voxel", f.plan.Voxel, 1, 10),
	)
	if err != nil {
		return nil, err
	}
	switch entries, err := os.ReadDir(f.out); {
	case len(entries) > 0 || f.out == "":
		return nil, fmt.Errorf("--out %q is not a new or empty folder, and nothing is overwritten; name another", f.out)
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return nil, err
	case f.template == "":
		return synthetic.Phantom(), nil
	default:
		return synthetic.Template(f.template)
	}
}
