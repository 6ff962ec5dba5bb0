package atrophy

import (
	"fmt"

	"github.com/manyfront/manyfront/internal/mri/cohort"
	"github.com/manyfront/manyfront/internal/mri/csf"
	"github.com/manyfront/manyfront/internal/mri/synthetic"
	"github.com/manyfront/manyfront/internal/mri/volume"
	"github.com/manyfront/manyfront/internal/study/options"
)

func (o *Options) load() (*cohort.List, *cohort.Cohort, error) {
	list, method, err := o.subjects()
	if err != nil {
		return nil, nil, err
	}
	if o.Columns.Split == "" {
		cohort.HoldOut(list.Subjects, o.HeldOut, o.SplitSeed)
	}
	classes, err := cohort.Classes(list.Subjects)
	if err != nil {
		if list.Omitted != "" {
			err = fmt.Errorf("%w (%s)", err, list.Omitted)
		}
		return nil, nil, options.Errorf("cohort", "%s: %w", o.Cohort, err)
	}
	loaded, err := cohort.Load(list.Subjects, classes, method)
	return list, loaded, options.Within("cohort", err)
}

func (o *Options) subjects() (*cohort.List, cohort.Method, error) {
	if o.Cohort == "" {
		list, method := phantomCohort()
		return list, method, nil
	}
	method, err := o.method()
	if err != nil {
		return nil, method, err
	}
	list, err := cohort.Read(&cohort.Request{
		Path: o.Cohort, Columns: cohort.Columns(o.Columns), Person: o.Person,
		Where: o.Where, Merge: o.Merge, Classes: o.Classes, Mask: o.Mask,
	})
	return list, method, err
}

// phantomCohort makes its scans when they are read.
func phantomCohort() (*cohort.List, cohort.Method) {
	const size, seed, voxel = 80, 1, 4
	anatomy, list, invented := synthetic.Phantom(), &cohort.List{}, map[string]*synthetic.Subject{}
	for i, subject := range synthetic.Subjects(size, seed) {
		name := fmt.Sprint("phantom ", i+1)
		invented[name] = &subject
		list.Subjects = append(list.Subjects, cohort.Subject{Person: name, Image: name, Age: subject.Age, Diagnosis: subject.Diagnosis})
	}
	read := func(name string) (*volume.Volume, error) { return anatomy.Scan(invented[name], voxel), nil }
	return list, cohort.Method{Read: read, Find: csf.T1}
}
