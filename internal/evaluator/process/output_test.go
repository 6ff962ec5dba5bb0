package process

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestTailKeepsTheEndInBoundedMemory(t *testing.T) {
	var tail Tail
	var all strings.Builder
	for i := range 300 {
		text := strings.Repeat(string(rune('a'+i%26)), i*i)
		all.WriteString(text)
		_, _ = tail.Write([]byte(text))
	}
	if want := all.String()[all.Len()-tailBytes:]; tail.String() != want || tail.Total() != int64(all.Len()) || cap(tail.kept) > 6*tailBytes {
		t.Errorf("kept %d of %d bytes in %d", len(tail.String()), tail.Total(), cap(tail.kept))
	}
}

func split(pieces ...string) (got []string) {
	lines := Lines{Each: func(line []byte) { got = append(got, string(line)) }}
	for _, piece := range pieces {
		_, _ = lines.Write([]byte(piece))
	}
	lines.Flush()
	return got
}

func TestLinesDropsAnEndlessLine(t *testing.T) {
	if got := split(strings.Repeat("1", MaxLineBytes), "23\n", "4"); !slices.Equal(got, []string{"", "4"}) {
		t.Errorf("got %d lines", len(got))
	}
}

func FuzzLinesDoesNotDependOnChunks(f *testing.F) {
	f.Add("a\r", "\nb\r\r\n\n\uFEFFc")
	lineEnd := regexp.MustCompile("\r\n|\r|\n")
	f.Fuzz(func(t *testing.T, first, second string) {
		want := lineEnd.Split(first+second, -1)
		if want[len(want)-1] == "" {
			want = want[:len(want)-1]
		}
		for i := range want {
			want[i] = strings.TrimPrefix(want[i], "\uFEFF")
		}
		if got := split(first, second); !slices.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}
