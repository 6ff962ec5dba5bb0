package front

import (
	"math"
	"slices"
	"sort"

	"github.com/manyfront/manyfront/internal/moo/pareto"
)

// A Front is a set of feasible designs, none of which dominates or equals another.
// Until it is offered a feasible design it holds the least violating one.
// The zero value is empty and has no limit.
type Front struct {
	// Members are in the order of the first objective where there are two.
	Members []*Design

	limit int
	// With more than two objectives and a limit, each member has the shifted distance
	// (Li, Yang and Liu 2014) to its closest rival, in objectives times weights.
	weights []float64
	leads   []lead
}

type lead struct {
	rival   *Design
	squared float64
}

// Limit makes the front drop its least useful member whenever it has more than
// that many. The spans weigh the objectives against each other.
func (f *Front) Limit(members int, spans []float64) {
	f.limit = members
	if len(spans) <= 2 {
		return
	}
	f.weights = make([]float64, len(spans))
	for j, span := range spans {
		f.weights[j] = 1 / span
	}
	f.leads = f.leads[:0]
	for _, d := range f.Members {
		f.leads = append(f.leads, f.leadOf(d))
	}
}

// Feasible reports whether the front has a feasible member.
func (f *Front) Feasible() bool { return len(f.Members) > 0 && f.Members[0].Violation == 0 }

// Admits reports whether no member is at least as good as the design.
func (f *Front) Admits(d *Design) bool {
	switch {
	case d.Failed:
		return false
	case len(f.Members) == 0:
		return true
	case d.Violation > 0 || !f.Feasible():
		return d.Violation < f.Members[0].Violation
	case len(d.Objectives) == 2:
		i := f.after(d)
		return i == 0 || f.Members[i-1].Objectives[1] > d.Objectives[1]
	}
	return !covered(d, f.Members)
}

//go:norace
func covered(d *Design, others []*Design) bool {
next:
	for _, other := range others {
		for j, value := range d.Objectives {
			if other.Objectives[j] > value {
				continue next
			}
		}
		return true
	}
	return false
}

// after returns the index of the first member that is worse in the first of two objectives.
func (f *Front) after(d *Design) int {
	return sort.Search(len(f.Members), func(i int) bool { return f.Members[i].Objectives[0] > d.Objectives[0] })
}

// Add offers a design, and reports whether it has become a member.
func (f *Front) Add(d *Design) bool {
	if !f.Admits(d) {
		return false
	}
	if !f.Feasible() {
		f.Members, f.leads = nil, nil
	}
	if len(d.Objectives) == 2 {
		f.insertInOrder(d)
	} else {
		f.insert(d)
	}
	if f.limit == 0 || len(f.Members) <= f.limit {
		return true
	}
	i := f.leastUseful()
	kept := f.Members[i] != d
	f.remove(i)
	return kept
}

func (f *Front) insertInOrder(d *Design) {
	from := f.after(d)
	if from > 0 && f.Members[from-1].Objectives[0] == d.Objectives[0] {
		from--
	}
	to := from
	for to < len(f.Members) && f.Members[to].Objectives[1] >= d.Objectives[1] {
		to++
	}
	f.Members = slices.Replace(f.Members, from, to, d)
}

//go:norace
func (f *Front) insert(d *Design) {
	for i := range f.leads {
		if squared := f.shifted(f.Members[i], d); squared < f.leads[i].squared {
			f.leads[i] = lead{d, squared}
		}
	}
	f.Members = append(f.Members, d)
	if f.weights != nil {
		f.leads = append(f.leads, f.leadOf(d))
	}
	for i := len(f.Members) - 2; i >= 0; i-- {
		if (f.weights == nil || f.leads[i].squared == 0) && pareto.Dominates(d.Objectives, f.Members[i].Objectives) {
			f.remove(i)
		}
	}
}

//go:norace
func (f *Front) remove(i int) {
	gone := f.Members[i]
	f.Members = slices.Delete(f.Members, i, i+1)
	if f.weights == nil {
		return
	}
	f.leads = slices.Delete(f.leads, i, i+1)
	for k := range f.leads {
		if f.leads[k].rival == gone {
			f.leads[k] = f.leadOf(f.Members[k])
		}
	}
}

// shifted returns the squared length of all that d is better in than its rival.
//
//go:norace
func (f *Front) shifted(d, rival *Design) float64 {
	sum, own, other := 0.0, d.Objectives[:len(f.weights)], rival.Objectives[:len(f.weights)]
	for j, weight := range f.weights {
		gap := (other[j] - own[j]) * weight
		gap += math.Abs(gap)
		sum += gap * gap
	}
	return sum / 4
}

//go:norace
func (f *Front) leadOf(d *Design) lead {
	closest := lead{squared: math.Inf(1)}
	for _, rival := range f.Members {
		if squared := f.shifted(d, rival); squared < closest.squared && rival != d {
			closest = lead{rival, squared}
		}
	}
	return closest
}

//go:norace
func (f *Front) leastUseful() int {
	index, least := 0, math.Inf(1)
	for i := range f.Members {
		if worth := f.Worth(i); worth < least {
			index, least = i, worth
		}
	}
	return index
}

// Worth ranks the member at an index by what the front would lose with it: with
// two objectives, its own share of the hypervolume.
//
//go:norace
func (f *Front) Worth(i int) float64 {
	if f.weights != nil {
		return f.leads[i].squared
	}
	own := f.Members[i].Objectives
	if len(own) != 2 || i == 0 || i == len(f.Members)-1 {
		return math.Inf(1)
	}
	return (f.Members[i+1].Objectives[0] - own[0]) * (f.Members[i-1].Objectives[1] - own[1])
}
