package study_test

import (
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/evaluator/model"
	"github.com/manyfront/manyfront/internal/evaluator/slots"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/work"
)

func TestBuiltinTimesOut(t *testing.T) {
	parsed := study.MustParse(t, "problem: plant\nevaluator: {timeout: 1ms, retries: 1}")
	opened, err := model.Open(parsed)
	if err != nil {
		t.Fatal(err)
	}
	defer opened.Close()
	if result := slots.NewRunner(opened, parsed.Evaluator.Timeout).Attempt(t.Context(), 0, work.Task{}); !strings.Contains(result.Error, "timed out after 1ms") {
		t.Errorf("got %+v", result)
	}
}
