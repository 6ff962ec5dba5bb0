package steering

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/text/human"
)

// Stored is a run's store, with nothing left to commit.
type Stored interface {
	LastID() (uint64, error)
	Evaluation(id uint64) (record.Evaluation, error)
	Evaluations(fromID uint64) iter.Seq2[record.Evaluation, error]
	Archive() (record.Archive, error)
}

// A Change is the effect of a request. Its batch is committed whole, which is what
// makes the request count exactly once.
type Change struct {
	// Batch has the run's settings and totals as they will be.
	record.Batch
	Request record.Request
	// Study is set if the limits change.
	Study *study.Study
	// Next is as in [Answer].
	Next string
	// Halt is set if the run is to stop.
	Halt bool

	stored Stored
	lastID uint64
}

// NewChange returns a change that does nothing yet.
func NewChange(stored Stored, run record.Run, progress record.Progress) (*Change, error) {
	lastID, err := stored.LastID()
	return &Change{Batch: record.Batch{Run: &run, Progress: &progress}, stored: stored, lastID: lastID}, err
}

// Plan makes the change that of a request, or returns a [Refusal].
func (c *Change) Plan(request *Request) (err error) {
	c.Request = request.Request
	c.Request.IDs = nil
	switch request.Command {
	case Retry:
		err = c.retry(request.IDs, request.Model)
	case Discard:
		err = c.discard(request.IDs)
	case Add:
		err = c.add(request.File, request.Designs)
	case Set:
		err = c.set(request.Limits)
	case Stop:
		c.Halt, c.Request.Result = true, "the run stops once its running evaluations have ended"
	default:
		err = refuse("this release has no command %q; steer a run with the release that runs it", request.Command)
	}
	if err == nil && !c.Empty() {
		c.Run.Requests = append(slices.Clip(c.Run.Requests), c.Request)
	}
	return err
}

// Empty reports whether there is nothing to commit.
func (c *Change) Empty() bool {
	return len(c.Evaluations) == 0 && c.Study == nil && !c.Halt
}

// put stores a row that is new or had ended.
func (c *Change) put(row record.Evaluation) {
	c.Evaluations, c.Request.IDs = append(c.Evaluations, row), append(c.Request.IDs, row.ID)
	if row.Status == record.Pending {
		c.Progress.Pending++
	} else if !c.Run.Free(row.ID) {
		c.Progress.Count(row.Status, 1)
	}
}

// takeBack replaces ended evaluations. An algorithm cannot forget, so its saved state
// goes too, and a new one learns from the evaluations that stand.
func (c *Change) takeBack(ended []record.Evaluation, replace func(*record.Evaluation) record.Evaluation) error {
	if len(ended) == 0 {
		return nil
	}
	gone := make(map[uint64]bool, len(ended))
	for i := range ended {
		if !c.Run.Free(ended[i].ID) {
			c.Progress.Count(ended[i].Status, -1)
		}
		c.put(replace(&ended[i]))
		gone[ended[i].ID] = true
	}
	c.Superseded, c.DropSnapshot, c.Run.Rebuilt = ended, true, c.lastID
	c.Progress.Suspect = slices.DeleteFunc(slices.Clone(c.Progress.Suspect), func(id uint64) bool { return gone[id] })
	archive, err := c.stored.Archive()
	c.Archive = &record.Archive{Members: slices.DeleteFunc(archive.Members, func(m algorithms.Member) bool { return gone[m.ID] })}
	return err
}

// mostListed bounds the ids that a sentence names.
const mostListed = 10

// listed names evaluations, as in "evaluation 7" and "3 evaluations (2, 5, 9)".
func listed(ids []uint64) string {
	var words []string
	for _, id := range ids[:min(len(ids), mostListed)] {
		words = append(words, strconv.FormatUint(id, 10))
	}
	if len(ids) == 1 {
		return "evaluation " + words[0]
	}
	if len(ids) > mostListed {
		words = append(words, "…")
	}
	return human.Count(len(ids), "evaluation") + " (" + strings.Join(words, ", ") + ")"
}

// report adds a clause about some evaluations to the result, if there are any.
func (c *Change) report(before string, ids []uint64, after string) {
	if len(ids) == 0 {
		return
	}
	if c.Request.Result != "" {
		c.Request.Result += "; "
	}
	c.Request.Result += before + listed(ids) + after
}
