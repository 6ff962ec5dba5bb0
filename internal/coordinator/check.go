package coordinator

import (
	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/coordinator/search/domain"
	"github.com/manyfront/manyfront/internal/coordinator/warmstart"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/problems"
)

// CheckStudy refuses what [Start] would, once the study's model has described its problem.
func CheckStudy(s *study.Study, spec problems.Spec) error {
	if err := checkSearch(s, spec, 0); err != nil {
		return err
	}
	_, err := loadWarmStart(s, spec)
	return err
}

// checkSearch refuses a goal that does not suit the problem, rules that nothing meets, and a
// problem that the algorithm cannot take.
func checkSearch(s *study.Study, spec problems.Spec, seed uint64) error {
	if err := s.CheckGoal(&spec); err != nil {
		return refusal(err)
	}
	setup := algorithms.Setup{Spec: spec, Seed: seed, Budget: s.Stop.Evaluations, Noisy: s.Noisy}
	return refusal(s.Locate(domain.Check(s.Factory(), setup)))
}

// loadWarmStart returns nil for a study without start_from.
func loadWarmStart(s *study.Study, spec problems.Spec) (*warmstart.Start, error) {
	if s.StartFrom == "" {
		return nil, nil
	}
	start, err := warmstart.Load(warmstart.Request{
		Path: s.StartFrom, Spec: spec, Builtin: s.Builtin != "", Noisy: s.Noisy, Budget: s.Stop.Evaluations,
	})
	if err != nil {
		return nil, refusal(s.Locate(options.Within("start_from", err)))
	}
	return start, nil
}
