package result

import (
	"fmt"
	"testing"

	"github.com/manyfront/manyfront/internal/moo/multistart"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/store/storetest"
	"github.com/manyfront/manyfront/problems"
)

func TestIdleVariablesNeitherPlaceNorDescribe(t *testing.T) {
	spec := storetest.Plane()
	account := &multistart.Account{Descents: 12, New: 1, Known: 9, SinceNew: 7}
	for i := range 5 {
		name := fmt.Sprint("spare", i+1)
		spec.Variables, account.Idle = append(spec.Variables, problems.Variable{Name: name, Kind: problems.Real, Max: 1}), append(account.Idle, name)
	}
	point := func(x, y, spare float64) values { return values{x, y, spare, spare, spare, spare, spare} }
	batch := record.Batch{
		Evaluations: []record.Evaluation{
			ok(point(0, 0.2, 0), values{0, 10}), ok(point(1, 0.2, 0), values{10, 0}),
			ok(point(0, 0.6, 1), values{1, 11}), ok(point(1, 0.6, 1), values{11, 1}),
			// It is not in the archive, and only its idle variables are like the second front's.
			ok(point(0.5, 0.2, 1), values{5, 5}),
		},
		Archive: storetest.ArchiveOf(0, 0, 1, 1),
	}
	batch.Archive.Search = account
	a := read(t, spec, batch)
	equal(t, "fronts", frontIDs(a), [][]uint64{{1, 5, 2}, {3, 4}})
	equal(t, "words", []string{a.Fronts[0].Description, a.Fronts[1].Description}, []string{"x = 0 to 1, y = 0.2", "x = 0 to 1, y = 0.6"})
	equal(t, "account", a.SearchAccount(), []string{
		"The search for alternatives made 12 descents: 1 found a new front, and 2 ended too far behind; the last 7 found nothing new.",
		"More budget is unlikely to find more, unless their basins are narrow.",
		"No effect was seen from spare1, spare2, spare3, spare4 and 1 more.",
	})
	equal(t, "account of no search", read(t, storetest.Plane(), storetest.TwoFronts()).SearchAccount(), nil)
}
