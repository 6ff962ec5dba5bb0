package grpcclient

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/work"
)

// checkCollects refuses a plug-in that would write the files of all its points in one folder.
func (m *grpcModel) checkCollects(s *session) error {
	if len(m.Collect) == 0 {
		return nil
	}
	description, err := m.awaitDescription(context.Background(), s.link, replyPatience)
	if err == nil && !description.GetCanCollect() {
		return options.Errorf("collect", "the plug-in does not say can_collect, so its files cannot be told apart by point; "+
			"upgrade its SDK, have it write into Task.folder, or remove collect")
	}
	return err
}

// evaluateCollecting gives a task a work folder of its own, and takes its files before its result is delivered.
func (m *grpcModel) evaluateCollecting(ctx context.Context, slot int, task work.Task, deliver func([]work.Result)) {
	in, err := m.Workspace.NewFolder(fmt.Sprintf("eval-%d.%d", task.ID, task.Attempt))
	if err != nil {
		deliver([]work.Result{failedResult(task, err, time.Now())})
		return
	}
	defer in.Close()
	task.Folder = in.Path
	m.evaluate(ctx, slot, []work.Task{task}, func(results []work.Result) {
		if result := &results[0]; !result.Fatal && !result.Later {
			var failure error
			if result.Failed() {
				failure = errors.New(result.Error)
			}
			m.BeginCollection(&m.spec, task, nil).Finish(ctx, in, result.Outcome, failure)
			result.Files = task.Files
		}
		deliver(results)
	})
}
