package cpea

import (
	"fmt"
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/problems"
)

// An integer with up to so many values, such as a number of machines, names a kind of design.
const fewLevels = 8

// features are the variables and objectives that tell clusters apart.
type features struct {
	space      *space.Space
	variables  []int
	objectives []int
	// kinds lists those of the variables in which any difference makes another design.
	kinds []int
}

func newFeatures(s *space.Space, names []string) (features, error) {
	f := features{space: s}
	for i, name := range names {
		path := fmt.Sprintf("cluster_on.%d", i)
		if slices.Contains(names[:i], name) {
			return f, options.Errorf(path, "%q is listed twice; remove one", name)
		}
		objective := slices.IndexFunc(s.Spec.Objectives, func(o problems.Objective) bool { return o.Name == name })
		if objective >= 0 {
			f.objectives = append(f.objectives, objective)
		} else if !slices.ContainsFunc(s.Spec.Variables, func(v problems.Variable) bool { return v.Name == name }) {
			return f, options.Errorf(path, "%q is neither a variable nor an objective; use names such as %q or %q",
				name, s.Spec.Variables[0].Name, s.Spec.Objectives[0].Name)
		}
	}
	if len(names) == 0 {
		names = s.Spec.Configuration
	}
	for _, i := range s.Free {
		if v := &s.Spec.Variables[i]; len(names) == 0 || slices.Contains(names, v.Name) {
			f.variables = append(f.variables, i)
			if v.Kind == problems.Choice || v.Levels() <= fewLevels {
				f.kinds = append(f.kinds, i)
			}
		}
	}
	return f, nil
}

// A scale maps the values that an objective has in the population to the unit interval.
type scale struct{ least, most float64 }

func (f *features) scales(individuals []population.Individual) []scale {
	var scales []scale
	for _, objective := range f.objectives {
		s := scale{math.Inf(1), math.Inf(-1)}
		for i := range individuals {
			value := individuals[i].Objectives[objective]
			s = scale{min(s.least, value), max(s.most, value)}
		}
		scales = append(scales, s)
	}
	return scales
}

// locate appends the coordinates of an individual to dst.
func (f *features) locate(dst []float64, one *population.Individual, scales []scale) []float64 {
	dst = f.space.Embed(dst, one.Point, f.variables)
	for i, s := range scales {
		place := 0.0
		// Halved, so that no difference overflows.
		if span := s.most/2 - s.least/2; span > 0 {
			place = (one.Objectives[f.objectives[i]]/2 - s.least/2) / span
		}
		dst = append(dst, place)
	}
	return dst
}

func (f *features) places(individuals []population.Individual, scales []scale) [][]float64 {
	width := f.width()
	coordinates := make([]float64, 0, len(individuals)*width)
	places := make([][]float64, len(individuals))
	for i := range individuals {
		coordinates = f.locate(coordinates, &individuals[i], scales)
		places[i] = coordinates[i*width:]
	}
	return places
}

// gradual reports whether some feature varies by degrees, so that there are paths between clusters.
func (f *features) gradual() bool { return len(f.objectives) > 0 || len(f.variables) > len(f.kinds) }

func (f *features) width() int {
	spec := f.space.Spec
	return len(f.space.Embed(nil, f.space.Decode(make([]float64, len(spec.Variables))), f.variables)) + len(f.objectives)
}

func (f *features) sameKind(a, b problems.Point) bool {
	return !slices.ContainsFunc(f.kinds, func(i int) bool { return a[i] != b[i] })
}
