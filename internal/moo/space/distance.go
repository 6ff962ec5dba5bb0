package space

import (
	"math"

	"github.com/manyfront/manyfront/problems"
)

// Distance is Euclidean, with each variable's bounds 1 apart, as are any two
// values of a choice. A variable that is inactive in either point adds nothing.
func (s *Space) Distance(a, b problems.Point) float64 {
	activeA, activeB := s.active(a), s.active(b)
	sum := 0.0
	for _, i := range s.Free {
		d := &s.Dimensions[i]
		switch {
		case a[i] == b[i], activeA != nil && (!activeA[i] || !activeB[i]):
		case d.Kind == Categorical:
			sum++
		default:
			gap := d.position(a[i]) - d.position(b[i])
			sum += gap * gap
		}
	}
	return math.Sqrt(sum)
}

// Embed appends coordinates for the listed variables of x to dst, for methods
// that need centroids or trees. Their number depends only on the list.
//
// Between points with the same active variables, the Euclidean distance of the
// coordinates is [Space.Distance]. An inactive variable sits at the centre of its
// values, which is as near to all of them as a coordinate can be.
func (s *Space) Embed(dst []float64, x problems.Point, variables []int) []float64 {
	active := s.active(x)
	for _, i := range variables {
		d := &s.Dimensions[i]
		inactive := active != nil && !active[i]
		switch {
		case d.Kind == Constant:
		case d.Kind == Categorical && d.Upper > 1:
			dst = appendCorner(dst, int(d.Upper)+1, int(x[i]), inactive)
		case inactive:
			dst = append(dst, 0.5)
		default:
			dst = append(dst, d.position(x[i]))
		}
	}
	return dst
}

// appendCorner appends a corner, or the centre, of a simplex whose edges are 1 long.
func appendCorner(dst []float64, corners, corner int, centre bool) []float64 {
	for i := range corners {
		switch {
		case centre:
			dst = append(dst, 1/math.Sqrt2/float64(corners))
		case i == corner:
			dst = append(dst, 1/math.Sqrt2)
		default:
			dst = append(dst, 0)
		}
	}
	return dst
}
