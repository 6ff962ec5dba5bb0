package movnga

// Population returns the points of the primary population. The paper's
// experiment on mating is about those, and the archive does not show them.
func (s *search) Population() [][]float64 {
	points := make([][]float64, len(s.members))
	for i := range s.members {
		points[i] = s.members[i].Point
	}
	return points
}
