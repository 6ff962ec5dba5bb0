// Package push explores the near-optimal designs beside any algorithm. It pushes each quantity to both ends
// of the set, and looks for the best design with each value of each choice, by constrained descents on
// Gaussian processes. That is modelling to generate alternatives (Brill, Chang and Hopkins 1982) for a black box.
package push

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/coordinator/search/domain"
	"github.com/manyfront/manyfront/internal/moo/gp"
	"github.com/manyfront/manyfront/internal/moo/nearoptimal"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/problems"
)

// stream separates the pusher's random numbers from the algorithm's.
const stream = 0x70757368

// A Pusher proposes designs. A nil one proposes none, and ignores what it is told.
type Pusher struct {
	spec       *problems.Spec
	goal       nearoptimal.Goal
	noisy      bool
	quantities []nearoptimal.Quantity
	aims       []aim
	geometry   *geometry

	// The pool and the count follow from the results alone, so they are not saved.
	pool []*design
	told int
	// noted holds the quantities of the outcomes that have not been told yet.
	noted map[uint64][]float64
	state
}

// state is what the results do not give. Its fields are exported for the snapshot.
type state struct {
	// Goal is the one that the rest belongs to, as JSON.
	Goal      []byte
	Generator *random.Generator
	Pushed    int
	Out       []errand
	Progress  []progress
	// Settings and Uses go by what is modelled.
	Settings []gp.Settings
	Uses     []int
	// Gained says that an aim has advanced since [Pusher.Advanced] was last called.
	Gained bool
}

// An errand is a proposal that is out.
type errand struct {
	Point problems.Point
	Aim   int
}

// New returns a pusher that knows nothing, or nil if the goal has no slack. The goal must suit the problem.
func New(spec *problems.Spec, designs *domain.Domain, goal nearoptimal.Goal, seed uint64, noisy bool) *Pusher {
	if !goal.HasSlack() {
		return nil
	}
	p := &Pusher{
		spec: spec, goal: goal, noisy: noisy, quantities: goal.Quantities(spec),
		geometry: newGeometry(spec, designs), noted: map[uint64][]float64{},
	}
	if p.aims = p.listAims(); len(p.aims) == 0 || p.geometry.Columns == 0 {
		return nil
	}
	p.Goal, _ = json.Marshal(goal) // a goal is only text
	p.Generator, p.Progress = random.New(seed^stream), make([]progress, len(p.aims))
	p.Settings, p.Uses = make([]gp.Settings, p.targets()), make([]int, p.targets())
	return p
}

// Note takes the outcome of a successful evaluation, before its result is told.
func (p *Pusher) Note(id uint64, outcome problems.Outcome) {
	if p != nil {
		p.note(id, outcome)
	}
}

// note is apart so that the outcome does not move to the heap in a run without slack.
func (p *Pusher) note(id uint64, outcome problems.Outcome) {
	values := make([]float64, len(p.quantities))
	for k := range p.quantities {
		if q := &p.quantities[k]; q.Variable < 0 {
			values[k] = q.Of(nil, nil, &outcome)
		}
	}
	p.noted[id] = values
}

// Tell takes a result, in the study's own values. It reports whether the algorithm should hear of it too. Of
// pushed designs it hears only those that extend the front: the others are no optima of any kind, and would mislead it.
func (p *Pusher) Tell(result algorithms.Result) (share bool) {
	if p == nil {
		return true
	}
	d := p.newDesign(result)
	share = true
	if i := slices.IndexFunc(p.Out, func(e errand) bool { return slices.Equal(e.Point, result.Point) }); i >= 0 {
		p.Progress[p.Out[i].Aim].Returned++
		p.Out = slices.Delete(p.Out, i, i+1)
		share = result.Ticket != algorithms.Unasked || p.extendsFront(d)
	}
	p.add(d)
	return share
}

// Recall takes a result that the loaded state already accounts for.
func (p *Pusher) Recall(result algorithms.Result) {
	if p != nil {
		p.add(p.newDesign(result))
	}
}

// Advanced reports whether a range has grown or a price has fallen since the last call.
func (p *Pusher) Advanced() (gained bool) {
	if p != nil {
		gained, p.Gained = p.Gained, false
	}
	return gained
}

// Propose returns an allowed design that has not been seen, or nil if it is the algorithm's turn.
func (p *Pusher) Propose(seen func(problems.Point) bool) problems.Point {
	if p == nil || p.Generator.Float64() >= p.share() {
		return nil
	}
	view := p.survey()
	if view == nil {
		return nil
	}
	standings := p.review(view)
	chosen := p.chooseAim()
	if chosen < 0 {
		return nil
	}
	p.Pushed++
	x := p.pursue(view, chosen, &standings[chosen], seen)
	if x == nil {
		p.Progress[chosen].Misses++
		return nil
	}
	p.Out = append(p.Out, errand{x, chosen})
	return slices.Clone(x)
}

// share returns the share of the next points that are pushed. It grows while the algorithm finds the front,
// and fades as the aims stop gaining, so that a long run of a quick model spends little time on models.
func (p *Pusher) share() float64 {
	variables := float64(min(len(p.geometry.Free), mostCountedVariables))
	if float64(p.told) < openingPerVariable*(variables+2) {
		return 0
	}
	most := mostShareOfOne
	if len(p.spec.Objectives) > 1 {
		most = mostShareOfSeveral
	}
	eagerness := 0.0
	for i := range p.Progress {
		eagerness += p.Progress[i].eagerness() / float64(len(p.aims))
	}
	spent := float64(p.Pushed) / (pushesPerAim * float64(min(max(len(p.aims), 2*int(variables)), mostCountedAims)))
	ramp := min(1, float64(p.told)/(rampPerVariable*variables))
	return most * ramp * min(1, max(leastEagerness, 3*eagerness)) / (1 + spent*spent*spent)
}

// Save returns the state for [Pusher.Load].
func (p *Pusher) Save() ([]byte, error) {
	if p == nil {
		return nil, nil
	}
	var buffer bytes.Buffer
	err := gob.NewEncoder(&buffer).Encode(&p.state)
	return buffer.Bytes(), err
}

// Load takes up a saved state. It passes over one of another goal, or one that cannot
// be read: the results tell a new pusher all that matters.
func (p *Pusher) Load(data []byte) {
	if p == nil {
		return
	}
	loaded := state{Generator: random.New(0)}
	if gob.NewDecoder(bytes.NewReader(data)).Decode(&loaded) != nil || !bytes.Equal(loaded.Goal, p.Goal) ||
		len(loaded.Progress) != len(p.aims) || len(loaded.Settings) != p.targets() || len(loaded.Uses) != p.targets() ||
		slices.ContainsFunc(loaded.Out, func(e errand) bool { return e.Aim < 0 || e.Aim >= len(p.aims) }) ||
		slices.ContainsFunc(loaded.Settings, func(s gp.Settings) bool { return !s.Fits(p.geometry.Columns) }) {
		return
	}
	p.state = loaded
}
