package engine

import (
	"fmt"
	"testing"
	"time"

	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

func TestDeclaredOutputsDoNotCountTowardsTheWarning(t *testing.T) {
	core, logs := observer.New(zap.WarnLevel)
	j := journal{logger: zap.New(core), spec: &problems.Spec{Outputs: []problems.Output{{Name: "0"}}}}
	row := &record.Evaluation{Status: record.OK, Outcome: problems.Outcome{Outputs: map[string]float64{}}}
	for i := range work.MaxOutputs {
		row.Outcome.Outputs[fmt.Sprint(i)] = 1
	}
	if j.evaluation(time.Now(), row); logs.Len() != 0 {
		t.Error("an evaluation with room for one more output was warned of")
	}
	row.Outcome.Outputs["last"] = 1
	j.evaluation(time.Now(), row)
	if j.evaluation(time.Now(), row); logs.Len() != 1 {
		t.Errorf("two evaluations at the limit gave %d warnings", logs.Len())
	}
}
