package cpea

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/internal/clustering"
)

// Incremental clustering runs Ward's method on about so many landmarks, or on
// so many for each cluster asked for if that is more.
const (
	landmarks           = 160
	landmarksPerCluster = 16
)

// An atlas holds the points that were last clustered. Any other point belongs to
// the cluster of the nearest of them.
type atlas struct {
	places [][]float64
	labels []int
	scales []scale
}

// divide clusters and ranks the members of the groups afresh, changing neither them nor the state.
func (s *search) divide(groups []cluster) ([]cluster, atlas) {
	sample, rest := s.sample(groups)
	a := atlas{scales: s.features.scales(sample)}
	width := s.features.width()
	coordinates := make([]float64, 0, len(sample)*width)
	for i := range sample {
		coordinates = s.features.locate(coordinates, &sample[i], a.scales)
		a.places = append(a.places, coordinates[i*width:])
	}
	a.labels = s.label(sample, a.places)
	clusters := s.assign(&a, rest, slices.Max(a.labels)+1)
	for i, label := range a.labels {
		clusters[label] = append(clusters[label], sample[i])
	}
	for _, members := range clusters {
		s.ranker.Sort(members)
	}
	return clusters, a
}

// sample picks the landmarks, equally from every group so that a small one is not overlooked.
func (s *search) sample(groups []cluster) (sample, rest []population.Individual) {
	limit := max(landmarks, landmarksPerCluster*int(s.options.Clusters))
	if !s.options.Incremental || size(groups) <= limit {
		return slices.Concat(groups...), nil
	}
	quota := max(2, limit/len(groups))
	for _, members := range groups {
		for i, one := range members {
			if i*quota%len(members) < quota {
				sample = append(sample, one)
			} else {
				rest = append(rest, one)
			}
		}
	}
	return sample, rest
}

func (s *search) label(sample []population.Individual, places [][]float64) []int {
	switch {
	case s.options.Clusters == 1:
		return make([]int, len(sample))
	case s.options.Clusters > 1:
		return clustering.Ward(places).CutCount(int(s.options.Clusters))
	case s.options.Cutoff > 0:
		return clustering.Ward(places).CutInconsistent(s.options.Cutoff)
	}
	return s.niches(sample, places)
}

// assign sorts individuals into the atlas's clusters, of which there are count.
func (s *search) assign(a *atlas, individuals []population.Individual, count int) []cluster {
	if count == 1 {
		return []cluster{slices.Clone(individuals)}
	}
	groups := make([]cluster, count)
	var place []float64
	for i := range individuals {
		place = s.features.locate(place[:0], &individuals[i], a.scales)
		label := a.labels[clustering.Nearest(a.places, place)]
		groups[label] = append(groups[label], individuals[i])
	}
	return groups
}
