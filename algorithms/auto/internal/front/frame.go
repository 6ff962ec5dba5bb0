package front

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/pareto"
)

// A design that gives up this many times what it gains does not count towards a front's extent.
const steepestTrade = 200

// cornerTrade is the weight of all objectives in the choice of a front's corners.
const cornerTrade = 0.02

// A Frame gives the objectives common units: 0 at Low, and 1 a Span above it.
type Frame struct{ Low, Span []float64 }

// FrameOf returns the extent of at least one non-dominated design. It leaves out
// those that are barely better in one objective and far worse in another. The
// usual span of an objective stands in where the designs do not differ in it.
func FrameOf(designs []*Design, usual []float64) Frame {
	frame := extent(designs, usual)
	if len(usual) > 2 {
		for range 2 {
			frame = extent(frame.corners(designs), usual)
		}
		return frame
	}
	for range 3 {
		rivals := pareto.Thin(designs, 60)
		kept := slices.DeleteFunc(slices.Clone(designs), func(d *Design) bool { return frame.outTraded(d, rivals) })
		if len(kept) == len(designs) || len(kept) < 2 {
			break
		}
		before := frame
		designs, frame = kept, extent(kept, usual)
		if slices.EqualFunc(before.Span, frame.Span, func(was, is float64) bool { return is > 0.8*was }) {
			break
		}
	}
	return frame
}

// corners returns the designs that are best in each objective, and in all but each.
// With more than two objectives a front is too sparse for rivals to expose a poor design.
func (f Frame) corners(designs []*Design) []*Design {
	m := len(f.Span)
	best, least := make([]*Design, 2*m), slices.Repeat([]float64{math.Inf(1)}, 2*m)
	for _, d := range designs {
		scaled := f.Scaled(d.Objectives)
		total := 0.0
		for _, value := range scaled {
			total += value
		}
		for j, value := range scaled {
			for k, score := range [...]float64{value + cornerTrade*total, total - value + cornerTrade*total} {
				if score < least[2*j+k] {
					best[2*j+k], least[2*j+k] = d, score
				}
			}
		}
	}
	return best
}

func extent(designs []*Design, usual []float64) Frame {
	frame := Frame{slices.Clone(designs[0].Objectives), make([]float64, len(usual))}
	for j := range usual {
		most := frame.Low[j]
		for _, d := range designs {
			frame.Low[j], most = min(frame.Low[j], d.Objectives[j]), max(most, d.Objectives[j])
		}
		if frame.Span[j] = most - frame.Low[j]; frame.Span[j] <= 1e-9*usual[j] {
			frame.Span[j] = usual[j]
		}
	}
	return frame
}

//go:norace
func (f Frame) outTraded(d *Design, rivals []*Design) bool {
	for _, rival := range rivals {
		gain, loss := 0.0, 0.0
		for j, span := range f.Span {
			if gap := (d.Objectives[j] - rival.Objectives[j]) / span; gap > 0 {
				loss += gap
			} else {
				gain -= gap
			}
		}
		if loss > steepestTrade*gain {
			return true
		}
	}
	return false
}

// Scaled returns objectives in the frame's units.
func (f Frame) Scaled(objectives []float64) []float64 {
	scaled := make([]float64, len(objectives))
	for j, value := range objectives {
		scaled[j] = (value - f.Low[j]) / f.Span[j]
	}
	return scaled
}

// Distance returns the greatest difference between two designs in any objective.
func (f Frame) Distance(a, b *Design) float64 {
	return max(f.Excess(a.Objectives, b.Objectives), f.Excess(b.Objectives, a.Objectives))
}

// Excess returns the most by which a is worse than b in any objective.
//
//go:norace
func (f Frame) Excess(a, b []float64) float64 {
	most := math.Inf(-1)
	for j, span := range f.Span {
		if gap := (a[j] - b[j]) / span; gap > most {
			most = gap
		}
	}
	return most
}

// Shortfall returns how much a design must gain, in every objective at once,
// before none of the others dominates it.
func (f Frame) Shortfall(d *Design, others []*Design) float64 { return max(0, f.Lag(d, others)) }

// Lag is the shortfall, but negative for a design that is ahead of the others.
func (f Frame) Lag(d *Design, others []*Design) float64 {
	most := math.Inf(-1)
	for _, other := range others {
		most = max(most, -f.Excess(other.Objectives, d.Objectives))
	}
	return most
}

// Height returns the least distance that a design must move to be as good as one
// of the others in every objective. Unlike the shortfall, it is large for a design
// that is the best in one objective and hopeless in another.
//
//go:norace
func (f Frame) Height(d *Design, others []*Design) float64 {
	least := math.Inf(1)
	for _, other := range others {
		sum := 0.0
		for j, span := range f.Span {
			if gap := d.Objectives[j] - other.Objectives[j]; gap > 0 {
				gap /= span
				sum += gap * gap
			}
		}
		if sum < least {
			least = sum
		}
	}
	return math.Sqrt(least)
}
