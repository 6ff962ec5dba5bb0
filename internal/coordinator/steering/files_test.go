package steering

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/testkit"
)

func TestOnlyRequestsAreServedAndRemoved(t *testing.T) {
	dir, own := t.TempDir(), []string{"budget.request", "pump.stop.request"}
	for _, name := range own {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("the user's"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	retry := NewRequest(Retry)
	testkit.Must(retry.Post(dir))
	testkit.Must(NewRequest(Stop).Post(dir))
	DropStops(dir)
	if err := Serve(dir, nil, true, func(r *Request) (*Change, error) { return &Change{Request: r.Request}, nil }); err != nil {
		t.Fatal(err)
	}
	if answer := testkit.Must(retry.Post(dir)); answer == nil || answer.ID != retry.ID {
		t.Errorf("the answer is %+v", answer)
	}
	if left := testkit.Must(listNames(dir)); !slices.Equal(left, own) {
		t.Errorf("the folder holds %q", left)
	}
}
