package surrogate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

const (
	// leastNoise is the share of an output's spread below which noise is not worth a word.
	leastNoise = 0.003
	// closePairs is how many of the closest pairs of designs are compared.
	closePairs = 12
	// closeGap is the most by which they may differ in a typical variable, as a share of its range.
	closeGap = 0.03
	// closeScatter is the least share of the usual scatter that they must keep.
	closeScatter = 0.6
	// mostOrder is the score from which residuals are taken to follow the variables.
	mostOrder = 3
	// mostTies is the share of the values that may equal another.
	mostTies = 0.2
)

// Scatter returns the standard deviation of an output that looks noisy, or else 0. Noise has no order: it is
// as large between the closest designs as elsewhere, follows no variable, and seldom gives a value twice.
// Ripples, kinks and steps each fail one of those tests.
func (l *Learner) Scatter(output int) float64 {
	s := l.surveys[output]()
	if s.tuning == nil || len(s.rows) < leastSurveyed {
		return 0
	}
	size := s.noiseSize()
	if variance, freedom := s.repeatVariance(); freedom > 0 && (variance == 0 || math.Sqrt(variance) > size/4) {
		size = math.Sqrt(variance)
	} else if s.tied() || s.vanishesClose() || s.ordered() {
		return 0
	}
	if size < leastNoise*s.spread {
		return 0
	}
	return size
}

func (s *survey) tied() bool {
	values := slices.Sorted(slices.Values(choose(s.values, s.rows)))
	return float64(len(slices.Compact(values))) < (1-mostTies)*float64(len(s.rows))
}

// vanishesClose reports whether the scatter shrinks between close designs, or may do for all that is known.
func (s *survey) vanishesClose() bool {
	var distances, differences, shares []float64
	for _, block := range s.blocks[:min(len(s.blocks), 16)] {
		others, gaps := neighbours(choose(s.inputs, block))
		for j, other := range others {
			if others[other] == j && other < j {
				continue
			}
			a, b := &s.guesses[block[j]], &s.guesses[block[other]]
			distances = append(distances, gaps[j])
			differences = append(differences, math.Abs(a.score()-b.score()))
			shares = append(shares, a.noise/(a.noise+a.variance))
		}
	}
	order := ascending(distances)
	closest := order[:min(len(order), closePairs)]
	if quantile(choose(distances, closest), 0.5) > closeGap*math.Sqrt(float64(s.width())) {
		return true
	}
	quarter := order[:max(len(closest), len(order)/4)]
	// The median difference of two standard normal values is 0.95.
	return quantile(choose(differences, quarter), 0.5) < closeScatter*0.95 ||
		quantile(choose(differences, closest), 0.5) < closeScatter*0.95/2 || quantile(choose(shares, closest), 0.5) < closeScatter
}

func (s *survey) ordered() bool {
	correlations, chance := s.serialCorrelations()
	return floats.Sum(correlations) > mostOrder*chance*math.Sqrt(float64(len(correlations))) ||
		slices.Max(correlations) > (mostOrder+1)*chance
}

// serialCorrelations returns, for each input, how alike the residuals of designs are that are next to each other
// in it. That is the share of the scatter which ripples along the input make. Chance is its standard error.
func (s *survey) serialCorrelations() (_ []float64, chance float64) {
	scores, column := make([]float64, len(s.rows)), make([]float64, len(s.rows))
	for j, i := range s.rows {
		scores[j] = max(-3, min(s.guesses[i].score(), 3))
	}
	correlations := make([]float64, min(s.width(), mostInputs))
	for k := range correlations {
		for j, i := range s.rows {
			column[j] = s.inputs[i][k]
		}
		sorted := choose(scores, ascending(column))
		correlations[k] = stat.Correlation(sorted[1:], sorted[:len(sorted)-1], nil)
	}
	return correlations, 1 / math.Sqrt(float64(len(s.rows)))
}
