package rules

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	maxSweeps             = 40
	maxConjugateGradients = 200
	// Rows have unit length and steps are of order 1, so a multiplier this large means that rows conflict.
	maxMultiplier = 1e7
	// ridge keeps the Newton system solvable where rows depend on one another.
	ridge = 1e-10
)

// A row asks that offset + slopes·step be zero, or at most zero.
type row struct {
	columns []int
	slopes  []float64
	offset  float64
	equal   bool
	// tolerance is by how much the row may be missed.
	tolerance float64
	// margin is the part of offset that is only for safety.
	margin float64
}

// A projection finds the shortest step within a box that meets some rows. It
// climbs the dual function, in which the box costs nothing: row by row (Hildreth
// 1957), then by a semismooth Newton step, which ends the zigzag between rows.
type projection struct {
	rows         []row
	lower, upper []float64
	multipliers  []float64
	// unclipped is minus the rows weighted by their multipliers. The step is this, clipped to the box.
	unclipped []float64
	kinks     []kink
}

// A kink is where, along a line of the dual, a variable enters or leaves the box.
type kink struct{ at, curvature float64 }

func newProjection(rows []row, lower, upper []float64) *projection {
	return &projection{rows: rows, lower: lower, upper: upper, multipliers: make([]float64, len(rows)), unclipped: make([]float64, len(lower))}
}

func (p *projection) step(column int) float64 {
	return max(p.lower[column], min(p.upper[column], p.unclipped[column]))
}

func (p *projection) residual(r *row) float64 {
	total := r.offset
	for k, column := range r.columns {
		total += r.slopes[k] * p.step(column)
	}
	return total
}

func (p *projection) met() bool {
	for i := range p.rows {
		r := &p.rows[i]
		if residual := p.residual(r); residual > r.tolerance || r.equal && residual < -r.tolerance {
			return false
		}
	}
	return true
}

// restart forgets the multipliers, which mean nothing after a conflict.
func (p *projection) restart() {
	clear(p.multipliers)
	clear(p.unclipped)
}

// solveWithoutMargins is for rows that leave no room between them.
func (p *projection) solveWithoutMargins() bool {
	for i := range p.rows {
		r := &p.rows[i]
		r.offset, r.margin = r.offset-r.margin, 0
	}
	p.restart()
	return p.solve()
}

// solve reports whether the rows are met. It may be called again after the box has changed.
func (p *projection) solve() bool {
	for range maxSweeps {
		possible := true
		for i := range p.rows {
			possible = p.relax(i) && possible
		}
		if p.met() {
			return true
		}
		if !possible || floats.Norm(p.multipliers, math.Inf(1)) > maxMultiplier {
			return false
		}
		if p.newton(); p.met() {
			return true
		}
	}
	return false
}

// relax sets one multiplier at its best. It reports false if no step in the box meets that row.
func (p *projection) relax(i int) bool {
	r := &p.rows[i]
	residual := p.residual(r)
	sign, limit := math.Copysign(1, residual), math.Inf(1)
	if residual < 0 && !r.equal {
		limit = p.multipliers[i]
	}
	if residual == 0 || limit == 0 {
		return true
	}
	length, left := p.climb(r.columns, r.slopes, sign, math.Abs(residual), limit)
	p.move(i, sign*length)
	return left <= r.tolerance
}

func (p *projection) move(i int, change float64) {
	r := &p.rows[i]
	if p.multipliers[i] += change; !r.equal {
		p.multipliers[i] = max(0, p.multipliers[i])
	}
	for k, column := range r.columns {
		p.unclipped[column] -= change * r.slopes[k]
	}
}

// climb returns how far the dual rises along a line on which unclipped falls by
// sign times slopes. If it rises for ever, left is the rate at which it does.
func (p *projection) climb(columns []int, slopes []float64, sign, rise, limit float64) (length, left float64) {
	p.kinks = p.kinks[:0]
	for k, column := range columns {
		speed := -sign * slopes[k]
		enters, leaves := (p.lower[column]-p.unclipped[column])/speed, (p.upper[column]-p.unclipped[column])/speed
		if speed < 0 {
			enters, leaves = leaves, enters
		}
		if enters = max(0, enters); speed != 0 && leaves > enters {
			p.kinks = append(p.kinks, kink{enters, speed * speed}, kink{leaves, -speed * speed})
		}
	}
	slices.SortFunc(p.kinks, func(a, b kink) int { return cmp.Compare(a.at, b.at) })
	curvature := 0.0
	for _, k := range p.kinks {
		fall := curvature * (k.at - length)
		if fall >= rise {
			return min(limit, length+rise/curvature), 0
		}
		rise, length, curvature = rise-fall, k.at, max(0, curvature+k.curvature)
	}
	if !math.IsInf(limit, 1) {
		return limit, 0
	}
	return length, rise
}

// newton moves the multipliers of all the rows that bind, at once.
func (p *projection) newton() {
	var binding []int
	var residuals []float64
	for i := range p.rows {
		if residual := p.residual(&p.rows[i]); p.rows[i].equal || p.multipliers[i] > 0 || residual > 0 {
			binding, residuals = append(binding, i), append(residuals, residual)
		}
	}
	direction, limit := p.newtonDirection(binding, residuals), math.Inf(1)
	for k, i := range binding {
		switch {
		case p.rows[i].equal || direction[k] >= 0:
		case p.multipliers[i] == 0:
			direction[k] = 0
		default:
			limit = min(limit, -p.multipliers[i]/direction[k])
		}
	}
	rise := floats.Dot(direction, residuals)
	if !(rise > 0) || math.IsInf(rise, 0) {
		return
	}
	columns, slopes := make([]int, len(p.lower)), make([]float64, len(p.lower))
	for column := range columns {
		columns[column] = column
	}
	p.combine(slopes, binding, direction)
	length, _ := p.climb(columns, slopes, 1, rise, limit)
	for k, i := range binding {
		p.move(i, length*direction[k])
	}
}

// combine sets sum to the weighted sum of some rows.
func (p *projection) combine(sum []float64, rows []int, weights []float64) {
	clear(sum)
	for k, i := range rows {
		for j, column := range p.rows[i].columns {
			sum[column] += weights[k] * p.rows[i].slopes[j]
		}
	}
}

// newtonDirection solves A Aᵀ d = residuals by conjugate gradients, where A is the
// binding rows over the variables that lie inside the box.
func (p *projection) newtonDirection(binding []int, residuals []float64) []float64 {
	direction, product, sum := make([]float64, len(binding)), make([]float64, len(binding)), make([]float64, len(p.lower))
	rest, search := slices.Clone(residuals), slices.Clone(residuals)
	size := floats.Dot(rest, rest)
	enough := 1e-24 * size
	for iteration := 0; iteration < min(len(binding)+2, maxConjugateGradients) && size > enough; iteration++ {
		p.combine(sum, binding, search)
		for k, i := range binding {
			product[k] = ridge * search[k]
			for j, column := range p.rows[i].columns {
				if p.lower[column] < p.unclipped[column] && p.unclipped[column] < p.upper[column] {
					product[k] += p.rows[i].slopes[j] * sum[column]
				}
			}
		}
		length, before := size/floats.Dot(search, product), size
		floats.AddScaled(direction, length, search)
		floats.AddScaled(rest, -length, product)
		size = floats.Dot(rest, rest)
		floats.AddScaledTo(search, rest, size/before, search)
	}
	return direction
}
