package steering

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/result"
)

// Reopen makes those evaluations wait to be done again, unless they do already.
func (c *Change) Reopen(ids []uint64) error {
	ended, waiting, err := c.pick(ids, record.Pending)
	if err == nil {
		err = c.refuseOutsiders(ended)
	}
	if err == nil {
		err = c.takeBack(ended, (*record.Evaluation).Reopened)
	}
	c.report("reopened ", c.Request.IDs, "")
	c.report("left ", waiting, " pending")
	return err
}

func (c *Change) refuseOutsiders(rows []record.Evaluation) error {
	outsiders, err := result.OutsidersOf(c.Run)
	for i := range rows {
		if outsiders.Has(&rows[i]) {
			return refuse("evaluation %d came from start_from and is outside the study's bounds or rules, so it cannot be done again; discard it instead", rows[i].ID)
		}
	}
	return err
}

func (c *Change) retry(ids []uint64, model string) (err error) {
	switch {
	case model != "" && len(ids) > 0:
		return refuse("give either ids or --model")
	case model != "":
		ids, err = c.ofModel(model)
	case len(ids) == 0:
		if ids, err = c.failed(); len(ids) == 0 {
			c.Request.Result = "no evaluation has failed, so none is reopened"
		}
	}
	if err != nil {
		return err
	}
	return c.Reopen(ids)
}

func (c *Change) discard(ids []uint64) error {
	ended, already, err := c.pick(ids, record.Discarded)
	if err != nil {
		return err
	}
	for _, e := range ended {
		if e.Status == record.Pending {
			return refuse("evaluation %d is pending, so it has no result to discard; wait until it has ended", e.ID)
		}
	}
	err = c.takeBack(ended, func(e *record.Evaluation) record.Evaluation {
		marked := *e
		marked.Status = record.Discarded
		return marked
	})
	c.report("discarded ", c.Request.IDs, "")
	c.report("had already discarded ", already, "")
	return err
}

// pick reads the evaluations with those ids, and sets apart those that have the wanted status.
func (c *Change) pick(ids []uint64, wanted record.Status) (rows []record.Evaluation, already []uint64, err error) {
	for _, id := range slices.Compact(slices.Sorted(slices.Values(ids))) {
		if id < 1 || id > c.lastID {
			return nil, nil, refuse("the run has no evaluation %d; its last is %d, and 'manyfront export --what evaluations' lists them", id, c.lastID)
		}
		e, err := c.stored.Evaluation(id)
		switch {
		case err != nil:
			return nil, nil, err
		case e.Status == wanted:
			already = append(already, id)
		default:
			rows = append(rows, e)
		}
	}
	return rows, already, nil
}

func (c *Change) failed() (ids []uint64, err error) {
	for e, err := range c.stored.Evaluations(1) {
		if err != nil {
			return nil, err
		}
		if e.Status == record.Failed {
			ids = append(ids, e.ID)
		}
	}
	return ids, nil
}

// ofModel finds the results of the one version that is, or begins with, that text.
func (c *Change) ofModel(text string) ([]uint64, error) {
	byVersion := map[string][]uint64{}
	for e, err := range c.stored.Evaluations(1) {
		if err != nil {
			return nil, err
		}
		if e.Status == record.OK || e.Status == record.Failed {
			version := cmp.Or(e.Model, record.UnknownModel)
			byVersion[version] = append(byVersion[version], e.ID)
		}
	}
	if ids := byVersion[text]; ids != nil {
		return ids, nil
	}
	versions := slices.Sorted(maps.Keys(byVersion))
	matches := slices.DeleteFunc(slices.Clone(versions), func(version string) bool { return !strings.HasPrefix(version, text) })
	switch len(matches) {
	case 0:
		return nil, refuse("no result comes from the model version %q; the run has: %s", text, cmp.Or(strings.Join(versions, ", "), "none"))
	case 1:
		return byVersion[matches[0]], nil
	default:
		return nil, refuse("%q begins several model versions; give one of: %s", text, strings.Join(matches, ", "))
	}
}
