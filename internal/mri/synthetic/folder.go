package synthetic

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/mri/nifti"
	"github.com/manyfront/manyfront/internal/mri/volume"
)

// StudyFile is the name of the study in a cohort's folder.
const StudyFile = "study.yaml"

const study = `# Which planes tell the diagnoses of this synthetic cohort apart best?
# 'manyfront list atrophy' shows the options.
problem:
  builtin: atrophy
  options:
    cohort: cohort.csv
    kind: t1
    smooth: true
    held_out: 0.3
stop: {evaluations: 2000}
seed: %d
`

// A Plan describes a cohort to write.
type Plan struct {
	Subjects int
	Seed     uint64
	// Voxel is in millimetres.
	Voxel float64
	// Shuffle deals the diagnoses out at random, and leaves the scans as they would be.
	Shuffle bool
}

// Write writes the scans, their table and a study into a folder.
func (a *Anatomy) Write(dir string, plan Plan) error {
	if err := os.MkdirAll(filepath.Join(dir, "images"), 0o777); err != nil {
		return err
	}
	subjects := Subjects(plan.Subjects, plan.Seed)
	if plan.Shuffle {
		random.New(^plan.Seed).Shuffle(len(subjects), func(i, j int) {
			subjects[i].Diagnosis, subjects[j].Diagnosis = subjects[j].Diagnosis, subjects[i].Diagnosis
		})
	}
	const mostWriters = 8
	var writers errgroup.Group
	writers.SetLimit(min(runtime.GOMAXPROCS(0), mostWriters))
	table := []byte("image,age,diagnosis\n")
	for i, subject := range subjects {
		name := fmt.Sprintf("images/sub-%04d.nii.gz", i+1)
		table = fmt.Appendf(table, "%s,%g,%s\n", name, subject.Age, subject.Diagnosis)
		writers.Go(func() error { return writeScan(filepath.Join(dir, name), a.Scan(&subject, plan.Voxel)) })
	}
	if err := writers.Wait(); err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(dir, "cohort.csv"), table, 0o666); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, StudyFile), fmt.Appendf(nil, study, plan.Seed), 0o666)
}

func writeScan(path string, scan *volume.Volume) error {
	voxels := make([]uint8, len(scan.Values))
	for i, value := range scan.Values {
		voxels[i] = uint8(value)
	}
	var file bytes.Buffer
	if err := nifti.Write(&file, &nifti.Header{Shape: scan.Size[:], Affine: scan.Affine, Description: scan.Description}, voxels); err != nil {
		return err
	}
	return os.WriteFile(path, file.Bytes(), 0o666)
}
