package auto

import (
	"math"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/landscape"
	"github.com/manyfront/manyfront/internal/moo/multistart"
)

// alternatives is the state of the search for local fronts, which is a multistart. Descents
// start from samples, and one that ends behind a ridge founds a niche. With few variables they start
// where nearest-better clustering sees a basin, and move on Gaussian processes. With many they
// start far from the known fronts, and move on finite differences.
type alternatives struct {
	tasks []*task

	// The metric and the roughness come from a survey, which is repeated when nextSurvey results are known.
	metric     *landscape.Metric
	roughness  landscape.Roughness
	nextSurvey int

	// starts come from nearest-better clustering, which is repeated at nextClustering.
	starts         []start
	nextClustering int
	// samples holds designs that owe nothing to others, and bottoms those at which descents ended in vain.
	samples, bottoms []*front.Design
	// drawnInner counts the points of the inner sequence, and sampled the distant samples since the last start.
	drawnInner, sampled int

	// fruitless counts the points of the search, and is halved by each discovery.
	fruitless int
	// debt counts the points that urgent tasks have had ahead of the search's share.
	debt    int
	account multistart.Account
}

// Account implements [multistart.Accountant].
func (s *search) Account() *multistart.Account {
	if !s.plan.multistart {
		return nil
	}
	account := s.account
	for _, i := range s.geometry.Free {
		if s.metric.Idle(i) {
			account.Idle = append(account.Idle, s.geometry.Spec.Variables[i].Name)
		}
	}
	return &account
}

// bySampling returns the share of the search that relies on samples to fall into basins.
func (s *search) bySampling() float64 {
	return min(1, math.Pow(sampledDimension/float64(len(s.geometry.Free)), sampledDecay))
}

// shares returns the shares of the next points that go to the search for new niches, and to the known ones.
func (s *search) shares() (searching, niches float64) {
	if s.told < s.plan.opening {
		return 0, 0
	}
	variables, count := float64(max(1, len(s.geometry.Free))), float64(len(s.niches))
	least := leastConfigurationShare
	if s.plan.multistart && s.global.front.Feasible() {
		// The more niches there are, the likelier is another.
		sampling := s.bySampling()
		patience := sampling*samplingPatience*max(1, count/2) + (1-sampling)*descentPatience*(variables+iterationOverhead)*(1+count)
		ramp := min((float64(s.told)/variables-rampStart)/(rampEnd-rampStart), float64(s.global.served)/headStart, 1)
		decay := 1 + math.Pow(float64(s.fruitless)/patience, 2) + (1-sampling)*math.Pow(float64(s.account.SinceNew)/(fruitlessDescents+count), 2)
		decay += math.Pow(s.noise()/blindingNoise, 2) + (1-sampling)*math.Pow(s.ripples()/blindingRipples, 2)
		most := sampling*mostSamplingShare + (1-sampling)*mostDescentShare
		searching, least = most*max(ramp, 0)/decay, leastNicheShare
	}
	if count > 0 {
		searching *= 1 - 0.1*s.bySampling()
		most := min(max(math.Pow(sampledDimension/variables, 1.5), least), mostNicheShare)
		niches = (1 - searching) * min(count/(count+1), most)
	}
	return searching, niches
}

// proposeAlternative proposes a point for the alternatives, or reports that it is the global front's turn.
func (s *search) proposeAlternative() (proposal, bool) {
	searching, niches := s.shares()
	u := s.rng.Float64()
	if u < searching {
		s.fruitless++
		if s.debt == 0 {
			if p, found := s.seek(); found {
				return p, true
			}
		}
		s.debt = max(0, s.debt-1)
		u = searching + (1-searching)*s.rng.Float64()
	}
	// A descent that waited for its share of the points would take twice as long to tell the others where it ends.
	if s.debt < mostDebt*(len(s.geometry.Free)+iterationOverhead) {
		s.advanceTasks(urgent)
		if p, found := s.taskPoint(urgent); found {
			s.debt++
			return p, true
		}
	}
	if u < searching+niches && len(s.niches) > 0 {
		s.advanceTasks(nicheLane)
		if p, found := s.taskPoint(nicheLane); found {
			return p, true
		}
		return s.advance(s.neediestNiche()), true
	}
	return proposal{}, false
}

// seek proposes a sample or a point of a task in the search's lane, or starts an urgent task.
func (s *search) seek() (proposal, bool) {
	if s.told >= s.nextSurvey {
		s.startSurvey()
	}
	if s.rng.Float64() < sampleShare*s.bySampling() {
		return proposal{point: s.explore()}, true
	}
	s.advanceTasks(searchLane)
	if p, found := s.taskPoint(searchLane); found {
		return p, true
	}
	switch {
	case s.rng.Float64() < s.bySampling():
		s.startFromCluster()
		if p, found := s.taskPoint(searchLane); found {
			return p, true
		}
		return proposal{point: s.explore()}, true
	case s.sampled < s.samplesPerStart():
		s.sampled++
		return proposal{point: s.distantSample()}, true
	}
	s.startFromSample()
	return proposal{}, false
}

// deliver hands a result, which is nil for a repeat, to the task that asked for it.
func (s *search) deliver(p proposal, d *front.Design) {
	if t := s.task(p.owner); t != nil {
		t.receive(p.point, d)
	} else if p.owner == 0 && d != nil && !d.Failed && !d.Partial && s.plan.multistart {
		s.samples = appendLatest(s.samples, d, mostSamples)
	}
}

func appendLatest(designs []*front.Design, d *front.Design, most int) []*front.Design {
	return append(designs[max(0, len(designs)+1-most):], d)
}

// An ending is how a descent ended.
type ending int

const (
	atNewFront ending = iota
	atKnownFront
	inVain
)

// count enters the end of a task in the account, if it was a descent from a start.
func (s *search) count(t *task, how ending) {
	if !t.counts {
		return
	}
	s.account.Descents++
	s.account.SinceNew++
	switch how {
	case atNewFront:
		s.account.New++
		s.account.SinceNew = 0
	case atKnownFront:
		s.account.Known++
	case inVain:
		s.bottoms = appendLatest(s.bottoms, t.best, mostBottoms)
	}
}
