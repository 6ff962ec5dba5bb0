package search

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms"
)

// deliver tells the algorithm a result in the terms of the problem that it searches.
func (s *Search) deliver(result algorithms.Result) {
	result.Point = s.domain.Point(result.Point)
	if result.Partial {
		result.Objectives, result.Constraints = filled(result.Objectives, s.worst), filled(result.Constraints, nil)
	} else if !result.Failed && len(s.config.Spec.Constraints) > 0 {
		if s.worst == nil {
			s.worst = slices.Clone(result.Objectives)
		}
		for i, value := range result.Objectives {
			s.worst[i] = max(s.worst[i], value)
		}
	}
	s.algorithm.Tell(result)
}

// filled returns a copy of values with stand-ins, or else zeros, for those that are missing.
func filled(values, standIns []float64) []float64 {
	values = slices.Clone(values)
	for i, value := range values {
		if math.IsNaN(value) {
			if values[i] = 0; standIns != nil {
				values[i] = standIns[i]
			}
		}
	}
	return values
}
