package executable

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/manyfront/manyfront/internal/evaluator/plugin/deck"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/launch"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/number"
	"github.com/manyfront/manyfront/internal/evaluator/process"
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
	worker  *linesWorker
	crashes int
}

type linesWorker struct {
	*process.Process
	in        *launch.Folder
	log       *launch.Transcript
	questions chan string
	// answers holds the lines of numbers that arrived together, of which one is due.
	answers  chan [][]float64
	arrived  [][]float64
	lines    process.Lines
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
	for {
		if slot.worker == nil {
			var err error
			if slot.worker, err = m.startWorker(index); err != nil {
				return problems.Outcome{}, err
			}
		}
		w := slot.worker
		outcome, inStep, err := m.ask(ctx, w, question)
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
		retired := w.answered && w.ExitsWithin(0) && w.ExitCode() == 0 && !errors.Is(err, errOutOfStep) && ctx.Err() == nil
		w.Stop()
		if !retired && !errors.Is(ctx.Err(), context.Canceled) {
			err = w.in.Failure(err, question, w.log)
		}
		w.in.Close()
		slot.worker = nil
		if !retired {
			slot.rest(ctx)
			return problems.Outcome{}, err
		}
	}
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
	w := &linesWorker{in: in, log: m.NewTranscript(), questions: make(chan string, 1), answers: make(chan [][]float64, 2)}
	w.lines.Each = func(line []byte) {
		if values := parseNumbers(string(line)); values != nil && len(w.arrived) < 2 {
			w.arrived = append(w.arrived, values)
		}
	}
	if w.Process, err = m.Start(m.ArgsFor(slot), in, io.MultiWriter(w.log, w), w.log.ErrorWriter(), m.EnvFor(slot)...); err != nil {
		in.Close()
		return nil, err
	}
	go w.feed()
	return w, nil
}

// Write takes the model's standard output.
func (w *linesWorker) Write(data []byte) (int, error) {
	n, err := w.lines.Write(data)
	if w.arrived != nil && len(w.answers) < cap(w.answers) {
		w.answers <- w.arrived
	}
	w.arrived = nil
	return n, err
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

var errOutOfStep = errors.New("the model printed more than one line of numbers for a point; " +
	"start other lines with a word, or print them to standard error")

// ask reports whether the process is still fit to be asked again.
func (m *linesModel) ask(ctx context.Context, w *linesWorker, question string) (outcome problems.Outcome, inStep bool, err error) {
	if len(w.answers) > 0 {
		return outcome, false, errOutOfStep
	}
	select {
	case w.questions <- question:
	default:
		return outcome, false, errors.New("the model answers without reading its input; read one line for each answer")
	}
	if !w.answered {
		defer time.AfterFunc(silencePatience, func() {
			m.warnSilent.Do(func() {
				m.Host.Log().Info("waiting for the model's first answer, as is normal for a slow model; if yours is quick, " + flushAdvice)
			})
		}).Stop()
	}
	answers, err := w.await(ctx)
	if err != nil {
		return outcome, false, err
	}
	if len(answers) > 1 || len(w.answers) > 0 {
		return outcome, false, errOutOfStep
	}
	outcome, err = outcomeOf(&m.spec, answers[0])
	return outcome, len(answers[0]) == len(m.spec.Objectives)+len(m.spec.Constraints), err
}

func (w *linesWorker) await(ctx context.Context) ([][]float64, error) {
	select {
	case values := <-w.answers:
		return values, nil
	case <-w.Done():
		if w.ExitCode() == 0 {
			_, _ = w.Write([]byte("\n")) // an orderly exit ends the last line too
		}
		if len(w.answers) > 0 {
			return <-w.answers, nil
		}
		return nil, w.log.ExitError("the model", w.Process, " before it answered")
	case <-w.log.Flooded():
		return nil, w.log.FloodError()
	case <-ctx.Done():
		if w.answered {
			return nil, w.log.TimeoutError(launch.RaiseTimeout)
		}
		return nil, w.log.TimeoutError("it never gave a line of only numbers, so " + flushAdvice + "; or " + launch.RaiseTimeout)
	}
}

func (m *linesModel) Close() error {
	var closing sync.WaitGroup
	for _, slot := range m.slots {
		if w := slot.worker; w != nil {
			closing.Go(func() {
				w.Dismiss(launch.ExitPatience)
				w.in.Close()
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

// numericValue is [deck.Value] with a boolean as 0 or 1.
func numericValue(variable *problems.Variable, value float64) string {
	if variable.Kind == problems.Boolean {
		return fmt.Sprint(int(value))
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
