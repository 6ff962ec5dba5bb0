package coordinator

import (
	"errors"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

func TestCheckMakesTheAlgorithmAsARunWould(t *testing.T) {
	var given algorithms.Setup
	s := study.OfProgram(problems.New(testkit.MixedSpec(), nil), func(setup algorithms.Setup) (algorithms.Algorithm, error) {
		given = setup
		return nil, errors.New("it cannot take noise")
	})
	s.Noisy, s.Stop.Evaluations = true, 40
	err := CheckStudy(s, s.Spec)
	if _, refused := errors.AsType[RequestError](err); !refused || !given.Noisy || given.Budget != 40 {
		t.Errorf("got %v, with Noisy %v and Budget %d", err, given.Noisy, given.Budget)
	}
}
