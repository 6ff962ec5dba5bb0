package cpea

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/internal/moo/clustering"
)

// Incremental clustering runs Ward's method on about so many landmarks, or on
// so many for each cluster asked for if that is more.
const (
	landmarks           = 112
	landmarksPerCluster = 16
)

// Up to this population, clustering is cheap enough to be redone before its size in children has been born.
const smallPopulation = 400

// An atlas holds the points that were last clustered. Any other point belongs to
// the cluster of the nearest of them.
type atlas struct {
	places [][]float64
	labels []int
	scales []scale
}

// stale reports whether incremental clusters are due to be redrawn. The interval
// grows with the cost of doing so, which is quadratic at first and then linear.
func (s *search) stale() bool {
	n := size(s.clusters)
	return s.age >= n*min(n, smallPopulation)/smallPopulation
}

// divide clusters and ranks the members of the groups afresh, changing neither them nor the state.
func (s *search) divide(groups []cluster) ([]cluster, atlas) {
	var sample []population.Individual
	rest := make([]population.Individual, 0, size(groups))
	quota := s.quota(groups)
	for _, members := range groups {
		sample, rest = spread(sample, rest, members, quota)
	}
	a := atlas{scales: s.features.scales(sample)}
	a.places = s.features.places(sample, a.scales)
	a.labels = s.label(a.places)
	clusters := s.assign(&a, rest, slices.Max(a.labels)+1)
	for i, label := range a.labels {
		clusters[label] = append(clusters[label], sample[i])
	}
	for _, members := range clusters {
		s.ranker.Sort(members)
	}
	return clusters, a
}

// chart returns the atlas of the clusters as they are.
func (s *search) chart(clusters []cluster) atlas {
	var a atlas
	var sample []population.Individual
	quota := s.quota(clusters)
	for label, members := range clusters {
		sample, _ = spread(sample, nil, members, quota)
		a.labels = append(a.labels, slices.Repeat([]int{label}, len(sample)-len(a.labels))...)
	}
	a.scales = s.features.scales(sample)
	a.places = s.features.places(sample, a.scales)
	return a
}

// quota is the most landmarks that a group gives. It is the same for all, so that a small one is not overlooked.
func (s *search) quota(groups []cluster) int {
	limit := max(landmarks, landmarksPerCluster*int(s.options.Clusters))
	if !s.options.Incremental || size(groups) <= limit {
		return size(groups)
	}
	return max(2, limit/len(groups))
}

// spread appends up to quota evenly spaced members to sample, and the others to rest.
func spread(sample, rest, members []population.Individual, quota int) (_, _ []population.Individual) {
	for i, one := range members {
		if i*quota%len(members) < quota {
			sample = append(sample, one)
		} else {
			rest = append(rest, one)
		}
	}
	return sample, rest
}

func (s *search) label(places [][]float64) []int {
	count := int(s.options.Clusters)
	switch {
	case count == 1:
		return make([]int, len(places))
	case s.options.Cutoff > 0:
		return clustering.Ward(places).CutInconsistent(s.options.Cutoff)
	case s.byTrial:
		count = firstNiches
	case count == 0:
		count = configurations
	}
	return clustering.Ward(places).CutCount(count)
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
