package surrogate

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

const (
	// A result is doubted, and then found isolated, at these many standard deviations from its guess.
	doubtScore, isolatedScore = 2.5, 6
	// leastMiss is the share of the output's spread by which it must also miss.
	leastMiss = 0.5
	// A rough model has large misses of its own. An outlier must exceed nearly all of them by the first
	// factor, or by the second if it is too good, since it may then be a true find.
	badMargin, goodMargin = 8, 15
	// mostDoubted is the share of the designs that may be doubted.
	mostDoubted = 0.15
	// doubtRounds allows for large errors that hide smaller ones.
	doubtRounds = 2
	// witnesses is how many neighbours must all be unlike an isolated result.
	witnesses = 5
	// strayRepeat is the distance from a design's other results, in usual differences between repeats, that is suspect.
	strayRepeat = 12
	// clippedShare of the results with one value show a floor or a ceiling.
	clippedShare = 0.2
	// leastSurveyed is the fewest designs among which one can look isolated.
	leastSurveyed = 12
)

// A Suspect is a result that the models leave out.
type Suspect struct {
	ID    uint64
	Value float64
	// Expected is what the other results suggest. It is NaN for a penalty.
	Expected float64
}

// Suspects returns the results of an output that look like penalties, and those that stand alone far from the rest.
func (l *Learner) Suspects(output int) (penalties, isolated []Suspect) {
	s := l.surveys[output]()
	return s.penalties, s.isolated
}

// setAside removes those results of a design that are suspect, and lists them.
func (s *survey) setAside(list *[]Suspect, i int, expected float64, suspect func(value float64) bool) {
	for j := range s.Designs[i].Evaluations {
		e := &s.Designs[i].Evaluations[j]
		if value := s.output.Of(&e.Outcome); suspect(value) && slices.Contains(s.results[i], value) {
			*list = append(*list, Suspect{e.ID, value, expected})
		}
	}
	s.results[i] = slices.DeleteFunc(s.results[i], suspect)
}

// setAsideStrayRepeats reports whether any repeat lay far from the others of its design.
func (s *survey) setAsideStrayRepeats() bool {
	var differences []float64
	for _, results := range s.results {
		if len(results) > 1 {
			differences = append(differences, math.Abs(results[0]-results[1]))
		}
	}
	if len(differences) < witnesses || s.spread == 0 {
		return false
	}
	limit := max(strayRepeat*quantile(differences, 0.5), leastMiss*s.spread)
	for i, results := range s.results {
		if len(results) > 1 {
			// Of two results, the better is believed.
			centre := quantile(results, 0.5-0.01*s.output.worse)
			s.setAside(&s.isolated, i, centre, func(value float64) bool { return math.Abs(value-centre) > limit })
		}
	}
	return len(s.isolated) > 0
}

// setAsideIsolated doubts the results that the others predict worst, models the rest, and
// sets aside those that are still far out. It reports whether the guesses must be made again.
func (s *survey) setAsideIsolated(retune bool) bool {
	// A noisy run models every constraint, and of very many it cannot afford to model each again.
	crowded := s.noisy && s.output.Role == Constraint && s.judged() > ReportedOutputs
	if len(s.rows) < leastSurveyed || s.spread == 0 || crowded || s.output.Role == Constraint && s.clipped() {
		return false
	}
	tuning, guesses := s.tuning, s.guesses
	doubted := map[int]bool{}
	for range doubtRounds {
		if !s.doubtMore(doubted) {
			break
		}
		s.guess(doubted, retune)
	}
	isolated := s.confirm(doubted)
	for _, i := range isolated {
		s.setAside(&s.isolated, i, s.values[i]-s.miss(i), func(float64) bool { return true })
	}
	slices.SortFunc(s.isolated, func(a, b Suspect) int { return cmp.Compare(a.ID, b.ID) })
	if len(isolated) == 0 {
		s.tuning, s.guesses = tuning, guesses
	}
	return len(isolated) > 0
}

// clipped reports whether many results share an extreme value, as a shortage does at zero.
// Its neighbours then say nothing of how near a design is to a large one.
func (s *survey) clipped() bool {
	values := choose(s.values, s.rows)
	return quantile(values, 0) == quantile(values, clippedShare) || quantile(values, 1) == quantile(values, 1-clippedShare)
}

func (s *survey) farOut(i int, score float64) bool {
	return math.Abs(s.guesses[i].score()) > score && math.Abs(s.miss(i)) > leastMiss*s.spread
}

func (s *survey) doubtMore(doubted map[int]bool) bool {
	rows := filter(s.rows, func(i int) bool { return !doubted[i] && s.farOut(i, doubtScore) })
	slices.SortStableFunc(rows, func(i, j int) int { return cmp.Compare(math.Abs(s.miss(j)), math.Abs(s.miss(i))) })
	rows = rows[:min(len(rows), int(mostDoubted*float64(len(s.rows)))-len(doubted))]
	for _, i := range rows {
		doubted[i] = true
	}
	return len(rows) > 0
}

// confirm returns the doubted designs that are unlike all their neighbours. If most of
// those lie side by side, they are a feature of the model, and it returns none.
func (s *survey) confirm(doubted map[int]bool) []int {
	median := quantile(choose(s.values, s.rows), 0.5)
	far := filter(slices.Sorted(maps.Keys(doubted)), func(i int) bool {
		// Far out in a steep tail, the others rightly expect an extreme value, and cannot say how extreme.
		return s.farOut(i, isolatedScore) && math.Abs(s.miss(i)) > math.Abs(s.values[i]-s.miss(i)-median)
	})
	var misses []float64
	for _, i := range filter(s.rows, func(i int) bool { return !slices.Contains(far, i) }) {
		misses = append(misses, math.Abs(s.miss(i)))
	}
	usual := quantile(misses, 0.95)
	var isolated []int
	paired := 0
	for _, block := range s.blocks {
		for _, i := range filter(block, func(i int) bool { return slices.Contains(far, i) }) {
			around := nearest(s.inputs, filter(block, func(j int) bool { return j != i }), s.inputs[i], 3*witnesses)
			if slices.Contains(far, around[0]) {
				paired++
			}
			around = filter(around, func(j int) bool { return !slices.Contains(far, j) })
			alike := func(j int) bool { return (s.values[i]-s.values[j])/s.miss(i) < 0.25 }
			margin := badMargin * usual
			if s.miss(i)*s.output.worse < 0 {
				margin = goodMargin * usual
			}
			if math.Abs(s.miss(i)) > margin && !slices.ContainsFunc(around[:min(len(around), witnesses)], alike) {
				isolated = append(isolated, i)
			}
		}
	}
	if len(far) > 3 && 2*paired > len(far) {
		return nil
	}
	return isolated
}
