package harness

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The model waits while the place of its call is beyond the number in the file "gate".
const modelScript = `dir=$1
while read -r x; do
	[ -z "$BROKEN" ] || { echo "no licence" >&2; exit 1; }
	echo "$x" >>"$dir/calls"
	while read -r gate <"$dir/gate" && [ "$gate" != open ]; do
		call=$(grep -nxF -e "$x" "$dir/calls" | tail -n 1)
		[ "${call%%:*}" -gt "$gate" ] || break
		sleep 0.1
	done
	read -r pace <"$dir/pace"
	[ "$pace" = 0 ] || sleep "$pace"
	if [ -e "$dir/poison" ] && [ "$x" = "$(cat "$dir/poison")" ]; then
		kill -9 "$NODE_PID"
		sleep 60
	fi
	echo "$x" >>"$dir/answers"
	echo "$x $x"
done
`

const modelStudy = `variables: [{name: x, type: real, min: 0, max: 10}]
objectives: [{name: cost}, {name: life, goal: maximize}]
evaluator: {protocol: lines, command: [sh, model.sh, %q]}
algorithm: nsga2
seed: 1
`

// A Model is a shell script that logs its own calls, so that repeated work is
// counted from outside. It fails on every point where BROKEN is set.
type Model struct {
	// Study is the path of a study that has no stop.
	Study string
	t     testing.TB
	dir   string
}

// NewModel makes a model that answers at once.
func NewModel(t testing.TB) *Model {
	m := &Model{t: t, dir: t.TempDir()}
	WriteFile(t, m.dir, "model.sh", modelScript)
	m.Study = WriteFile(t, m.dir, "study.yaml", fmt.Sprintf(modelStudy, m.dir))
	m.Open()
	m.Pace(0)
	return m
}

func (m *Model) set(name string, value any) {
	m.t.Helper()
	draft := WriteFile(m.t, m.dir, name+".new", fmt.Sprintln(value))
	if err := os.Rename(draft, filepath.Join(m.dir, name)); err != nil {
		m.t.Fatal(err)
	}
}

// HoldAfter makes the calls after that many wait for [Model.Open].
func (m *Model) HoldAfter(calls int) { m.set("gate", calls) }

// Open lets every call go on.
func (m *Model) Open() { m.set("gate", "open") }

// Pace sets the seconds that a call takes.
func (m *Model) Pace(seconds float64) { m.set("pace", seconds) }

// Poison makes the call for x, as the model reads it, kill the process NODE_PID.
func (m *Model) Poison(x string) { m.set("poison", x) }

// Calls lists the points of the calls that have begun.
func (m *Model) Calls() []string { return m.lines("calls") }

// Answers lists the points of the calls that have ended.
func (m *Model) Answers() []string { return m.lines("answers") }

// AwaitCalls waits until that many calls have begun.
func (m *Model) AwaitCalls(count int) {
	m.t.Helper()
	Eventually(m.t, fmt.Sprintf("%d calls", count), func() bool { return len(m.Calls()) >= count })
}

// ExpectCalls checks the number of calls that have begun.
func (m *Model) ExpectCalls(least, most int) {
	m.t.Helper()
	if calls := len(m.Calls()); calls < least || calls > most {
		m.t.Fatalf("the model was called %d times, want from %d to %d", calls, least, most)
	}
}

func (m *Model) lines(name string) []string {
	text, err := os.ReadFile(filepath.Join(m.dir, name))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		m.t.Fatal(err)
	}
	return strings.Fields(string(text))
}

// CleanRun runs a model of its own on one slot without faults, and returns the
// run's folder and the points in the order of their ids.
func CleanRun(t testing.TB, args ...string) (dir string, points []string) {
	t.Helper()
	model, dir := NewModel(t), t.TempDir()
	Run(t, append([]string{"run", model.Study, "--out", dir, "--slots", "1"}, args...)...)
	return dir, model.Calls()
}
