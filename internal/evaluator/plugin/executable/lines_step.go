package executable

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/manyfront/manyfront/internal/evaluator/plugin/launch"
	"github.com/manyfront/manyfront/internal/evaluator/process"
	"github.com/manyfront/manyfront/internal/work"
)

// An answer under the protocol lines does not name its point, so a log line of
// numbers can pass for one. Where the system shows that the model waits for input
// again, an answer is held until then, and is sure if no second came. Elsewhere it
// is delivered, and taken back if the lines come to outnumber the points.

const (
	// A new process is watched for its first read while it works, within these limits.
	startWatch, longestGlance = 30 * time.Second, 50 * time.Millisecond
	// The watch ends once that many looks in a row have found it idle.
	idleLooks = 8
	// A model that is not seen to wait is looked at again this often.
	rescanPeriod = time.Second
	// An answer is held for at least this long before the watch is given up.
	leastHold = 10 * time.Minute
	// quickLooks come before the first sleep, since a quick model is back within microseconds.
	quickLooks = 20

	strayRemedy = "start other lines with a word, or print them to standard error"
)

// A ledger remembers which of a process's answers could still prove wrong.
type ledger struct {
	listener *process.Listener
	scanned  time.Time
	// longest is the longest that the process has taken over a point.
	longest time.Duration

	// open lists the evaluations since the count of lines was last known to be right.
	open []uint64
	// quickest is the likeliest of their lines to be stray, since a log comes before the work is done.
	last, quickest numberLine
	shortest       time.Duration
	// settled says that the model was seen waiting after its last answer.
	settled bool
}

// scan reports whether a thread waits for input, and else whether one is at work.
func (w *linesWorker) scan() (waits, busy bool) {
	found, busy := w.FindListener()
	if w.scanned = time.Now(); found != nil {
		w.listener.Close()
		w.listener = found
	}
	return found != nil && found.Waits(), busy
}

// watchStart learns whether the model can be seen waiting, before it is sent a point.
func (w *linesWorker) watchStart(ctx context.Context) {
	limit := startWatch
	if deadline, ok := ctx.Deadline(); ok {
		limit = min(limit, time.Until(deadline)/4)
	}
	began := time.Now()
	for pause, idle := time.Millisecond, 0; runtime.GOOS == "linux"; pause = min(2*pause, longestGlance) {
		if !w.pause(ctx, pause) {
			return
		}
		waits, busy := w.scan()
		if idle++; busy {
			idle = 0
		}
		if waits || idle >= idleLooks || time.Since(began) > limit {
			return
		}
	}
}

// pause ends early at a line of numbers. It is false once there is nothing more to wait for.
func (w *linesWorker) pause(ctx context.Context, length time.Duration) bool {
	select {
	case <-time.After(length):
	case <-w.inbox.arrived:
	case <-w.Done():
		return false
	case <-w.log.Flooded():
		return false
	case <-ctx.Done():
		return false
	}
	return true
}

// hold keeps an answer until the model waits for input, ends or gives a second one.
// It reports whether the model is known to have said all that it will.
func (w *linesWorker) hold(ctx context.Context, early bool) (complete bool) {
	began, limit := time.Now(), max(leastHold, 10*w.longest)
	if w.listener == nil && !early {
		if began.Sub(w.scanned) > rescanPeriod {
			complete, _ = w.scan()
		}
		return complete
	} else if w.listener == nil {
		limit = launch.ExitPatience // the doubt is certain, and this is only to quote the second line
	}
	for looks, pause := 0, 20*time.Microsecond; ; looks++ {
		if w.listener != nil && w.listener.Waits() {
			return true
		}
		if fitting, _ := w.inbox.count(); fitting > 1 {
			return false
		}
		if looks < quickLooks {
			runtime.Gosched()
			continue
		}
		if !w.pause(ctx, pause) {
			return w.flushAtExit()
		}
		// Another thread or process may read the next point. That is looked for ever more rarely.
		held := time.Since(began)
		pause = min(max(pause, held/4), 100*time.Millisecond)
		if held > time.Millisecond && time.Since(w.scanned) > min(held/2, 5*rescanPeriod) && (w.listener == nil || !w.listener.Runs()) {
			if waits, _ := w.scan(); waits {
				return true
			}
		}
		if held > limit {
			w.listener.Close()
			w.listener = nil
			return false
		}
	}
}

// flushAtExit reports whether the process has ended in good order, which ends its last line too.
func (w *linesWorker) flushAtExit() bool {
	select {
	case <-w.Done():
	default:
		return false
	}
	if w.ExitCode() == 0 {
		w.lines.Flush()
	}
	return w.ExitCode() == 0
}

// accept notes an answer that is about to be delivered.
func (w *linesWorker) accept(id uint64, line numberLine, took time.Duration, complete bool) {
	w.last, w.settled = line, complete && w.listener != nil && w.listener.Leads
	if w.settled && w.listener.Alone {
		w.open = w.open[:0]
	}
	if len(w.open) == 0 || took < w.shortest {
		w.quickest, w.shortest = line, took
	}
	w.open = append(w.open, id)
}

// retract takes back what the process may have answered wrongly, given the lines that betray it.
func (w *linesWorker) retract(surplus []numberLine) *work.Retraction {
	ids := slices.Clone(w.open)
	switch {
	case len(surplus) > 1 && w.settled:
		ids = nil // the count was right before this point
	case len(surplus) == 1 && w.answered:
		surplus = []numberLine{w.last, surplus[0]}
	case len(surplus) == 1:
		return &work.Retraction{Reason: fmt.Sprintf("the model printed %q before it read a point; %s", launch.Excerpt(surplus[0].text), strayRemedy)}
	}
	reason := fmt.Sprintf("the model printed more than one line of numbers for a point, %q and then %q", launch.Excerpt(surplus[0].text), launch.Excerpt(surplus[1].text))
	if len(ids) > 1 && w.quickest.text != surplus[0].text {
		reason += fmt.Sprintf(" (the stray one may be earlier, such as %q)", launch.Excerpt(w.quickest.text))
	}
	return &work.Retraction{IDs: ids, Reason: reason + "; " + strayRemedy}
}

// audit counts the lines of an idle process. It ends one that is not known to have said all.
func (w *linesWorker) audit() (retraction *work.Retraction, ended bool) {
	if ended = !w.settled || !w.listener.Alone; ended {
		// A model that is one answer behind still has a whole point to do.
		patience := launch.ExitPatience
		if !w.settled {
			patience += 2 * w.longest
		}
		w.Dismiss(patience)
		w.flushAtExit()
	}
	surplus, _ := w.inbox.take()
	if len(surplus) == 0 {
		return nil, ended
	}
	return w.retract(surplus[:1]), true
}

// Audit implements [work.Auditor].
func (m *linesModel) Audit() (all *work.Retraction) {
	var auditing sync.WaitGroup
	var mu sync.Mutex
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, slot := range m.slots {
		auditing.Go(func() {
			slot.mu.Lock()
			defer slot.mu.Unlock()
			if slot.worker == nil {
				return
			}
			retraction, ended := slot.worker.audit()
			if ended {
				slot.dropWorker()
			}
			mu.Lock()
			defer mu.Unlock()
			if all == nil {
				all = retraction
			} else if retraction != nil {
				all.IDs = append(all.IDs, retraction.IDs...)
			}
		})
	}
	auditing.Wait()
	return all
}
