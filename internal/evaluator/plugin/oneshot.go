package plugin

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/manyfront/manyfront/internal/evaluator/process"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// A dialect is a protocol with one process for each evaluation.
type dialect interface {
	// prepare writes the input files, and says how to run the command and read its outcome.
	prepare(task work.Task, in *folder, args []string) (*invocation, error)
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
}

type oneShot struct {
	*launcher
	spec    problems.Spec
	dialect dialect
}

func newOneShot(l *launcher, spec problems.Spec, dialect dialect) (work.Model, error) {
	spec.Identity = l.identity(dialect.identity())
	return &oneShot{l, spec, dialect}, nil
}

func (m *oneShot) Spec() problems.Spec { return m.spec }

func (m *oneShot) Close() error {
	m.workspace.close()
	return nil
}

func (m *oneShot) Evaluate(ctx context.Context, slot int, task work.Task) (problems.Outcome, error) {
	in, err := m.workspace.newFolder(fmt.Sprintf("eval-%d.%d", task.ID, task.Attempt))
	if err != nil {
		return problems.Outcome{}, err
	}
	defer in.close()
	call, err := m.dialect.prepare(task, in, m.args)
	if err != nil {
		return problems.Outcome{}, err
	}
	log := m.newTranscript()
	var outcome problems.Outcome
	var read string
	err = m.run(ctx, call, in, log, slices.Concat(call.env, []string{
		slotVariable(slot), "MANYFRONT_EVAL_ID=" + strconv.FormatUint(task.ID, 10), "MANYFRONT_EVAL_ATTEMPT=" + strconv.Itoa(task.Attempt),
	}))
	if err == nil {
		outcome, read, err = call.outcome()
	}
	if m.Host.Trace != nil {
		m.Host.Trace(task.Key, call.sent, log.both.String()+read)
	}
	switch {
	case err == nil && in.kept:
		in.record("ok", call.sent, log.both.String())
	case err != nil && !errors.Is(err, work.ErrCannotStart) && !errors.Is(ctx.Err(), context.Canceled):
		err = in.failure(err, call.sent, log)
	}
	return outcome, err
}

func slotVariable(slot int) string { return "MANYFRONT_EVAL_SLOT=" + strconv.Itoa(slot) }

func (m *oneShot) run(ctx context.Context, call *invocation, in *folder, log *transcript, env []string) error {
	var stdout io.Writer = log
	if call.line != nil {
		lines := &process.Lines{Each: call.line}
		defer lines.Flush()
		stdout = io.MultiWriter(log, lines)
	}
	p, err := m.start(call.args, in, stdout, log.errorWriter(), env...)
	if err != nil {
		return err
	}
	defer p.Stop()
	go func() {
		_, _ = io.WriteString(p.Stdin, call.stdin) // a model need not read its input
		_ = p.Stdin.Close()
	}()
	select {
	case <-p.Done():
	case <-log.flooded:
	case <-ctx.Done():
		if !p.ExitsWithin(0) {
			return log.timeoutError(raiseTimeout)
		}
	}
	if log.both.Total() > log.limit {
		return log.floodError()
	}
	if !call.succeeded(p.ExitCode()) {
		return log.exitError("the model", p, "")
	}
	return nil
}
