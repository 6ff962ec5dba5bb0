//go:build unix

package executable

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/work"
)

// askUntilRetracted sends points whose ribs are their ids, and returns the costs that stand.
func askUntilRetracted(t *testing.T, script string) (delivered int, standing map[uint64]float64, retraction *work.Retraction) {
	t.Helper()
	dir := t.TempDir()
	model := mustOpen(t, configure(dir, plugin.Lines, "sh", "-c", script), dir)
	standing = map[uint64]float64{}
	for id := uint64(1); id <= 4 && retraction == nil; id++ {
		task := work.Task{Key: work.Key{ID: id, Attempt: 1}, Point: slices.Clone(seventh.Point)}
		task.Point[1] = float64(id)
		if outcome, err := model.Evaluate(t.Context(), 0, task); err == nil {
			standing[id] = outcome.Objectives[0]
		} else if !errors.As(err, &retraction) {
			t.Fatal(err)
		}
	}
	delivered = len(standing)
	if retraction == nil {
		retraction = work.Audit(model)
	}
	if retraction != nil {
		for _, id := range retraction.IDs {
			delete(standing, id)
		}
	}
	return delivered, standing, retraction
}

func strayAt(id int) string {
	return fmt.Sprintf(`while read a id b; do [ $id = %d ] && echo 50 0.001 9 && sleep 0.05; echo $id 2 3; done`, id)
}

func TestStrayLineIsNeverDeliveredFromAModelThatCanBeWatched(t *testing.T) {
	if _, err := os.ReadFile("/proc/self/syscall"); err != nil {
		t.Skip(err)
	}
	for _, stray := range []int{1, 3, 4} {
		delivered, standing, retraction := askUntilRetracted(t, strayAt(stray))
		if delivered != stray-1 || len(standing) != delivered || retraction == nil ||
			!strings.Contains(retraction.Reason, fmt.Sprintf(`"50 0.001 9" and then "%d 2 3"; start other lines with a word`, stray)) {
			t.Errorf("stray at %d: %d delivered, %v stand, %v", stray, delivered, standing, retraction)
		}
	}
	// Neither a line of another length nor one after the end of the input can be an answer.
	_, standing, retraction := askUntilRetracted(t, `echo 1; while read a id b; do echo 50; echo $id 2 3; echo 7 7; done; echo 0 0 0`)
	if len(standing) != 4 || retraction != nil {
		t.Errorf("%v stand, %v", standing, retraction)
	}
}

func TestStrayLineIsTakenBackFromAnyOtherModel(t *testing.T) {
	for name, wrap := range map[string]string{
		"another descriptor": "exec 3<&0 </dev/null; %s", "a reader in front": "cat | %s", "a filter behind": "%s | cat",
	} {
		script := func(stray int) string {
			if name == "another descriptor" {
				return fmt.Sprintf(wrap, strings.Replace(strayAt(stray), "read a id b", "line=$(head -n1 /dev/fd/3); set -- $line; id=$2; [ $id ]", 1))
			}
			return fmt.Sprintf(wrap, strayAt(stray))
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, stray := range []int{2, 4} {
				_, standing, retraction := askUntilRetracted(t, script(stray))
				for id, cost := range standing {
					if cost != float64(id) {
						t.Errorf("stray at %d: point %d stands with the cost %g", stray, id, cost)
					}
				}
				if retraction == nil {
					t.Errorf("stray at %d went unnoticed", stray)
				}
			}
			if _, standing, retraction := askUntilRetracted(t, script(9)); len(standing) != 4 || retraction != nil {
				t.Errorf("of a sound model %v stand: %v", standing, retraction)
			}
		})
	}
}
