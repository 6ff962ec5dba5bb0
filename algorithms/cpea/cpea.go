// Package cpea is the Clustering Pareto Evolutionary Algorithm (Molyneaux, Leyland
// and Favrat 2001). It clusters the population by Ward's method, ranks within each
// cluster and lets every cluster breed equally, so a local front survives even
// where another dominates it.
//
// It has no barrier: the clusters take turns to breed for as long as points are
// asked for, and an iteration ends when enough results have arrived. With one point
// out at a time, a count or a cutoff, and Incremental off, that is the published
// algorithm. The automatic count, incremental clustering, thinning and mutation are additions.
package cpea

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

// An incremental iteration has at least one child for every membersPerChild members
// beyond the first freeMembers, so that ranking costs little per evaluation at any size.
const (
	freeMembers     = 250
	membersPerChild = 8
)

// New returns the factory of CPEA with those options.
func New(options Options) algorithms.Factory {
	return func(setup algorithms.Setup) (algorithms.Algorithm, error) {
		if err := options.validate(); err != nil {
			return nil, err
		}
		s := &search{options: options, space: space.New(setup.Spec), state: state{rng: random.New(setup.Seed)}}
		for _, i := range s.space.Free {
			if s.space.Dimensions[i].Kind != space.Continuous {
				s.discrete = append(s.discrete, i)
			}
		}
		var err error
		if s.features, err = newFeatures(s.space, options.ClusterOn); err != nil {
			return nil, err
		}
		s.byTrial = options.automatic() && s.features.gradual()
		return s, nil
	}
}

type search struct {
	options  Options
	space    *space.Space
	features features
	discrete []int
	// byTrial says that clusters persist, and are merged and split by trials.
	byTrial bool
	ranker  population.Ranker
	state
}

// A cluster is never empty, and is sorted by local rank.
type cluster = []population.Individual

func (s *search) Ask(ticket algorithms.Ticket) (problems.Point, algorithms.Status) {
	s.out++
	if len(s.clusters) == 0 || s.ledger.Stuck() {
		return s.space.Sample(s.rng), algorithms.Ready
	}
	if x := s.probe(ticket); x != nil {
		return x, algorithms.Ready
	}
	s.turn = (s.turn + 1) % len(s.clusters)
	return s.breed(s.turn), algorithms.Ready
}

func (s *search) Tell(result algorithms.Result) {
	if result.Ticket != algorithms.Unasked {
		s.out = max(0, s.out-1)
		s.judge(result)
	}
	if !s.ledger.Add(result.ID) {
		return
	}
	if !result.Failed {
		s.children = append(s.children, population.FromResult(result))
	}
	s.told++
	switch {
	case len(s.clusters) > 0 && s.told >= s.iterationLength():
		s.iterate()
	case len(s.clusters) == 0 && s.told >= s.options.Initial && len(s.children) >= 2:
		s.clusters, s.atlas = s.divide([]cluster{s.children})
	default:
		return
	}
	s.children, s.told = nil, 0
}

func (s *search) iterationLength() int {
	length := len(s.clusters) * s.options.Children
	if s.options.Incremental {
		length = max(length, (size(s.clusters)-freeMembers)/membersPerChild)
	}
	return length
}

// iterate culls the clusters that received children, adds the children, and ranks again.
func (s *search) iterate() {
	s.age += len(s.children)
	stale := !s.options.Incremental || s.stale()
	redraw := stale && !s.byTrial
	for i, arrivals := range s.assign(&s.atlas, s.children, len(s.clusters)) {
		if len(arrivals) == 0 {
			continue
		}
		s.clusters[i] = append(s.cull(s.clusters[i]), arrivals...)
		if !redraw {
			s.ranker.Sort(s.clusters[i])
		}
	}
	if redraw {
		s.clusters, s.atlas = s.divide(s.clusters)
		s.age = 0
	} else if stale {
		s.atlas, s.age = s.chart(s.clusters), 0
	}
	if s.byTrial {
		s.calm += s.told
		s.review()
	}
}

// Archive is the paper's clean-up, on a copy: cluster and rank once more, and keep
// the best rank. Clusters with nothing feasible are left out; if that is all of
// them, the least violating points remain.
func (s *search) Archive() []algorithms.Member {
	everyone := slices.Concat(slices.Concat(s.clusters...), s.children)
	if !slices.ContainsFunc(everyone, func(one population.Individual) bool { return one.Violation == 0 }) {
		return population.Best(nil, everyone, 0)
	}
	var archive []algorithms.Member
	for label, members := range s.finalClusters() {
		if members[0].Violation == 0 {
			archive = population.Best(archive, s.thin(population.Leading(members)), label)
		}
	}
	return archive
}

// finalClusters returns ranked copies of the clusters with the latest children in them.
func (s *search) finalClusters() []cluster {
	groups := s.assign(&s.atlas, s.children, max(1, len(s.clusters)))
	for i, members := range s.clusters {
		groups[i] = append(groups[i], members...)
	}
	if s.options.automatic() {
		// With the count free, a stray child must not be reported as a front.
		for i := range groups {
			s.ranker.Sort(groups[i])
			groups[i] = population.Leading(groups[i])
		}
	}
	if !s.byTrial {
		groups, _ = s.divide(groups)
	}
	return groups
}

func size(clusters []cluster) int {
	total := 0
	for _, members := range clusters {
		total += len(members)
	}
	return total
}
