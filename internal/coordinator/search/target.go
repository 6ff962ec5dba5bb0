package search

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms"
)

// minimizedTarget has a value for each objective, or is nil if there is no target.
func (c *Config) minimizedTarget() []float64 {
	if len(c.Target) == 0 {
		return nil
	}
	var target []float64
	for _, objective := range c.Spec.Objectives {
		value, named := c.Target[objective.Name]
		if !named {
			value = math.Inf(1)
		} else if objective.Maximize {
			value = -value
		}
		target = append(target, value)
	}
	return target
}

// watchTarget notes a feasible design that is as good as the target in every objective.
func (s *Search) watchTarget(result *algorithms.Result) {
	if s.target != nil && !s.onTarget && !result.Failed && result.Violation == 0 {
		s.onTarget = slices.EqualFunc(result.Objectives, s.target, func(value, wanted float64) bool { return value <= wanted })
	}
}
