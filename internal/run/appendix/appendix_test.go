package appendix_test

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/run/appendix"
)

var sample = &appendix.Appendix{Sections: []appendix.Section{{
	Title:      "Check",
	Paragraphs: []string{strings.Repeat("abcdefghi ", 11)},
	Tables:     []appendix.Table{{Caption: "Counts", Header: []string{"Class", "N"}, Rows: [][]string{{"a\x1b[2Jb\tc", "7"}}}},
	Figures:    []appendix.Figure{{File: "cut.png", Caption: "A cut", PNG: []byte{0x89, 'P'}}},
}}}

func TestSavedAppendixLoadsUntilRemoved(t *testing.T) {
	dir := t.TempDir()
	if err := sample.Save(dir); err != nil {
		t.Fatal(err)
	}
	if got, err := appendix.Load(dir); err != nil || !reflect.DeepEqual(got, sample) {
		t.Errorf("loaded %v, %v", got, err)
	}
	if picture, _ := os.ReadFile(filepath.Join(dir, "cut.png")); string(picture) != "\x89P" {
		t.Errorf("the figure's file holds %q", picture)
	}
	for range 2 {
		if err := appendix.Remove(dir); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := appendix.Load(dir); err != nil || len(got.Sections) != 0 {
		t.Errorf("after removal: %v, %v", got, err)
	}
}

func TestTextIsWrappedAlignedAndSafe(t *testing.T) {
	var got strings.Builder
	if err := sample.WriteText(&got, ""); err != nil {
		t.Fatal(err)
	}
	want := "\nCheck\n-----\n" + strings.Repeat("abcdefghi ", 9) + "abcdefghi\nabcdefghi\n\n" +
		"Counts\n  Class     N\n  a\uFFFD[2Jb c  7\n\nA cut\n  cut.png\n"
	if got.String() != want {
		t.Errorf("got\n%s\nwant\n%s", got.String(), want)
	}
}
