package atrophy

import (
	"cmp"
	"strconv"

	"github.com/manyfront/manyfront/internal/mri/cohort"
	"github.com/manyfront/manyfront/internal/mri/csf"
	"github.com/manyfront/manyfront/internal/mri/volume"
	"github.com/manyfront/manyfront/internal/study/options"
)

// Options names the cohort, and says how to read and judge it.
type Options struct {
	Cohort string `yaml:"cohort" path:"true" doc:"CSV with the image, age and diagnosis of each subject; a small synthetic cohort if left out."`
	// Columns maps headers that are not recognised by themselves.
	Columns struct {
		Image     string `yaml:"image" doc:"Header of the image files."`
		Mask      string `yaml:"mask" doc:"Header of each subject's cranial mask."`
		Age       string `yaml:"age" doc:"Header of the ages, in years."`
		Diagnosis string `yaml:"diagnosis" doc:"Header of the diagnoses."`
		Split     string `yaml:"split" doc:"Header of a column that says train or test, to use in place of held_out."`
	} `yaml:"columns" doc:"The headers of your table, where they differ from the usual ones; for image and mask, also a path with {header} and * in it."`
	Person         string              `yaml:"person" doc:"Header of the column that tells people apart, if it is not a usual one; or none."`
	Where          map[string][]string `yaml:"where" phrase:"true" doc:"For each header, the values or comparisons, such as '>= 60', of the rows to keep."`
	Merge          map[string][]string `yaml:"merge" phrase:"true" doc:"For each class, the diagnoses that are merged into it."`
	Classes        []string            `yaml:"classes" doc:"The diagnoses to tell apart; all if left out."`
	Kind           string              `yaml:"kind" enum:"probability,labels,t1" doc:"What the images are: CSF probability maps, label maps or skull-stripped T1 scans."`
	CSFLabels      []int               `yaml:"csf_labels" doc:"The labels that mean CSF in label maps; 0 may be one."`
	ProbabilityMax float64             `yaml:"probability_max" doc:"The value of pure CSF in probability maps, such as 1, 100 or 255."`
	Mask           string              `yaml:"mask" path:"true" doc:"Cranial mask for the subjects that have none of their own."`

	HeldOut   float64 `yaml:"held_out" doc:"Fraction of each class that the search never sees, on which the result is judged."`
	SplitSeed uint64  `yaml:"split_seed" doc:"Seed that draws the held-out subjects."`
	Smooth    bool    `yaml:"smooth" doc:"Counts each subject's error as the probability given to the wrong classes, not as 0 or 1."`
	Bandwidth float64 `yaml:"bandwidth" doc:"Width of the Parzen kernel, in standard deviations of each variable; 0 takes Scott's rule."`
	MaxTilt   float64 `yaml:"max_tilt" doc:"Degrees by which a plane may tilt about each of two axes; 0 leaves only the positions."`
}

// The values of Options.Kind.
const (
	probabilityMaps = "probability"
	labelMaps       = "labels"
	t1Scans         = "t1"
)

// Defaults returns the synthetic cohort with the standard setting.
func Defaults() Options {
	return Options{ProbabilityMax: 1, HeldOut: 0.3, SplitSeed: 1, MaxTilt: 30}
}

func (o *Options) validate() error {
	if o.Cohort == "" && (o.Kind != "" || o.Mask != "" || o.Person != "" ||
		len(o.CSFLabels)+len(o.Classes)+len(o.Where)+len(o.Merge) > 0 || o.Columns != Defaults().Columns) {
		return options.Errorf("cohort", "other options describe a cohort, but none is named; give the path of its CSV")
	}
	if o.Bandwidth != 0 {
		if err := options.InRange("bandwidth", o.Bandwidth, 0.001, 100); err != nil {
			return err
		}
	}
	return cmp.Or(
		options.InRange("probability_max", o.ProbabilityMax, 0.001, 1e6),
		options.InRange("held_out", o.HeldOut, 0, 0.9),
		options.InRange("max_tilt", o.MaxTilt, 0, 60),
	)
}

func (o *Options) method() (cohort.Method, error) {
	m := cohort.Method{Read: volume.Read}
	switch labelled := len(o.CSFLabels) > 0; {
	case labelled && (o.Kind == labelMaps || o.Kind == ""):
		m.Find = csf.Labels(o.CSFLabels)
		for _, label := range o.CSFLabels {
			m.NeedsMask = m.NeedsMask || label <= 0
		}
	case labelled:
		return m, options.Errorf("csf_labels", "only label maps have labels, and kind is %s; remove one of the two keys", o.Kind)
	case o.Kind == labelMaps:
		return m, options.Errorf("kind", "label maps need csf_labels; list the labels that mean CSF, such as [1]")
	case o.Kind == probabilityMaps:
		m.Find, m.NeedsMask = csf.Probability(o.ProbabilityMax), true
	case o.Kind == t1Scans:
		m.Find = csf.T1
	default:
		return m, options.Errorf("kind", "say what the images are: set kind to %s, %s or %s", probabilityMaps, labelMaps, t1Scans)
	}
	return m, nil
}

// identity leaves out paths, headers and kinds: two nodes agree if they find the same fluid in the same subjects.
func (o *Options) identity(c *cohort.Cohort) map[string]string {
	return map[string]string{
		"cohort subjects and split": c.SubjectsDigest,
		"cohort images":             c.ImagesDigest,
		"smooth":                    strconv.FormatBool(o.Smooth),
		"bandwidth":                 strconv.FormatFloat(o.Bandwidth, 'g', -1, 64),
	}
}
