package engine

import (
	"cmp"
	"fmt"

	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/store"
)

// Recover returns the search of a run that has no coordinator, as it will be once the
// batch, whose rows are in order of id, is committed.
func Recover(config Config, batch *record.Batch) (found *search.Search, err error) {
	err = Guarded(func() (err error) { found, err = recoverSearch(&config, config.Store.Reader, batch); return err })
	return found, err
}

func recoverSearch(config *Config, reader *store.Reader, batch *record.Batch) (*search.Search, error) {
	batch = cmp.Or(batch, &record.Batch{})
	changed := batch.Evaluations
	found, replay, err := loadSearch(config, reader, batch)
	if err != nil {
		return nil, err
	}
	var damage error
	for stored, err := range reader.Evaluations(1) {
		if err != nil {
			return nil, err
		}
		if len(changed) > 0 && changed[0].ID == stored.ID {
			stored, changed = changed[0], changed[1:]
		}
		if damage = found.Recall(&stored, replay); damage != nil {
			break
		}
	}
	for i := 0; i < len(changed) && damage == nil; i++ {
		damage = found.Recall(&changed[i], replay)
	}
	if damage == nil {
		damage = found.Recalled()
	}
	if damage != nil {
		return nil, fmt.Errorf("%w: %w", store.ErrDamaged, damage)
	}
	return found, nil
}

// Checkpoint puts the state and the archive of a search into a batch that has totals.
func Checkpoint(found *search.Search, batch *record.Batch) error {
	return Guarded(func() (err error) {
		if err := found.CatchUp(); err != nil {
			return err
		}
		batch.Snapshot, err = found.Snapshot()
		batch.Archive = new(found.Archive())
		batch.Progress.Fronts = batch.Archive.Fronts()
		return err
	})
}
