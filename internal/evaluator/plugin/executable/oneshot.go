package executable

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/manyfront/manyfront/internal/awake"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/launch"
	"github.com/manyfront/manyfront/internal/evaluator/process"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// A dialect is a protocol with one process for each evaluation.
type dialect interface {
	// prepare writes the input files, and says how to run the command and read its outcome.
	prepare(task work.Task, slot int, in *launch.Folder, args []string) (*invocation, error)
	// identity gives the settings that decide outcomes.
	identity() map[string]string
}

type invocation struct {
	args, env []string
	stdin     string
	// sent shows the input to the user.
	sent string
	// line, if set, is given each line of standard output.
	line      func([]byte)
	succeeded func(exitCode int) bool
	// outcome also returns what it read from files, for the user to see.
	outcome func() (problems.Outcome, string, error)
	// excuse, if set, is asked after a failure. It returns the model's words if they mean "not now".
	excuse func() error
}

type oneShot struct {
	*launch.Launcher
	spec    problems.Spec
	dialect dialect
}

func newOneShot(l *launch.Launcher, spec problems.Spec, dialect dialect) (work.Model, error) {
	spec.Identity = l.Identity(dialect.identity())
	return &oneShot{l, spec, dialect}, nil
}

func (m *oneShot) Spec() problems.Spec { return m.spec }

func (m *oneShot) Close() error {
	m.Workspace.Close()
	return nil
}

func (m *oneShot) Evaluate(ctx context.Context, slot int, task work.Task) (problems.Outcome, error) {
	task.ReportVersion(m.Version())
	in, err := m.Workspace.NewFolder(fmt.Sprintf("eval-%d.%d", task.ID, task.Attempt))
	if err != nil {
		return problems.Outcome{}, err
	}
	defer in.Close()
	call, err := m.dialect.prepare(task, slot, in, m.ArgsFor(slot))
	if err != nil {
		return problems.Outcome{}, err
	}
	log := m.NewTranscript()
	files := m.BeginCollection(&m.spec, task, log)
	var outcome problems.Outcome
	var read string
	// The last entry of a name counts, and a dialect's PATH already holds the study's.
	err = m.run(ctx, call, in, log, slices.Concat(m.EnvFor(slot), call.env, []string{
		"MANYFRONT_EVAL_ID=" + strconv.FormatUint(task.ID, 10), "MANYFRONT_EVAL_ATTEMPT=" + strconv.Itoa(task.Attempt),
	}))
	if err == nil {
		outcome, read, err = call.outcome()
	}
	if err != nil && call.excuse != nil {
		if excuse := call.excuse(); excuse != nil {
			err = launch.NotNow(excuse)
		}
	}
	files.Finish(ctx, in, outcome, err)
	if m.Host.Trace != nil {
		m.Host.Trace(task.Key, call.sent, log.String()+read)
	}
	switch {
	case err == nil && in.Kept():
		in.Record("ok", call.sent, log.String())
	case err != nil && !errors.Is(err, work.ErrCannotStart) && !errors.Is(ctx.Err(), context.Canceled):
		err = in.Failure(err, call.sent, log)
	}
	return outcome, err
}

func (m *oneShot) run(ctx context.Context, call *invocation, in *launch.Folder, log *launch.Transcript, env []string) error {
	var stdout io.Writer = log
	if call.line != nil {
		lines := &process.Lines{Each: call.line}
		defer lines.Flush()
		stdout = io.MultiWriter(log, lines)
	}
	p, err := m.Start(call.args, in, stdout, log.ErrorWriter(), env...)
	if err != nil {
		return err
	}
	defer p.Stop()
	awake.HaltWhile(ctx, p.Suspended)
	go func() {
		_, _ = io.WriteString(p.Stdin, call.stdin) // a model need not read its input
		_ = p.Stdin.Close()
	}()
	select {
	case <-p.Done():
	case <-log.Flooded():
	case <-ctx.Done():
		if !p.ExitsWithin(0) {
			return log.TimeoutError(launch.RaiseTimeout)
		}
	}
	if log.OverLimit() {
		return log.FloodError()
	}
	if !call.succeeded(p.ExitCode()) {
		return log.ExitError("the model", p, "")
	}
	return nil
}
