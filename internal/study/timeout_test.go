package study_test

import (
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/evaluator/model"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/work"
)

func TestBuiltinTimesOut(t *testing.T) {
	opened, err := model.Open(study.MustParse(t, "problem: plant\nevaluator: {timeout: 1ms, retries: 1}"))
	if err != nil {
		t.Fatal(err)
	}
	defer opened.Close()
	if _, err := opened.Evaluate(t.Context(), 0, work.Task{}); err == nil || !strings.Contains(err.Error(), "timed out after 1ms") {
		t.Errorf("got %v", err)
	}
}
