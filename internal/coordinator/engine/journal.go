package engine

import (
	"time"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// After the first few, failures are logged at most once a period. All are stored.
const (
	failuresLoggedAtOnce = 5
	failureLogPeriod     = 10 * time.Second
)

// A journal tells the operator what happens to nodes and points.
type journal struct {
	logger     *zap.Logger
	spec       *problems.Spec
	failures   int
	lastLogged time.Time
	// warnedOfOutputs is set once the operator knows that some are not kept.
	warnedOfOutputs bool
}

func (j *journal) evaluation(now time.Time, row *record.Evaluation) {
	if !j.warnedOfOutputs && work.OutputsAtLimit(j.spec, row.Outcome.Outputs) {
		j.warnedOfOutputs = true
		j.logger.Warn(work.OutputLimitAdvice, zap.Uint64("id", row.ID))
	}
	if row.Status != record.Failed {
		return
	}
	j.failures++
	if j.failures > failuresLoggedAtOnce && now.Sub(j.lastLogged) < failureLogPeriod {
		return
	}
	j.lastLogged = now
	cause := human.FirstLine(row.Error)
	j.logger.Warn("a point failed", zap.Uint64("id", row.ID), zap.String("node", row.Node),
		zap.Int("attempts", row.Attempts), zap.String("cause", cause))
}

func (j *journal) nodes(changes []record.Node) {
	for _, node := range changes {
		name := zap.String("node", node.Name)
		switch node.State {
		case record.NodeActive:
			if node.Name != localName {
				j.logger.Info("node at work", name, zap.Int("slots", node.Slots))
			}
		case record.NodeDraining, record.NodeLeft:
			j.logger.Info("node "+string(node.State), name)
		default:
			j.logger.Warn("node "+string(node.State), name, zap.String("reason", node.Note))
		}
	}
}
