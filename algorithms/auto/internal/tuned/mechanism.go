package tuned

// Mechanisms is a set of parts of the global search. The ablation table and the tests turn them off
// to show what each earns; users cannot.
type Mechanisms uint

// The parts that can be turned off.
const (
	Centre Mechanisms = 1 << iota
	Diagonal
	GradedTrend
	Warps
	RoughKernel
	Penalties
	Outliers
	Floors
	Unclipping
	Descents
	BoldSearches
	Ventures
	Scans
	Probes
	Estimates
	Repeats
)

// Has reports whether the set includes a mechanism.
func (m Mechanisms) Has(mechanism Mechanisms) bool { return m&mechanism != 0 }
