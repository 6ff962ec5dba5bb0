package sheet

import (
	"fmt"

	"github.com/manyfront/manyfront/problems"
)

// Admit returns an error unless x is within the bounds, on the grids and within the rules.
// Only results that a run took from elsewhere can be outside.
func (s *Sheet) Admit(x problems.Point) error {
	if err := s.Spec.CheckPoint(x); err != nil || len(s.Rules) == 0 {
		return err
	}
	if rule := s.Breaks(x); rule != "" {
		return fmt.Errorf("it breaks the rule %q", rule)
	}
	return nil
}
