package push

import (
	"cmp"
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/moo/nearoptimal"
	"github.com/manyfront/manyfront/internal/moo/pareto"
)

// A design is a result, with its point in the searched problem.
type design struct {
	algorithms.Result
	place []float64
	// values holds the quantities, NaN where it has none. That of a variable is as in the point.
	values []float64
}

func (d *design) feasible() bool { return !d.Failed && !d.Partial && d.Violation == 0 }

func (p *Pusher) newDesign(result algorithms.Result) *design {
	d := &design{Result: result, values: p.noted[result.ID]}
	delete(p.noted, result.ID)
	d.Point = p.geometry.domain.Point(result.Point)
	d.place = p.geometry.Place(d.Point)
	if d.values == nil {
		d.values = slices.Repeat([]float64{math.NaN()}, len(p.quantities))
	}
	active := p.geometry.Spec.Active(d.Point)
	for k := range p.quantities {
		if q := &p.quantities[k]; q.Variable >= 0 {
			d.values[k] = q.Of(d.Point, active, nil)
		}
	}
	return d
}

func (p *Pusher) extendsFront(d *design) bool {
	return d.feasible() && !slices.ContainsFunc(p.pool, func(other *design) bool {
		return other.feasible() && pareto.Covers(other.Objectives, d.Objectives)
	})
}

func (p *Pusher) add(d *design) {
	p.told++
	if p.pool = append(p.pool, d); len(p.pool) >= poolLimit+len(p.aims)*(1+innerLandmarks+len(p.spec.Objectives)) {
		p.prune()
	}
}

// prune keeps the designs that the aims stand on, and samples of the rest.
func (p *Pusher) prune() {
	kept := map[*design]bool{}
	keep := func(designs ...*design) {
		for _, d := range designs {
			kept[d] = true
		}
	}
	keep(p.pool[len(p.pool)-poolPart:]...)
	keep(pareto.Thin(p.pool, poolPart/4)...)
	if v := p.newView(observed(p.pool)); v != nil {
		for _, e := range slices.Concat(pareto.Thin(v.front, poolPart), pareto.Thin(v.near, poolPart)) {
			keep(e.design)
		}
		for i := range p.aims {
			for _, e := range p.aims[i].stand(v).backing {
				keep(e.design)
			}
		}
	}
	p.pool = slices.DeleteFunc(p.pool, func(d *design) bool { return !kept[d] })
}

// An entry is a feasible design as it is judged now.
type entry struct {
	*design
	costs []float64
	// anchor is the member of the front that it is nearest to, and gap how far from it.
	anchor int
	gap    float64
}

// A view is the near-optimal set as far as it is known.
type view struct {
	*nearoptimal.Set
	// anchors are the designs of the set's front, which samples the whole front.
	feasible, near, front, anchors []*entry
	// landmarks lists the anchor that is best in each objective, and a few between them.
	landmarks []int
}

func observed(pool []*design) (entries []*entry) {
	for _, d := range pool {
		if d.feasible() {
			entries = append(entries, &entry{design: d, costs: d.Objectives})
		}
	}
	return entries
}

// survey returns nil until a design is feasible.
func (p *Pusher) survey() *view {
	v := p.newView(observed(p.pool))
	if v == nil || !p.noisy {
		return v
	}
	// The best raw values are mostly the luckiest, so the better designs are judged by models of them.
	slices.SortStableFunc(v.feasible, func(a, b *entry) int { return cmp.Compare(a.gap, b.gap) })
	better := v.feasible[:len(v.feasible)-len(v.feasible)/4]
	slices.SortFunc(better, func(a, b *entry) int { return cmp.Compare(a.ID, b.ID) })
	var rows []*design
	for _, e := range pareto.Thin(better, mostRows/2) {
		rows = append(rows, e.design)
	}
	models := p.newModels(rows, nil)
	for _, e := range better {
		e.costs = slices.Clone(e.costs)
		for j := range e.costs {
			if m := models.of(j); m != nil {
				e.costs[j] = m.expect(e.place)
			}
		}
	}
	return p.newView(better)
}

func (p *Pusher) newView(feasible []*entry) *view {
	if len(feasible) == 0 {
		return nil
	}
	costsOf := func(entries []*entry) (costs [][]float64) {
		for _, e := range entries {
			costs = append(costs, e.costs)
		}
		return costs
	}
	v := &view{feasible: feasible}
	for _, i := range pareto.NonDominated(costsOf(feasible)) {
		v.front = append(v.front, feasible[i])
	}
	slices.SortStableFunc(v.front, func(a, b *entry) int { return slices.Compare(a.costs, b.costs) })
	distinct := slices.CompactFunc(slices.Clone(v.front), func(a, b *entry) bool { return slices.Equal(a.costs, b.costs) })
	v.anchors = pareto.Thin(distinct, mostAnchors)
	v.Set = p.goal.NewSet(p.spec, costsOf(v.anchors))
	for _, e := range feasible {
		e.anchor, e.gap = v.Nearest(e.costs)
	}
	for _, e := range v.front {
		e.gap = 0
	}
	for _, e := range feasible {
		if e.gap == 0 || v.Holds(e.costs) {
			v.near = append(v.near, e)
		}
	}
	v.landmarks = make([]int, len(v.Spans))
	for i, costs := range v.Front {
		for j, end := range v.landmarks {
			if costs[j] < v.Front[end][j] {
				v.landmarks[j] = i
			}
		}
	}
	for k := 1; k <= innerLandmarks && len(v.Front) > innerLandmarks; k++ {
		v.landmarks = append(v.landmarks, k*len(v.Front)/(innerLandmarks+1))
	}
	return v
}
