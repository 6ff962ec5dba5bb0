package cpea

import (
	"slices"
	"sort"

	"github.com/manyfront/manyfront/algorithms/internal/population"
)

// cull applies the paper's four rules, none of which touches the best rank, and then thins.
func (s *search) cull(members cluster) cluster {
	best := len(population.Leading(members))
	if best == len(members) {
		return s.thin(members)
	}
	worstRank := members[len(members)-1].Rank
	// The paper counts ranks from 1.
	keep := min(max(best, s.options.ClusterSize), rankStart(members, s.options.MaxRank-1))
	if 2*best >= s.options.ClusterSize {
		keep = min(keep, rankStart(members, worstRank))
	}
	if keep == len(members) {
		keep--
	}
	// Where the cut falls within a rank, chance decides who goes.
	split := members[rankStart(members, members[keep].Rank):rankStart(members, members[keep].Rank+1)]
	s.rng.Shuffle(len(split), func(i, j int) { split[i], split[j] = split[j], split[i] })
	return s.thin(members[:keep])
}

// thin drops the most crowded members of a best rank that exceeds the limit.
func (s *search) thin(members cluster) cluster {
	best := population.Leading(members)
	if s.options.Thin == 0 || len(best) <= s.options.Thin {
		return members
	}
	// In halves, since two close neighbours both look crowded until one has gone.
	kept := best
	for len(kept) > s.options.Thin {
		kept = s.ranker.Crowd(kept, (len(kept)+s.options.Thin)/2)
	}
	return slices.Delete(members, len(kept), len(best))
}

// rankStart returns how many members have a better rank than that.
func rankStart(members cluster, rank int) int {
	return sort.Search(len(members), func(i int) bool { return members[i].Rank >= rank })
}
