package result

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/nearoptimal"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/internal/run/record"
)

// mostAnchors is the number of front designs that a value's designs are ranked against. The best is then priced against all.
const mostAnchors = 500

// Options are what the near-optimal designs leave open. Without slack those are the designs of the kept fronts.
type Options struct {
	Goal nearoptimal.Goal
	// Near counts the near-optimal designs.
	Near int
	// Ideal holds the best of each objective on the global front, and Recommended the
	// objectives of the design on it that is, or is nearest to, the first knee. Both are in the user's signs.
	Ideal, Recommended []float64
	// All is empty if no design is feasible.
	All []Option
}

// An Option is a number or a choice.
type Option struct {
	nearoptimal.Quantity
	// Least and Greatest are the ends of a number's range.
	Least, Greatest End
	// Offers has one entry for each value that is priced.
	Offers []Offer

	// otherwise is for the designs that have none of those values.
	otherwise Offer
}

// An End is a number's value in a near-optimal design. Design is nil if none has a value.
type End struct {
	Value  float64
	Design *Design
}

// An Offer is the best feasible design in which a variable has one value. Design is nil if none was found.
type Offer struct {
	Value  float64
	Design *Design
	Near   bool
	// Price is what the design gives up in each objective against the nearest one on the global front, whose values are Against.
	Price, Against []float64
	// Reach holds how far the best of each objective with this value falls short of the ideal, and which design has it.
	Reach []End
	// Beside is the design with this value that gives up least against the recommended one, and by how much in slacks.
	Beside End

	// gap is the price as one number. imbalance breaks ties, as between designs on the front, in favour of a compromise.
	gap, imbalance float64
}

func (o *Offer) beats(other *Offer) bool {
	if other.Design == nil || o.Near != other.Near {
		return other.Design == nil || o.Near
	}
	return o.gap < other.gap || o.gap == other.gap && o.imbalance < other.imbalance
}

// Options works them out once, in a further pass over the run that gave the answer if the fronts do not tell all.
func (a *Answer) Options(r Source) (_ *Options, err error) {
	if a.options == nil {
		a.options, err = a.readOptions(r)
	}
	return a.options, err
}

func (a *Answer) readOptions(r Source) (*Options, error) {
	t := a.newOptionTally()
	if t.set == nil {
		return &t.Options, nil
	}
	for _, front := range a.Fronts {
		for _, design := range front.Designs {
			t.add(design)
		}
	}
	if t.Goal.HasSlack() || slices.ContainsFunc(t.All, func(o Option) bool { return o.Values != nil }) {
		for e, err := range r.Evaluations(1) {
			if err != nil {
				return nil, err
			}
			if e.Status != record.OK || a.designs[e.ID] != nil {
				continue
			}
			// A noisy design counts once, by its estimates.
			if design := a.Place(e); !a.Noisy || design.Estimates != nil && design.Estimates.First == e.ID {
				t.add(&design)
			}
		}
	}
	for i := range t.All {
		t.price(&t.All[i].otherwise)
		for k := range t.All[i].Offers {
			t.price(&t.All[i].Offers[k])
		}
	}
	return &t.Options, nil
}

type optionTally struct {
	Options
	answer *Answer
	// set is nil if no design is feasible, and sample is around a part of its front.
	set, sample *nearoptimal.Set
	ideal       []float64
	// knee is the anchor at the recommended design.
	knee  int
	costs []float64
}

func (a *Answer) newOptionTally() *optionTally {
	t := &optionTally{Options: Options{Goal: a.Goal}, answer: a}
	var global, usual [][]float64
	for _, front := range a.Fronts {
		for i, design := range front.Designs {
			if design.Global && design.Feasible {
				if global = append(global, front.costs[i]); !a.Penalized(&design.Outcome) {
					usual = append(usual, front.costs[i])
				}
			}
		}
	}
	if len(global) == 0 {
		return t
	} else if len(usual) > 0 {
		global = usual
	}
	slices.SortFunc(global, slices.Compare)
	t.set, t.sample = t.Goal.NewSet(&a.Spec, global), t.Goal.NewSet(&a.Spec, pareto.Thin(global, mostAnchors))
	for _, r := range ranges(global) {
		t.ideal = append(t.ideal, r.Min)
	}
	t.knee, _ = t.set.Nearest(minimized(&a.Spec, &a.Fronts[0].Knee.Evaluation))
	t.Recommended = a.Spec.Minimized(nil, global[t.knee])
	t.Ideal = a.Spec.Minimized(nil, t.ideal)
	for _, q := range t.Goal.Quantities(&a.Spec) {
		option := Option{Quantity: q}
		// Only a search with slack tries to do without a number.
		if q.Values != nil || t.Goal.HasSlack() {
			for _, value := range q.Priced() {
				option.Offers = append(option.Offers, Offer{Value: value})
			}
		}
		t.All = append(t.All, option)
	}
	return t
}

func (t *optionTally) add(d *Design) {
	if !d.Feasible {
		return
	}
	spec := &t.answer.Spec
	t.costs = spec.Minimized(t.costs[:0], d.Outcome.Objectives)
	near := d.Front != 0
	if t.Goal.HasSlack() {
		near = t.set.Holds(t.costs)
	}
	if near {
		t.Near++
	}
	active, gap := spec.Active(d.Point), math.NaN()
	if d.Global && near {
		gap = 0
	}
	for i := range t.All {
		o := &t.All[i]
		value := o.Of(d.Point, active, &d.Outcome)
		if near && o.Values == nil && !math.IsNaN(value) {
			if o.Least.Design == nil || value < o.Least.Value {
				o.Least = End{value, d}
			}
			if o.Greatest.Design == nil || value > o.Greatest.Value {
				o.Greatest = End{value, d}
			}
		}
		if k := slices.IndexFunc(o.Offers, func(offer Offer) bool { return offer.Value == value }); k >= 0 {
			t.offer(&o.Offers[k], d, near, &gap)
		} else if len(o.Offers) > 0 {
			t.offer(&o.otherwise, d, near, &gap)
		}
	}
}

// offer compares the present design with the best so far. Its gap is NaN until it is needed.
func (t *optionTally) offer(best *Offer, d *Design, near bool, gap *float64) {
	if best.Reach == nil {
		best.Reach = make([]End, len(t.costs))
	}
	imbalance := 0.0
	for j, cost := range t.costs {
		short := max(0, cost-t.ideal[j])
		if imbalance = max(imbalance, short/t.set.Spans[j]); best.Reach[j].Design == nil || short < best.Reach[j].Value {
			best.Reach[j] = End{short, d}
		}
	}
	if gap := t.set.Gap(t.costs, t.knee); best.Beside.Design == nil || gap < best.Beside.Value {
		best.Beside = End{gap, d}
	}
	if best.Near && (!near || best.gap == 0 && *gap != 0) {
		return
	}
	if math.IsNaN(*gap) {
		_, *gap = t.sample.Nearest(t.costs)
	}
	if rival := (Offer{Value: best.Value, Design: d, Near: near, Reach: best.Reach, Beside: best.Beside, gap: *gap, imbalance: imbalance}); rival.beats(best) {
		*best = rival
	}
}

func (t *optionTally) price(offer *Offer) {
	if offer.Design == nil {
		return
	}
	costs := t.answer.Spec.Minimized(nil, offer.Design.Outcome.Objectives)
	anchor, _ := t.set.Nearest(costs)
	offer.Against = t.answer.Spec.Minimized(nil, t.set.Front[anchor])
	for j, cost := range costs {
		offer.Price = append(offer.Price, max(0, cost-t.set.Front[anchor][j]))
	}
}
