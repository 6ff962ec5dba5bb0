package designs

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/manyfront/manyfront/internal/run/export"
	"github.com/manyfront/manyfront/internal/text/table"
)

// A state is what a row says of its evaluation, apart from its values.
type state int

const (
	unstated state = iota
	succeeded
	failed
	// unfinished rows may hold placeholders or intermediate values.
	unfinished
	withdrawn
)

func (s state) mayHoldValues() bool { return s == unstated || s == succeeded }

type ending struct {
	state state
	cause string
}

var statusWords = map[state][]string{
	succeeded: {"ok", "complete", "completed", "success", "successful", "succeeded", "done", "finished", "converged", "evaluated"},
	failed: {"failed", "fail", "failure", "error", "err", "crash", "crashed", "timeout", "timed out", "diverged", "not converged",
		"aborted", "killed", "invalid"},
	unfinished: {"pending", "waiting", "running", "queued", "new", "candidate", "pruned", "early stopped", "cancelled", "canceled"},
	withdrawn:  {"discarded", "abandoned"},
}

var (
	statusHeaders = []string{"status", "state", "trial_status"}
	// A flag's column says by true or false whether the evaluation failed, or succeeded.
	failureFlags = []string{"failed"}
	successFlags = []string{"success", "succeeded", "ok", "converged"}
)

// readEndings reads every column that can mark a row as holding no result.
func (r *reader) readEndings() error {
	r.endings = make([]ending, r.Len())
	origin := "it had failed before this run: "
	if r.ByID {
		origin = "it was told as failed: "
	}
	for _, header := range slices.Concat(statusHeaders, failureFlags, successFlags) {
		index, err := r.claim(header, header)
		if errors.Is(err, table.ErrNoColumn) {
			continue
		} else if err != nil {
			return err
		}
		if header != "status" && !r.everStates(header, index) {
			delete(r.claimed, index) // such as a state of the Union
			continue
		}
		for row := range r.endings {
			text := r.Text(row, index)
			state, known := stateOf(header, text)
			if !known {
				return r.Errorf(row, index, "%.60q does not say how the evaluation ended; write %s, or rename the column if it means something else",
					text, wordsFor(header))
			}
			if state > r.endings[row].state {
				r.endings[row] = ending{state, origin + r.header[index] + " is " + text}
			}
		}
	}
	r.readCauses()
	return nil
}

func wordsFor(header string) string {
	if slices.Contains(statusHeaders, header) {
		return "ok, failed or pending"
	}
	return "true or false"
}

func (r *reader) everStates(header string, index int) bool {
	for row := range r.Len() {
		if state, _ := stateOf(header, r.Text(row, index)); state != unstated {
			return true
		}
	}
	return false
}

func stateOf(header, text string) (s state, known bool) {
	if table.IsGap(text) {
		return unstated, true
	}
	word := strings.ReplaceAll(strings.TrimPrefix(strings.ToLower(text), "trialstate."), "_", " ")
	if !slices.Contains(statusHeaders, header) {
		set := slices.Contains([]string{"true", "yes", "1", "1.0", "wahr"}, word)
		if !set && !slices.Contains([]string{"false", "no", "0", "0.0", "falsch"}, word) {
			return unstated, false
		} else if set == slices.Contains(failureFlags, header) {
			return failed, true
		}
		return succeeded, true
	}
	for s, words := range statusWords {
		if slices.Contains(words, word) {
			return s, true
		}
	}
	return unstated, false
}

// readCauses takes words in a column error as a failure, unless they or the row say otherwise.
func (r *reader) readCauses() {
	index, err := r.claim("error", "error")
	if err != nil {
		return
	}
	for row := range r.endings {
		ending, text := &r.endings[row], export.Restore(r.Text(row, index))
		_, notNumber := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		flag, _ := stateOf("failed", text)
		word, _ := stateOf("status", text)
		switch {
		case ending.state == failed:
			ending.cause = cmp.Or(text, ending.cause)
		case ending.state == unstated && !table.IsGap(text) && notNumber != nil && flag != succeeded && word != succeeded:
			ending.state, ending.cause = failed, text
		}
	}
}
