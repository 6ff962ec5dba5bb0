package surrogate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// normal90 is the half-width of a 90% interval, in standard deviations.
	normal90 = 1.6449
	// exactNoise is the share of an output's spread below which noise is taken for none.
	exactNoise = 1e-3
	// The size of the errors is judged from levelWindow designs of a like value, and as if
	// levelPrior more had the size that the model expects.
	levelWindow, levelPrior = 40, 10
	// leastFreedom is the fewest further repeats that may overrule the model about the noise.
	leastFreedom = 5
	// No model is exact, so between these shares of what it takes for noise belong to the design.
	leastRough, mostRough = 0.01, 0.6
	// tuningDoubt widens the variance by its ratio to the designs, for what tuning leaves uncertain.
	tuningDoubt = 20
)

// An Estimate is a value that no single evaluation gave, with its 90% interval.
// The bounds are NaN where there is too little to judge by.
type Estimate struct{ Value, Low, High float64 }

// Means estimates the mean of every objective and constraint, in that order, for each of the designs.
func (l *Learner) Means() [][]Estimate {
	all := make([][]Estimate, len(l.Designs))
	for i := range all {
		all[i] = make([]Estimate, l.judged())
	}
	InParallel(l.judged(), func(output int) {
		for i, estimate := range l.surveys[output]().means() {
			all[i][output] = estimate
		}
	})
	return all
}

// means weighs each design's own results against its guess from the other designs.
func (s *survey) means() []Estimate {
	estimates := s.ownMeans()
	if s.tuning == nil || s.exact() {
		return estimates
	}
	rough := s.roughShare()
	for _, block := range s.blocks {
		scales := s.errorScales(block)
		noise, roughness := s.splitNoise(block, scales, rough)
		for j, i := range block {
			g := &s.guesses[i]
			prior, own := g.variance+roughness, noise/float64(len(s.results[i]))
			weight := prior / (prior + own)
			mean := g.mean + weight*g.residual
			half := normal90 * math.Sqrt(weight*own*scales[j]*(1+tuningDoubt/float64(len(block))))
			if !math.IsNaN(mean + half) {
				estimates[i] = Estimate{g.warp.undo(mean), g.warp.undo(mean - half), g.warp.undo(mean + half)}
			}
		}
	}
	return estimates
}

// ownMeans goes by repeats alone, with their variance pooled. A suspect result stands as it is.
func (s *survey) ownMeans() []Estimate {
	variance, freedom := s.repeatVariance()
	half := math.NaN()
	if freedom > 0 {
		half = distuv.StudentsT{Sigma: math.Sqrt(variance), Nu: freedom}.Quantile(0.95)
	}
	if s.exact() {
		half = 0
	}
	estimates := make([]Estimate, len(s.values))
	for i, value := range s.values {
		own := half / math.Sqrt(float64(len(s.results[i])))
		if len(s.results[i]) == 0 {
			value, own = s.output.Of(&s.Designs[i].Evaluations[0].Outcome), math.NaN()
		}
		if math.IsInf(math.Abs(value)+own, 0) {
			own = math.NaN()
		}
		estimates[i] = Estimate{value, value - own, value + own}
	}
	return estimates
}

func (s *survey) repeatVariance() (variance, freedom float64) {
	for _, results := range s.results {
		if more := float64(len(results) - 1); more > 0 {
			if freedom += more; varies(results) {
				variance += more * stat.Variance(results, nil)
			}
		}
	}
	return variance / max(freedom, 1), freedom
}

// exact reports whether the output has no noise, as a mass has none beside a noisy stress.
func (s *survey) exact() bool {
	if variance, freedom := s.repeatVariance(); freedom >= leastFreedom || variance > 0 {
		return variance == 0
	}
	if s.tuning == nil {
		return len(s.rows) >= leastRows
	}
	return s.noiseSize() < exactNoise*s.spread
}

// noiseSize returns the model's typical standard deviation of the noise, in the output's units.
func (s *survey) noiseSize() float64 {
	sizes := make([]float64, len(s.rows))
	for j, i := range s.rows {
		g := &s.guesses[i]
		sizes[j] = g.warp.undo(g.mean+math.Sqrt(g.noise)/2) - g.warp.undo(g.mean-math.Sqrt(g.noise)/2)
	}
	return quantile(sizes, 0.5)
}

// singleNoise returns the variance of one result. The model's own is that of a design's mean.
func (s *survey) singleNoise(block []int) (noise, averaging float64) {
	for _, i := range block {
		averaging += 1 / float64(len(s.results[i])*len(block))
	}
	return s.guesses[block[0]].noise / averaging, averaging
}

// errorScales returns by what factor the squared errors exceed what the model expects, among the
// designs of a like value. So the intervals follow noise that grows with the output.
func (s *survey) errorScales(block []int) []float64 {
	noise, _ := s.singleNoise(block)
	levels := make([]float64, len(block))
	for j, i := range block {
		levels[j] = s.guesses[i].mean
	}
	order, sums := ascending(levels), make([]float64, len(block)+1)
	for rank, j := range order {
		g := &s.guesses[block[j]]
		sums[rank+1] = sums[rank] + g.residual*g.residual/(g.variance+noise/float64(len(s.results[block[j]])))
	}
	scales, window := make([]float64, len(block)), min(levelWindow, len(block))
	for rank, j := range order {
		from := min(max(rank-window/2, 0), len(block)-window)
		scales[j] = (sums[from+window] - sums[from] + levelPrior) / float64(window+levelPrior)
	}
	return scales
}

// roughShare returns the share of the scatter that is no noise, as far as its order shows.
func (s *survey) roughShare() float64 {
	correlations, chance := s.serialCorrelations()
	shown := floats.Sum(correlations) - chance*math.Sqrt(float64(len(correlations)))
	if shown > 0 {
		return min(leastRough+shown, mostRough)
	}
	return leastRough
}

// splitNoise tells apart the variance of one result and that of ripples too fine for the model.
// Repeats decide where they plainly disagree with the model, and otherwise that share is taken to be rough.
func (s *survey) splitNoise(block []int, scales []float64, rough float64) (noise, roughness float64) {
	noise, averaging := s.singleNoise(block)
	repeated, freedom := 0.0, 0.0
	for j, i := range block {
		if more := float64(len(s.results[i]) - 1); more > 0 {
			warped := slices.Clone(s.results[i])
			for k := range warped {
				warped[k] = s.guesses[i].warp.apply(warped[k])
			}
			repeated, freedom = repeated+more*stat.Variance(warped, nil)/scales[j], freedom+more
		}
	}
	// The logarithm of a sample's variance has a standard deviation of about sqrt(2/freedom).
	if repeated /= max(freedom, 1); freedom < leastFreedom || repeated == 0 || math.Abs(math.Log(repeated/noise)) < 2*math.Sqrt(2/freedom) {
		return (1 - rough) * noise, rough * noise * averaging
	}
	return repeated, max(leastRough*noise, noise-repeated) * averaging
}
