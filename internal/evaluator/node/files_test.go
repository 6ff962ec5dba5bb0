package node

import (
	"context"
	"os"
	"testing"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

type collectingModel struct{}

func (collectingModel) Spec() problems.Spec { return problems.Spec{} }
func (collectingModel) Close() error        { return nil }

func (collectingModel) Evaluate(_ context.Context, _ int, task work.Task) (problems.Outcome, error) {
	return problems.Outcome{}, os.Mkdir(task.Files, 0o700)
}

func TestFilesGoWithTheirResultsEvenIfTheyWereNeverSent(t *testing.T) {
	config := &Config{Model: collectingModel{}, Slots: 1, Collect: true, WorkDir: t.TempDir()}
	d := newDesk(config, zap.NewNop())
	defer d.pool.Close()
	files := newSpool(config, d)
	defer files.close()
	s, _, err := d.attach(&caller{run: "run"}, func(error) {})
	if err != nil {
		t.Fatal(err)
	}
	apply := func(order work.Order) {
		files.assign(order.Tasks)
		if err := d.apply(s, order, nil); err != nil {
			t.Fatal(err)
		}
	}
	expectLeft := func(want int) {
		t.Helper()
		d.sweep()
		if left := testkit.Must(os.ReadDir(files.root)); len(left) != want {
			t.Errorf("the spool holds %v, want %d folders", left, want)
		}
	}
	first := work.Key{ID: 1, Attempt: 1}
	apply(work.Order{Tasks: []work.Task{{Key: first}, {Key: work.Key{ID: 2, Attempt: 1}}}})
	harness.Eventually(t, "both attempts end", func() bool { return d.stats().Unreleased == 2 })
	expectLeft(2)
	apply(work.Order{Release: []work.Key{first}})
	expectLeft(1)
	d.finish(s)
	expectLeft(0)
}
