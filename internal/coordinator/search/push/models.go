package push

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/manyfront/manyfront/internal/moo/gp"
)

// The targets of models are numbered: the objectives, the constraints, failure, then the quantities.

func (p *Pusher) constraintModels() int {
	if count := len(p.geometry.Spec.Constraints); count <= mostConstraintModels {
		return count
	}
	return 1
}

func (p *Pusher) failureTarget() int { return len(p.spec.Objectives) + p.constraintModels() }

func (p *Pusher) quantityTarget(quantity int) int { return p.failureTarget() + 1 + quantity }

func (p *Pusher) targets() int { return p.quantityTarget(len(p.quantities)) }

// target returns a design's value of a target, or NaN. Failure is above 0 where the model failed.
func (p *Pusher) target(d *design, target int) float64 {
	switch constraint := target - len(d.Objectives); {
	case target == p.failureTarget() && d.Failed:
		return 1
	case target == p.failureTarget():
		return -1
	case d.Failed:
		return math.NaN()
	case target > p.failureTarget():
		return d.values[target-p.quantityTarget(0)]
	case constraint < 0:
		return d.Objectives[target]
	case len(d.Constraints) <= mostConstraintModels:
		return d.Constraints[constraint]
	}
	return slices.MaxFunc(d.Constraints, cmp.Compare) // NaN is least
}

// rowsAround picks designs that lie densely around a place and ever more thinly away from it. The nearest
// ones alone would be the cluster that an algorithm leaves at an optimum, which shows nothing of the way out.
//
//go:norace
func (p *Pusher) rowsAround(v *view, centre []float64, radius float64) []*design {
	columns := p.geometry.Columns
	count := min(max(rowsPerColumn*columns, leastRows), mostRows, max(mostCells/columns, mostRows/2))
	if len(p.pool) <= count {
		return p.pool
	}
	weights, merits := make([]float64, len(p.pool)), make([]float64, len(p.pool))
	gaps := make(map[*design]float64, len(v.feasible))
	for _, e := range v.feasible {
		gaps[e.design] = e.gap
	}
	for i, d := range p.pool {
		weights[i] = math.Pow(floats.Distance(d.place, centre, 2)+radius/8, -3)
		// Far worse designs stand on cliffs, which would take over the model of a single objective.
		if len(v.Spans) == 1 {
			weights[i] /= math.Pow(1+min(gaps[d], 1e6)/farGap, 2)
		}
		merits[i] = 1e100 * weights[i]
	}
	rows := make([]*design, 0, count)
	for len(rows) < count {
		best := floats.MaxIdx(merits)
		taken := p.pool[best]
		rows, merits[best] = append(rows, taken), -1
		for i, d := range p.pool {
			squared := 0.0
			for k, at := range d.place {
				squared += (at - taken.place[k]) * (at - taken.place[k])
			}
			if merit := squared * weights[i]; merit < merits[i] {
				merits[i] = merit
			}
		}
	}
	return rows
}

// models fits each target to some rows when it is first asked for. Their inputs span the rows.
type models struct {
	*Pusher
	rows []*design
	// shape, if not nil, maps places to coordinates in which the near-optimal set is round.
	shape            *mat.Dense
	low, width, work []float64
	fitted           map[int]*model
}

func (p *Pusher) newModels(rows []*design, shape *mat.Dense) *models {
	m := &models{Pusher: p, rows: rows, shape: shape, work: make([]float64, p.geometry.Columns), fitted: map[int]*model{}}
	places := make([][]float64, len(rows))
	for i, d := range rows {
		places[i] = m.turn(make([]float64, len(d.place)), d.place)
	}
	for k := range p.geometry.Columns {
		low, high := places[0][k], places[0][k]
		for _, place := range places {
			low, high = min(low, place[k]), max(high, place[k])
		}
		m.low, m.width = append(m.low, low), append(m.width, max(high-low, leastRadius))
	}
	return m
}

// turn applies the shape, which is symmetric and so serves for gradients too. dst must not be v.
func (m *models) turn(dst, v []float64) []float64 {
	for k := range dst {
		if dst[k] = v[k]; m.shape != nil {
			dst[k] = floats.Dot(m.shape.RawRowView(k), v)
		}
	}
	return dst
}

func (m *models) scale(dst, place []float64) []float64 {
	for k, at := range m.turn(dst, place) {
		dst[k] = (at - m.low[k]) / m.width[k]
	}
	return dst
}

// of returns nil for a target that does not vary among the rows.
func (m *models) of(target int) *model {
	if _, tried := m.fitted[target]; !tried {
		m.fitted[target] = m.fit(target)
	}
	return m.fitted[target]
}

func (m *models) fit(target int) *model {
	var x [][]float64
	var y []float64
	for _, d := range m.rows {
		if value := m.target(d, target); !math.IsNaN(value) {
			x, y = append(x, m.scale(make([]float64, len(d.place)), d.place)), append(y, max(-huge, min(value, huge)))
		}
	}
	sorted := slices.Sorted(slices.Values(y))
	if len(y) < 3 || sorted[0] == sorted[len(y)-1] {
		return nil
	}
	settings := &m.Settings[target]
	// A constraint that is 0 wherever it holds, such as unserved demand, would hide where its edge is.
	if target >= len(m.spec.Objectives) && target < m.failureTarget() && sorted[0] == 0 && sorted[2] == 0 {
		y = settings.Unclip(x, y)
	}
	if m.Uses[target]%tuningInterval == 0 {
		settings.Tune(x, y, tuningSteps)
	}
	m.Uses[target]++
	return &model{
		Model: gp.New(new(*settings), x, y), frame: m, input: make([]float64, len(m.low)),
		spread: cmp.Or(sorted[len(y)*3/4]-sorted[len(y)/4], sorted[len(y)-1]-sorted[0]),
	}
}

// A model predicts one target at a place.
type model struct {
	*gp.Model
	frame *models
	// spread is how much the target varies among the rows.
	spread float64
	input  []float64
}

func (m *model) expect(place []float64) float64 {
	value, _ := m.Warp.Undo(m.Mean(m.frame.scale(m.input, place)))
	if math.IsNaN(value) {
		return huge
	}
	return max(-huge, min(value, huge))
}

// term returns the excess of sign times the target over a level, in about that unit of the target.
func (m *model) term(sign, level, unit float64) term {
	warped := m.Warp.Apply(level)
	unit = max(math.Abs(warped-m.Warp.Apply(level-sign*unit)), 1e-9)
	return term{
		value: func(place, gradient []float64) float64 {
			value := m.Gradient(m.frame.scale(m.input, place), m.frame.work)
			for k, width := range m.frame.width {
				m.frame.work[k] *= sign / (unit * width)
			}
			m.frame.turn(gradient, m.frame.work)
			return sign * (value - warped) / unit
		},
		deviation: func(place []float64) float64 {
			_, deviation := m.Predict(m.frame.scale(m.input, place))
			return deviation / unit
		},
	}
}
