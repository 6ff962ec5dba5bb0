package cohort

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/manyfront/manyfront/internal/mri/boxes"
	"github.com/manyfront/manyfront/internal/mri/csf"
	"github.com/manyfront/manyfront/internal/mri/volume"
)

const (
	// batchSize scans are counted side by side. More would be quicker, but need more memory to load.
	batchSize = 72
	// mostReaders bounds the unpacked images in memory.
	mostReaders = 4
)

// A Cohort is the subjects' fluid, in memory.
type Cohort struct {
	Classes           []string
	Training, HeldOut Group
	// Frame is the median extent of the training subjects' craniums.
	Frame volume.Box
	// Typical is the image of the training subject whose cranium is nearest the median.
	Typical *volume.Volume
	// Description is that in the header of every image, if they all have the same.
	Description string
	// Suspects says of each scan that looks wrong why. They are used all the same.
	Suspects []string
	// SubjectsDigest covers ages, diagnoses, people and the split, and ImagesDigest the
	// fluid and craniums. Neither depends on the names of files.
	SubjectsDigest, ImagesDigest string
}

// A Group is some people and their scans.
type Group struct {
	// Names and Classes have an entry for each person. Classes index those of the Cohort.
	Names   []string
	Classes []int
	// Persons and Ages have an entry for each scan. Persons index Names.
	Persons []int
	Ages    []float64

	scans []*scan
	fluid boxes.Set
}

// Load reads the subjects' scans. The classes are those that [Classes] gave.
func Load(subjects []Subject, classes []string, method Method) (*Cohort, error) {
	loader, err := newLoader(method, subjects)
	if err != nil {
		return nil, err
	}
	c := &Cohort{Classes: classes}
	for _, group := range []*Group{&c.Training, &c.HeldOut} {
		members := slices.DeleteFunc(slices.Clone(subjects), func(s Subject) bool { return s.HeldOut != (group == &c.HeldOut) })
		for batch := range slices.Chunk(members, batchSize) {
			if err := group.add(batch, classes, loader); err != nil {
				return nil, err
			}
		}
	}
	typical := newConsensus(c.Training.scans, func(s *scan) *outline { return &s.cranium })
	c.Frame = typical.Bounds
	if c.Typical, err = method.Read(nearest(c.Training.scans, &typical.Shape).Image); err != nil {
		return nil, err
	}
	c.describe(slices.Concat(c.Training.scans, c.HeldOut.scans))
	return c, nil
}

func (g *Group) add(batch []Subject, classes []string, loader *loader) error {
	scans := make([]*scan, len(batch))
	var readers errgroup.Group
	readers.SetLimit(min(runtime.GOMAXPROCS(0), mostReaders))
	for i, subject := range batch {
		readers.Go(func() (err error) {
			scans[i], err = loader.scan(subject)
			return err
		})
	}
	if err := readers.Wait(); err != nil {
		return err
	}
	maps := make([]*boxes.Map, len(scans))
	for i, s := range scans {
		maps[i], s.fluid = s.fluid, nil
		person := slices.Index(g.Names, s.Person)
		if person < 0 {
			person = len(g.Names)
			g.Names, g.Classes = append(g.Names, s.Person), append(g.Classes, slices.Index(classes, s.Diagnosis))
		}
		g.Persons, g.Ages = append(g.Persons, person), append(g.Ages, s.Age)
	}
	g.scans = append(g.scans, scans...)
	g.fluid.Add(maps)
	return nil
}

func (c *Cohort) describe(scans []*scan) {
	subjects, images := sha256.New(), sha256.New()
	c.Description = scans[0].description
	for _, s := range scans {
		fmt.Fprintf(subjects, "%g %q %t\n", s.Age, s.Diagnosis, s.HeldOut)
		images.Write(s.digest[:])
		if s.description != c.Description {
			c.Description = ""
		}
	}
	if len(scans) > len(c.Training.Names)+len(c.HeldOut.Names) {
		fmt.Fprintln(subjects, c.Training.Persons, c.HeldOut.Persons)
	}
	c.SubjectsDigest, c.ImagesDigest = hex.EncodeToString(subjects.Sum(nil)), hex.EncodeToString(images.Sum(nil))
	c.Suspects = suspects(scans)
	for _, s := range scans {
		s.sketch = nil
	}
}

// Fluid returns the fluid in each scan's boxes, as a share of its cranium.
func (g *Group) Fluid(planes *boxes.Planes) []boxes.Sums {
	sums := g.fluid.Count(planes)
	for i, s := range g.scans {
		for box := range 12 {
			sums[i][box/4][box/2%2][box%2] *= s.voxelVolume / (csf.Full * s.cranium.Volume)
		}
	}
	return sums
}
