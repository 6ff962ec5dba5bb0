package human

import (
	"strings"
	"testing"
)

func TestEdits(t *testing.T) {
	for pair, want := range map[[2]string]int{{"kitten", "sitting"}: 3, {"itme", "time"}: 1, {"", "abc"}: 3, {"a", "a"}: 0} {
		if got := edits(pair[0], pair[1]); got != want {
			t.Errorf("%q: got %d, want %d", pair, got, want)
		}
	}
}

func TestRemedy(t *testing.T) {
	valid := []string{"stop", "population", "seed", "min", "max"}
	for wrong, want := range map[string]string{"pop_size": "population", "popul": "population", "SEED": "seed", "maximum": "max"} {
		if got := Remedy(wrong, valid); !strings.HasPrefix(got, `did you mean "`+want+`"? (one of: stop, `) {
			t.Errorf("%s: got %s, want %s", wrong, got, want)
		}
	}
}
