package push

import (
	"math"
)

// An aim is one end of a number's range, the best design in which a variable has a given value, or the best of all.
type aim struct {
	quantity int
	// variable is the quantity's, or -1.
	variable int
	// sign is 1 for the greatest of a number, -1 for the least, and 0 for a value.
	sign float64
	// value is that value, or the bound at that end, as in the searched problem. An output has none.
	value  float64
	weight float64
}

func (p *Pusher) listAims() (aims []aim) {
	for k, q := range p.quantities {
		lower, upper := math.Inf(-1), math.Inf(1)
		if q.Variable >= 0 {
			lower, upper = p.geometry.Dimensions[q.Variable].Lower, p.geometry.Dimensions[q.Variable].Upper
		}
		if lower == upper {
			continue
		}
		for _, value := range q.Values {
			aims = append(aims, aim{k, q.Variable, 0, value, 1})
		}
		if q.Values == nil {
			aims = append(aims, aim{k, q.Variable, -1, lower, 1}, aim{k, q.Variable, 1, upper, 1})
		}
		if q.Optional {
			aims = append(aims, aim{k, q.Variable, 0, lower, optionalWeight})
		}
	}
	if len(p.spec.Objectives) == 1 && aims != nil {
		// Every limit hangs on the one optimum, so an end that is found before it is found in vain.
		aims = append(aims, aim{variable: -1, weight: max(1, optimumShare*float64(len(aims)))})
	}
	return aims
}

func (a *aim) isOptimum() bool { return a.sign == 0 && a.variable < 0 }

// A standing is how far an aim has come.
type standing struct {
	// best is nil if no design serves the aim.
	best *entry
	// backing holds the designs that the score comes from.
	backing []*entry
	// score falls as the aim advances, and a fall of less than tolerance is no gain.
	score, tolerance float64
	// spread is the width of a number's near-optimal range.
	spread float64
	// idle says that nothing can be done for the aim at present.
	idle bool
}

func (a *aim) stand(v *view) standing {
	if a.isOptimum() {
		cost := v.Front[0][0]
		return standing{best: v.anchors[0], backing: v.anchors, score: cost, tolerance: leastRangeGain * (v.Limits(0)[0] - cost)}
	} else if a.sign == 0 {
		return a.standOfValue(v)
	}
	s, other := standing{score: math.MaxFloat64}, math.Inf(-1)
	for _, e := range v.near {
		score := -a.sign * e.values[a.quantity]
		if score < s.score {
			s.best, s.score = e, score
		}
		if score > other {
			other = score
		}
	}
	if s.idle = s.best == nil || s.best.values[a.quantity] == a.value; s.best != nil {
		s.backing, s.spread = []*entry{s.best}, other-s.score
		s.tolerance = leastRangeGain * s.spread
	}
	return s
}

// standOfValue counts the gaps at the landmarks too, since a value that costs nothing on one part of the front can rule out another.
func (a *aim) standOfValue(v *view) standing {
	s := standing{score: math.MaxFloat64}
	for _, e := range v.feasible {
		if e.values[a.quantity] == a.value && (s.best == nil || e.gap < s.best.gap) {
			s.best = e
		}
	}
	if s.best == nil {
		return s
	}
	s.backing, s.score = []*entry{s.best}, math.Log1p(s.best.gap)
	for _, anchor := range v.landmarks {
		nearest := a.nearestWithValue(v, anchor)
		s.backing, s.score = append(s.backing, nearest), s.score+math.Log1p(v.Gap(nearest.costs, anchor))
	}
	s.score = min(s.score, math.MaxFloat64)
	s.tolerance, s.idle = leastGapGain, s.score == 0
	return s
}

// nearestWithValue returns the design with the aim's value that gives up least against an anchor, or nil.
func (a *aim) nearestWithValue(v *view, anchor int) (nearest *entry) {
	least := 0.0
	for _, e := range v.feasible {
		if e.values[a.quantity] != a.value {
			continue
		}
		if gap := v.Gap(e.costs, anchor); nearest == nil || gap < least {
			nearest, least = e, gap
		}
	}
	return nearest
}

// progress is what is remembered of an aim.
type progress struct {
	// Score is the one at the last gain or loss, if Scored.
	Score        float64
	Scored, Idle bool
	// Returned counts its results since the last review, and Misses those without gain.
	Returned, Misses int
	Served           float64
}

func (r *progress) eagerness() float64 {
	if r.Idle {
		return 0
	}
	return 1 / (1 + math.Pow(float64(r.Misses)/patience, 3))
}

// review brings the progress of every aim up to date.
func (p *Pusher) review(v *view) []standing {
	standings := make([]standing, len(p.aims))
	for i := range p.aims {
		s, r, carried := p.aims[i].stand(v), &p.Progress[i], 0
		switch {
		case !r.Scored:
			r.Score, r.Scored = s.score, true
		case s.score < r.Score-s.tolerance:
			r.Score, r.Misses, p.Gained = s.score, r.Misses/3, true
		case s.score > r.Score+s.tolerance:
			// A better front has left its design behind.
			r.Score, r.Misses = s.score, r.Misses/2
		default:
			tries := 1
			if p.aims[i].isOptimum() {
				tries = optimumTries
			}
			r.Misses, carried = r.Misses+r.Returned/tries, r.Returned%tries
		}
		standings[i], r.Returned, r.Idle = s, carried, s.idle
	}
	return standings
}

// chooseAim serves the aims in turn, each as often as it is eager (stride scheduling). It returns -1 if all are idle.
func (p *Pusher) chooseAim() int {
	chosen := -1
	for i, r := range p.Progress {
		if !r.Idle && (chosen < 0 || r.Served < p.Progress[chosen].Served) {
			chosen = i
		}
	}
	if chosen < 0 {
		return chosen
	}
	now := p.Progress[chosen].Served
	for i := range p.Progress {
		// An aim that wakes has saved up no turns, and one that is eager again does not wait long.
		r := &p.Progress[i]
		stride := 1 / (p.aims[i].weight * max(r.eagerness(), leastEagerness))
		if r.Served = min(max(r.Served-now, 0), stride); i == chosen {
			r.Served = stride
		}
	}
	return chosen
}
