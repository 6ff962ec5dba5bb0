package status

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/run/record"
)

// A FailureGroup holds the failed evaluations with one cause. All but Count are
// those of the latest.
type FailureGroup struct {
	Cause string `json:"cause"`
	Count int    `json:"count"`
	ID    uint64 `json:"id"`
	Node  string `json:"node"`
	Log   string `json:"log"`
}

// particulars matches what differs between two failures of one cause: a number
// that is no part of a name. The number of an exit status is matched to be kept.
var particulars = regexp.MustCompile(`(?:status|code|signal) \d+|-?\b\d+(?:\.\d+)?(?:[eE][-+]?\d+)?`)

// mostTallied bounds the causes that a FailureTally tells apart. It drops further ones.
const mostTallied = 1000

// A FailureTally groups failed evaluations by the first line of their error, its
// numbers apart. The zero value is ready.
type FailureTally struct{ groups map[string]*FailureGroup }

// Add counts one failed evaluation.
func (t *FailureTally) Add(e *record.Evaluation) {
	cause, log, _ := strings.Cut(e.Error, "\n")
	key := particulars.ReplaceAllStringFunc(cause, func(match string) string {
		if strings.Contains(match, " ") {
			return match
		}
		return "#"
	})
	group := t.groups[key]
	if group == nil {
		if len(t.groups) >= mostTallied {
			return
		}
		if t.groups == nil {
			t.groups = map[string]*FailureGroup{}
		}
		group = &FailureGroup{}
		t.groups[key] = group
	}
	group.Count++
	if e.ID > group.ID {
		group.Cause, group.ID, group.Node, group.Log = cause, e.ID, e.Node, strings.TrimRight(log, "\r\n")
	}
}

// Groups returns the groups, the commonest cause first.
func (t *FailureTally) Groups() []FailureGroup {
	groups := []FailureGroup{}
	for _, group := range t.groups {
		groups = append(groups, *group)
	}
	slices.SortFunc(groups, func(x, y FailureGroup) int { return cmp.Or(y.Count-x.Count, cmp.Compare(y.ID, x.ID)) })
	return groups
}

// GroupFailures returns the groups of a [FailureTally] of the failures.
func GroupFailures(failures []record.Evaluation) []FailureGroup {
	var tally FailureTally
	for i := range failures {
		tally.Add(&failures[i])
	}
	return tally.Groups()
}
