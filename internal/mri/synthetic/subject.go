package synthetic

import (
	"math"

	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/mri/volume"
)

// Description is in the header of every scan.
const Description = "synthetic subject made by manyfront cohort"

// A site is a Gaussian patch of atrophy. All its values are millimetres.
type site struct {
	centre       volume.Point
	width, depth float64
}

// A pattern is a diagnosis. Its sites are those of the right side, and are mirrored.
type pattern struct {
	name    string
	meanAge float64
	sites   []site
	// asymmetry is the most that one side gains and the other loses.
	asymmetry float64
	infarcts  int
}

var (
	medialTemporal   = site{volume.Point{28, -20, -16}, 18, 1}
	parietal         = site{volume.Point{36, -60, 42}, 24, 0.9}
	frontal          = site{volume.Point{24, 44, 14}, 24, 1}
	anteriorTemporal = site{volume.Point{42, 8, -30}, 18, 0.9}
	periventricular  = site{volume.Point{20, -10, 24}, 22, 1.1}

	patterns = []pattern{
		{name: "normal", meanAge: 69},
		{name: "alzheimers", meanAge: 72, sites: []site{medialTemporal, parietal}, asymmetry: 0.2},
		{name: "frontotemporal", meanAge: 66, sites: []site{frontal, anteriorTemporal}, asymmetry: 0.5},
		{name: "vascular", meanAge: 73, sites: []site{periventricular}, asymmetry: 0.3, infarcts: 3},
	}
)

// A Subject is an invented person.
type Subject struct {
	Age       float64
	Diagnosis string

	// thinning is the tissue lost from every surface.
	thinning     float64
	sites        []site
	scale, shift volume.Point
	gain         float64
	noiseSeed    uint64
}

// Subjects draws that many, with the four diagnoses in turn.
func Subjects(count int, seed uint64) []Subject {
	rng := random.New(seed)
	subjects := make([]Subject, count)
	for i := range subjects {
		subjects[i] = patterns[i%len(patterns)].draw(rng)
	}
	return subjects
}

func (p *pattern) draw(rng *random.Generator) Subject {
	between := func(low, high float64) float64 { return low + (high-low)*rng.Float64() }
	anywhere := func() volume.Point {
		return standard.At(volume.Point{between(0.1, 0.9), between(0.1, 0.9), between(0.1, 0.9)})
	}
	s := Subject{Diagnosis: p.name, gain: between(0.85, 1.15), noiseSeed: rng.Uint64()}
	s.Age = math.Round(min(95, max(45, p.meanAge+8*rng.NormFloat64())))
	s.thinning = 0.012*(s.Age-40) + 0.08*rng.NormFloat64()
	size := between(0.93, 1.07)
	for axis := range 3 {
		s.scale[axis], s.shift[axis] = size*between(0.98, 1.02), between(-1.5, 1.5)
	}
	// Mild cases, and patches that anyone may have, make the classes overlap.
	severity, lean := between(0.25, 1.1), between(-p.asymmetry, p.asymmetry)
	for _, right := range p.sites {
		left := right
		left.centre[0] = -right.centre[0]
		right.depth, left.depth = right.depth*severity*(1+lean), left.depth*severity*(1-lean)
		s.sites = append(s.sites, right, left)
	}
	for range p.infarcts {
		s.sites = append(s.sites, site{anywhere(), 8, between(1, 3)})
	}
	for range 6 {
		s.sites = append(s.sites, site{anywhere(), 22, 0.25 * rng.NormFloat64()})
	}
	return s
}

// Scan makes a subject's image, in voxels of that many millimetres. Its values are whole numbers up to 255.
func (a *Anatomy) Scan(s *Subject, spacing float64) *volume.Volume {
	const margin, noise = 0.07, 4
	field := volume.Box{
		Min: a.bounds.At(volume.Point{-margin, -margin, -margin}), Max: a.bounds.At(volume.Point{1 + margin, 1 + margin, 1 + margin}),
	}
	scan := &volume.Volume{Grid: field.Grid(spacing), Oriented: true, Description: Description}
	scan.Values = make([]float32, scan.Len())
	xs, ys, zs := a.layers(s, &scan.Grid, 0), a.layers(s, &scan.Grid, 1), a.layers(s, &scan.Grid, 2)
	rng, depths := random.New(s.noiseSeed), make([]float64, len(s.sites))
	for _, z := range zs {
		for _, y := range ys {
			for n := range depths {
				depths[n] = s.sites[n].depth * y.nearness[n] * z.nearness[n]
			}
			for _, x := range xs {
				source := (z.source*a.grid.Size[1]+y.source)*a.grid.Size[0] + x.source
				if a.intensity[source] == 0 {
					continue
				}
				lost := s.thinning
				for n, depth := range depths {
					lost += depth * x.nearness[n]
				}
				value := s.gain*a.thinned(source, lost) + noise*rng.NormFloat64()
				scan.Values[(z.index*scan.Size[1]+y.index)*scan.Size[0]+x.index] = float32(min(255, max(1, math.Round(value))))
			}
		}
	}
	return scan
}

// thinned returns a voxel's intensity once that many millimetres are lost from the surfaces near it.
func (a *Anatomy) thinned(voxel int, lost float64) float64 {
	share := min(1, max(0, (min(lost, deepest)-float64(a.depth[voxel]))/a.spacing))
	return (1-share)*float64(a.intensity[voxel]) + share*float64(min(a.intensity[voxel], a.fluidLevel))
}

// A layer is an index along one axis of a scan, and the index that it shows of the anatomy.
type layer struct {
	index, source int
	// nearness is this axis's factor of each site's Gaussian.
	nearness []float64
}

func (a *Anatomy) layers(s *Subject, grid *volume.Grid, axis int) (layers []layer) {
	low, high := a.bounds.Min[axis], a.bounds.Max[axis]
	centre := (low + high) / 2
	for index := range grid.Size[axis] {
		position := centre + (grid.Position(index, index, index)[axis]-centre-s.shift[axis])/s.scale[axis]
		l := layer{index: index, source: int(math.Round((position - low) / a.spacing))}
		if l.source < 0 || l.source >= a.grid.Size[axis] {
			continue
		}
		share := (position - low) / (high - low)
		for _, site := range s.sites {
			away := (standard.At(volume.Point{share, share, share})[axis] - site.centre[axis]) / site.width
			l.nearness = append(l.nearness, math.Exp(-away*away/2))
		}
		layers = append(layers, l)
	}
	return layers
}
