package executable

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/manyfront/manyfront/internal/awake"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/deck"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/launch"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/number"
	"github.com/manyfront/manyfront/internal/evaluator/process"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

const (
	// After this long without a first answer, the user is told what that can mean.
	silencePatience = 10 * time.Second
	flushAdvice     = "it probably does not flush its output: end each answer with a newline and flush it, " +
		"as with fflush(stdout) or print(..., flush=True)"
)

type linesModel struct {
	*launch.Launcher
	spec       problems.Spec
	warnSilent sync.Once

	mu    sync.Mutex
	slots map[int]*linesSlot
}

type linesSlot struct {
	// mu keeps an audit from an evaluation that is still being cancelled.
	mu      sync.Mutex
	worker  *linesWorker
	crashes int
}

type linesWorker struct {
	*process.Process
	in        *launch.Folder
	log       *launch.Transcript
	questions chan string
	// version is that at the start, since the process goes on with the code that it loaded.
	version work.ModelVersion
	lines   process.Lines
	inbox   inbox
	ledger
	answered bool
}

func openLines(l *launch.Launcher, spec problems.Spec) (work.Model, error) {
	spec.Identity = l.Identity(nil)
	return &linesModel{Launcher: l, spec: spec, slots: map[int]*linesSlot{}},
		refuseChoices(&spec, isNotOneWord, "the protocol lines parts values by spaces; rename it, or use the protocol json")
}

func (m *linesModel) Spec() problems.Spec { return m.spec }

func (m *linesModel) slot(index int) *linesSlot {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.slots[index] == nil {
		m.slots[index] = &linesSlot{}
	}
	return m.slots[index]
}

func (m *linesModel) Evaluate(ctx context.Context, index int, task work.Task) (problems.Outcome, error) {
	slot, question := m.slot(index), linesQuestion(&m.spec, task.Point)
	slot.mu.Lock()
	defer slot.mu.Unlock()
	for {
		if slot.worker == nil {
			var err error
			if slot.worker, err = m.startWorker(index); err != nil {
				return problems.Outcome{}, err
			}
		}
		w := slot.worker
		task.ReportVersion(w.version)
		awake.HaltWhile(ctx, w.Suspended)
		files := m.BeginCollection(&m.spec, task, w.log)
		outcome, inStep, err := m.ask(ctx, w, task.ID, question)
		files.FinishInLasting(ctx, w.in, outcome, err)
		if m.Host.Trace != nil {
			m.Host.Trace(task.Key, question, w.log.String())
		}
		if inStep {
			if err != nil {
				err = w.in.Failure(err, question, w.log)
			}
			w.log.Reset()
			w.answered, slot.crashes = true, 0
			return outcome, err
		}
		// A clean exit after earlier answers is not this point's doing.
		_, retracts := errors.AsType[*work.Retraction](err)
		retired := w.answered && w.ExitsWithin(0) && w.ExitCode() == 0 && !retracts && ctx.Err() == nil
		w.Stop()
		if !retired && !errors.Is(ctx.Err(), context.Canceled) {
			err = w.in.Failure(err, question, w.log)
		}
		slot.dropWorker()
		if !retired {
			slot.rest(ctx)
			return problems.Outcome{}, err
		}
	}
}

func (s *linesSlot) dropWorker() {
	s.worker.Stop()
	s.worker.listener.Close()
	s.worker.in.Close()
	s.worker = nil
}

// rest backs off at the cost of the attempt that crashed, so that no other times out by it.
func (s *linesSlot) rest(ctx context.Context) {
	s.crashes++
	length := launch.Backoff(s.crashes)
	if deadline, ok := ctx.Deadline(); ok {
		length = min(length, time.Until(deadline)/2)
	}
	launch.Pause(ctx, length)
}

func (m *linesModel) startWorker(slot int) (*linesWorker, error) {
	in, err := m.Workspace.NewFolder(fmt.Sprintf("slot-%d", slot))
	if err != nil {
		return nil, err
	}
	w := &linesWorker{in: in, version: m.Version(), log: m.NewTranscript(), questions: make(chan string, 1)}
	w.inbox.width, w.inbox.arrived = len(specs.OutputNames(&m.spec)), make(chan struct{}, 1)
	w.lines.Each = w.inbox.add
	if w.Process, err = m.Start(m.ArgsFor(slot), in, io.MultiWriter(w.log, &w.lines), w.log.ErrorWriter(), m.EnvFor(slot)...); err != nil {
		in.Close()
		return nil, err
	}
	go w.feed()
	return w, nil
}

// feed writes the questions, which blocks if the model does not read.
func (w *linesWorker) feed() {
	for {
		select {
		case question := <-w.questions:
			_, _ = io.WriteString(w.Stdin, question) // the model's exit is noticed elsewhere
		case <-w.Done():
			return
		}
	}
}

// ask reports whether the process is still fit to be asked again.
func (m *linesModel) ask(ctx context.Context, w *linesWorker, id uint64, question string) (outcome problems.Outcome, inStep bool, err error) {
	if !w.answered {
		defer time.AfterFunc(silencePatience, func() {
			m.warnSilent.Do(func() {
				m.Host.Log().Info("waiting for the model's first answer, as is normal for a slow model; if yours is quick, " + flushAdvice)
			})
		}).Stop()
		w.watchStart(ctx)
	} else if unasked, _ := w.inbox.take(); len(unasked) > 0 {
		return outcome, false, w.retract(unasked[:1])
	}
	greetings, _ := w.inbox.count()
	w.inbox.dropMisfit()
	select {
	case w.questions <- question:
	default:
		return outcome, false, errors.New("the model answers without reading its input; read one line for each answer")
	}
	asked := time.Now()
	if err := w.await(ctx); err != nil {
		return outcome, false, err
	}
	fitting, _ := w.inbox.count()
	early := fitting > 0 && (greetings > 0 || w.UnreadInput() >= len(question))
	if early && w.answered {
		lines, _ := w.inbox.take()
		return outcome, false, w.retract(lines[:1])
	}
	complete := w.hold(ctx, early)
	w.longest = max(w.longest, time.Since(asked))
	lines, misfit := w.inbox.take()
	switch {
	case len(lines) > 1 || early:
		return outcome, false, w.retract(lines)
	case len(lines) == 0:
		outcome, err = outcomeOf(&m.spec, misfit.values)
		return outcome, false, err
	case !complete && w.listener != nil && w.ExitsWithin(0) && w.ExitCode() != 0:
		return outcome, false, w.log.ExitError("the model", w.Process, " after a line that may be no answer")
	case !complete && w.listener != nil && ctx.Err() != nil:
		return outcome, false, w.log.TimeoutError(fmt.Sprintf("it printed %q but did not go on to read the next point, so that may be a log line; %s",
			launch.Excerpt(lines[0].text), launch.RaiseTimeout))
	}
	w.accept(id, lines[0], time.Since(asked), complete)
	outcome, err = outcomeOf(&m.spec, lines[0].values)
	return outcome, true, err
}

// await waits for a line of numbers.
func (w *linesWorker) await(ctx context.Context) (err error) {
	for err == nil && w.inbox.isEmpty() {
		err = w.awaitOutput(ctx)
	}
	return err
}

func (w *linesWorker) awaitOutput(ctx context.Context) error {
	select {
	case <-w.inbox.arrived:
		return nil
	case <-w.Done():
		if w.flushAtExit(); !w.inbox.isEmpty() {
			return nil
		}
		return w.log.ExitError("the model", w.Process, " before it answered")
	case <-w.log.Flooded():
		return w.log.FloodError()
	case <-ctx.Done():
		if w.answered {
			return w.log.TimeoutError(launch.RaiseTimeout)
		}
		return w.log.TimeoutError("it never gave a line of only numbers, so " + flushAdvice + "; or " + launch.RaiseTimeout)
	}
}

func (m *linesModel) Close() error {
	var closing sync.WaitGroup
	for _, slot := range m.slots {
		if w := slot.worker; w != nil {
			closing.Go(func() {
				w.Dismiss(launch.ExitPatience)
				slot.dropWorker()
			})
		}
	}
	closing.Wait()
	m.Workspace.Close()
	return nil
}

func linesQuestion(spec *problems.Spec, point problems.Point) string {
	words := make([]string, len(point))
	for i, value := range point {
		words[i] = numericValue(&spec.Variables[i], value)
	}
	return strings.Join(words, " ") + "\n"
}

// numericValue is [deck.Value] with a boolean as 0 or 1, and a catalog's 65 as it is listed.
func numericValue(variable *problems.Variable, value float64) string {
	if variable.Kind == problems.Boolean {
		return fmt.Sprint(int(value))
	}
	if len(variable.Catalog) > 0 {
		return strings.TrimSuffix(deck.Value(variable, value), ".0")
	}
	return deck.Value(variable, value)
}

// parseNumbers returns nil for a line that is not all numbers.
func parseNumbers(line string) []float64 {
	var values []float64
	for word := range strings.FieldsSeq(line) {
		value, ok := number.Parse(word)
		if !ok {
			return nil
		}
		values = append(values, value)
	}
	return values
}
