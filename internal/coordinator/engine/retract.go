package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/coordinator/steering"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/work"
)

// auditPatience is how long a run that has ended waits for its workers' audits.
const auditPatience = time.Minute

// takeEvents passes the workers' news to the scheduler.
func (e *engine) takeEvents(now time.Time) {
	for _, event := range e.config.Events.take() {
		e.noteVersions(event)
		switch event := event.(type) {
		case work.Finished:
			// Before the scheduler releases it, so that a kill cannot lose a retraction.
			for i := range event.Results {
				if result := &event.Results[i]; result.Retracted != nil {
					e.retract(event.Node, &work.Retraction{IDs: result.Retracted, Reason: result.Error})
				}
			}
		case work.Audited:
			delete(e.auditing, event.Node)
			if event.Retraction != nil {
				e.retract(event.Node, event.Retraction)
			}
		case work.Lost:
			delete(e.auditing, event.Node)
		}
		e.scheduler.Handle(now, event)
	}
}

// retract reopens what a worker has taken back, and stops the run.
func (e *engine) retract(node string, retraction *work.Retraction) {
	e.beginStop(record.ReasonModel, errors.New(retraction.Reason))
	e.scheduler.Withdraw(node, retraction.IDs)
	count := e.reopen(retraction.IDs, func(row *record.Evaluation) bool { return row.Node == node })
	if count > 0 {
		e.config.Logger.Warn("outcomes in doubt are taken back, at no cost to the budget", zap.String("node", node), zap.Int("count", count))
	}
}

// reopen makes pending again those of the ended evaluations that pass the test, and counts them.
func (e *engine) reopen(ids []uint64, test func(*record.Evaluation) bool) (count int) {
	_, err := e.revise(func(change *steering.Change) error {
		last, err := e.config.Store.LastID()
		if err != nil {
			return err
		}
		var chosen []uint64
		for _, id := range slices.Compact(slices.Sorted(slices.Values(ids))) {
			if id < 1 || id > last {
				continue
			}
			row, err := e.config.Store.Evaluation(id)
			if err != nil {
				return err
			}
			if (row.Status == record.OK || row.Status == record.Failed) && test(&row) {
				chosen = append(chosen, id)
			}
		}
		if count = len(chosen); count == 0 {
			return nil
		}
		return change.Reopen(chosen)
	})
	if err != nil {
		e.stop, e.failure = record.ReasonError, errors.Join(e.failure, fmt.Errorf("reopening evaluations: %w", err))
		e.scheduler.Stop()
	}
	return count
}

// reopenAfterOutage gives back what failed before the scheduler could know of an outage.
func (e *engine) reopenAfterOutage() {
	if ids := e.outageVictims; len(ids) > 0 {
		e.outageVictims = nil
		count := e.reopen(ids, func(row *record.Evaluation) bool { return row.Status == record.Failed })
		e.config.Logger.Info("the model works now, so the points that failed at first are tried again", zap.Int("count", count))
	}
}

// audit has the workers check their results before the run concludes.
func (e *engine) audit(ctx context.Context) {
	e.auditing = map[string]bool{}
	for _, node := range e.scheduler.Audit() {
		e.auditing[node] = true
	}
	ctx, cancel := context.WithTimeout(ctx, auditPatience)
	defer cancel()
	for len(e.auditing) > 0 {
		e.flush(e.clock.Now())
		select {
		case <-e.config.Events.ready:
			e.takeEvents(e.clock.Now())
		case <-time.After(tick):
		case <-e.persister.done:
			return
		case <-ctx.Done():
			e.config.Logger.Warn("some workers have not checked their last results", zap.Int("count", len(e.auditing)))
			return
		}
	}
}
