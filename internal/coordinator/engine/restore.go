package engine

import (
	"cmp"
	"fmt"
	"slices"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/coordinator/scheduler"
	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/store"
)

// Without a window, tasks waiting behind busy slots were bred from old results,
// so they are held to this number, and to one part in prefetchShare of the budget.
const (
	maxPrefetch   = 512
	prefetchShare = 50
)

// restore rebuilds the search and the scheduler from the store. A new run is the
// case of a store that holds nothing, or only a warm start.
func (e *engine) restore() (*search.Search, error) {
	config := &e.config
	before, err := config.Store.Progress()
	if err != nil {
		return nil, err
	}
	nodes, err := config.Store.Nodes()
	if err != nil {
		return nil, err
	}
	e.progress = record.Progress{
		Fronts: before.Fronts, Seconds: before.Seconds, TimeBase: before.TimeBase, ModelStops: before.ModelStops,
	}
	if before.Reason == record.ReasonTime {
		e.progress.TimeBase = before.Seconds
	}
	// A model that never worked has taught the algorithm nothing, so it starts afresh.
	neverWorked := before.Reason == record.ReasonModel && before.OK == 0
	afresh := neverWorked && !config.KeepFailures
	if neverWorked {
		before.Suspect = nil
	}
	var worked []record.Evaluation
	e.bygoneVersions = len(config.Run.Versions)
	first := record.Batch{Run: &config.Run, Progress: &e.progress, DropSnapshot: afresh || config.Rebuild}
	found, replay, err := loadSearch(config, config.Store.Reader, &first)
	if err != nil {
		return nil, err
	}
	for stored, err := range config.Store.Evaluations(1) {
		if err != nil {
			return nil, err
		}
		if stored.Status != record.Discarded && (afresh && !config.Run.Free(stored.ID) || slices.Contains(before.Suspect, stored.ID)) {
			failures := stored.Failures
			if stored = stored.Reopened(); afresh && config.Unmended {
				stored.Failures = min(failures, config.Retries) // one try shows whether anything has changed
			}
		}
		if stored.Status == record.OK && !config.Run.Free(stored.ID) {
			worked = append(worked[max(0, len(worked)+1-scheduler.ProbePoints):], stored)
		}
		if stored.Status == record.Pending {
			first.Evaluations = append(first.Evaluations, stored)
		} else {
			e.count(&stored)
			e.bygoneVersions = 0
		}
		if err := found.Recall(&stored, replay); err != nil {
			return nil, fmt.Errorf("%w: %w", store.ErrDamaged, err)
		}
	}
	if err := found.Recalled(); err != nil {
		return nil, fmt.Errorf("%w: %w", store.ErrDamaged, err)
	}

	e.began, e.ticked = e.clock.Now(), before.Seconds
	e.scheduler = scheduler.New(e.schedulerConfig(worked), e.began, nodes)
	for _, stored := range first.Evaluations {
		switch {
		case stored.ID <= config.Run.Rebuilt && stored.Node == "" && stored.Failures+stored.Losses == 0:
			e.scheduler.Reopen(stored)
		case before.Reason == "" && !config.Builtin:
			e.scheduler.RestoreAfterKill(stored)
		default:
			e.scheduler.Restore(stored)
		}
	}
	e.progress.Pending, e.progress.Updated, e.earlier = len(first.Evaluations), e.began, before.Seconds
	return found, config.Store.Commit(&first)
}

// loadSearch reads the store as it will be after the batch. It also reports whether the stored points are worth a replay.
func loadSearch(config *Config, reader *store.Reader, batch *record.Batch) (found *search.Search, replay bool, err error) {
	earlier, err := reader.Archive()
	if err != nil {
		return nil, false, err
	}
	found, err = search.New(search.Config{
		Spec: config.Run.Spec, Factory: config.Factory, Seed: config.Run.Seed, Budget: config.Run.Budget,
		Window: config.Window, Noisy: config.Noisy, Stalled: config.Stalled, Target: config.Target, Goal: config.Run.Goal,
		Seeded: config.Run.Seeded, Imported: config.Run.Imported, Added: config.Run.AddedCount(), Rebuilt: config.Run.Rebuilt,
		Earlier: *cmp.Or(batch.Archive, &earlier),
	})
	if err != nil || batch.DropSnapshot {
		return found, !config.Rebuild, err
	}
	snapshot, err := reader.Snapshot()
	if err != nil || snapshot == nil {
		return found, true, err
	}
	if err := found.Load(snapshot); err != nil {
		config.Logger.Warn("the saved state of the algorithm cannot be used, so it is rebuilt from the evaluations",
			zap.Error(err))
		return found, false, nil
	}
	return found, true, nil
}

func (e *engine) schedulerConfig(worked []record.Evaluation) scheduler.Config {
	config := &e.config
	prefetch := maxPrefetch
	if config.Window > 0 {
		prefetch = config.Window
	} else if config.Run.Budget > 0 {
		prefetch = min(prefetch, config.Run.Budget/prefetchShare)
	}
	return scheduler.Config{
		Retries: config.Retries, Prefetch: prefetch, Alone: config.Alone,
		Direct: config.Alone && config.InProcess,
		Past:   e.progress, Worked: worked, InitialFailures: config.InitialFailures, Patience: 1 + e.progress.ModelStops,
	}
}
