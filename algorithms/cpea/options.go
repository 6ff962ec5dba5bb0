package cpea

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/manyfront/manyfront/internal/study/options"
)

const (
	maxClusters = 1000
	maxSize     = 1_000_000
	// No link of a tree is more inconsistent than 2/√3.
	maxCutoff = 1.1547
)

// Options are the settings of CPEA. Start from [Defaults].
type Options struct {
	Clusters    Count    `yaml:"clusters" auto:"1000" doc:"The number of clusters, or auto to find it."`
	Cutoff      float64  `yaml:"cutoff" doc:"Above 0, cuts the tree at links more inconsistent than this, in place of a count."`
	ClusterOn   []string `yaml:"cluster_on" doc:"The variables and objectives that tell clusters apart; by default the problem's configuration, or else every variable."`
	Initial     int      `yaml:"initial" doc:"The number of random points to start from."`
	Children    int      `yaml:"children" doc:"The children that each cluster breeds in an iteration."`
	ClusterSize int      `yaml:"cluster_size" doc:"The size beyond which a cluster loses its dominated members."`
	MaxRank     int      `yaml:"max_rank" doc:"Members of this local rank or worse are culled; the best rank is 1."`
	Mutation    float64  `yaml:"mutation" doc:"The mean number of variables mutated in a child, besides the little mutation that discrete variables always get."`
	Incremental bool     `yaml:"incremental" doc:"Adds children to the nearest cluster and redraws the clusters now and then, in place of clustering everything in each iteration."`
	Thin        int      `yaml:"thin" doc:"Above 0, the most non-dominated members that a cluster keeps."`
}

// Defaults returns an automatic count of incremental clusters of 60, with 100
// initial points, 4 children, ranks up to 4, no added mutation and no thinning.
func Defaults() Options {
	return Options{Initial: 100, Children: 4, ClusterSize: 60, MaxRank: 5, Incremental: true}
}

func (o Options) validate() error {
	switch {
	case o.Clusters < 0 || o.Clusters > maxClusters:
		return options.Errorf("clusters", "%d is out of range; use auto or a count from 1 to %d", o.Clusters, maxClusters)
	case o.Clusters > 0 && o.Cutoff > 0:
		return options.Errorf("cutoff", "%g cannot be combined with clusters: %d; give only one of them", o.Cutoff, o.Clusters)
	case o.Thin == 1:
		return options.Errorf("thin", "1 leaves no front; use 0 to keep everything, or a value from 2 to %d", maxSize)
	}
	return cmp.Or(
		options.InRange("cutoff", o.Cutoff, 0, maxCutoff),
		options.InRange("initial", o.Initial, 2, maxSize),
		options.InRange("children", o.Children, 1, maxSize),
		options.InRange("cluster_size", o.ClusterSize, 2, maxSize),
		options.InRange("max_rank", o.MaxRank, 2, maxSize),
		options.InRange("mutation", o.Mutation, 0, 10_000),
		options.InRange("thin", o.Thin, 0, maxSize),
	)
}

func (o Options) automatic() bool { return o.Clusters == 0 && o.Cutoff == 0 }

// A Count is a number of clusters. Zero, written "auto", leaves it to the algorithm.
type Count int

// MarshalText writes "auto" or the number.
func (c Count) MarshalText() ([]byte, error) {
	if c == 0 {
		return []byte("auto"), nil
	}
	return strconv.AppendInt(nil, int64(c), 10), nil
}

// UnmarshalText reads "auto" or a number from 1.
func (c *Count) UnmarshalText(text []byte) error {
	count, err := strconv.Atoi(string(text))
	if string(text) != "auto" && (err != nil || count < 1) {
		return fmt.Errorf("%q is no number of clusters; use auto or a count from 1 to %d", text, maxClusters)
	}
	*c = Count(count)
	return nil
}
