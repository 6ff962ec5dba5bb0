package collected

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/internal/work"
)

func TestTheLogIsApartFromTheLimits(t *testing.T) {
	b := testkit.Must(NewBundle(t.TempDir()))
	defer b.Close()
	add := func(name string) error { return b.Add(File{name, 2}, strings.NewReader("xy")) }
	b.files, b.bytes = MaxFiles-2, MaxBytes-3
	if first, second := add("a"), add("b"); first != nil || second == nil {
		t.Errorf("at the limit on size, got %v and %v", first, second)
	}
	b.bytes = 0
	if last, beyond, log := add("c"), add("d"), add(LogName); last != nil || !errors.Is(beyond, ErrTooMany) || log != nil {
		t.Errorf("at the limit on count, got %v, %v and %v", last, beyond, log)
	}
}

func TestOnlyTheStoredAttemptKeepsItsFiles(t *testing.T) {
	run := t.TempDir()
	f := NewFolder(run)
	attempt := func(number int) record.Evaluation {
		result := work.Result{Key: work.Key{ID: 7, Attempt: number}}
		place := f.NewPlace(result.Key)
		b := testkit.Must(NewBundle(place))
		if err := errors.Join(b.Add(File{Name: fmt.Sprint("of", number)}, strings.NewReader("")), b.Close()); err != nil {
			t.Fatal(err)
		}
		f.Attach(&result, place)
		return record.Evaluation{ID: 7, Status: record.OK, Files: result.Files}
	}
	adopt := func(e record.Evaluation, want string) {
		t.Helper()
		if err := f.Adopt([]record.Evaluation{e}); err != nil || fmt.Sprint(List(Dir(run, 7))) != want {
			t.Errorf("got %v and %v, want %s", List(Dir(run, 7)), err, want)
		}
	}
	_, stored, _ := attempt(1), attempt(2), attempt(3)
	adopt(stored, "[{of2 0}]")
	adopt(stored, "[{of2 0}]")
	if left := testkit.Must(os.ReadDir(f.incoming())); len(left) > 0 {
		t.Errorf("left %v", left)
	}
	adopt(attempt(4), "[{of4 0}]")
	adopt(record.Evaluation{ID: 7, Status: record.Pending}, "[{of4 0}]")
	adopt(record.Evaluation{ID: 7, Status: record.Failed}, "[]")
}
