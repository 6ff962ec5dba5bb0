package textfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

func TestEveryEncodingGivesTheSameText(t *testing.T) {
	for name, data := range map[string]string{
		"UTF-8":           "°C,€\n1\n",
		"UTF-8, mark":     "\xef\xbb\xbf°C,€\r\n1\r\n",
		"CR":              "°C,€\r1\r",
		"doubled CR":      "°C,€\r\r\n1\r\r\n",
		"Windows-1252":    "\xb0C,\x80\r\n1\r\n\x1a",
		"UTF-16 LE":       "\xb0\x00C\x00,\x00\xac\x20\n\x001\x00\n\x00",
		"UTF-16 BE":       "\x00\xb0\x00C\x00,\x20\xac\x00\n\x001\x00\n",
		"UTF-16 LE, mark": "\xff\xfe\xb0\x00C\x00,\x00\xac\x20\r\x00\n\x001\x00\n\x00",
		"UTF-16 BE, mark": "\xfe\xff\x00\xb0\x00C\x00,\x20\xac\x00\n\x001\x00\n",
	} {
		if got, err := Decode([]byte(data)); err != nil || got != "°C,€\n1\n" {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestReadNamesTheFileAndTheCause(t *testing.T) {
	dir := t.TempDir()
	for name, c := range map[string]struct{ data, want string }{
		"book.xlsx":   {"PK\x03\x04\x14\x00", ".xlsx) or"},
		"image.png":   {"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "binary"},
		"large.csv":   {strings.Repeat("x", 33), "limit is 32 bytes"},
		"damaged.csv": {"\xef\xbb\xbfa\n\xb0", "line 2 is not UTF-8"},
	} {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, []byte(c.data), 0o600); err != nil {
			t.Fatal(err)
		}
		_, err := Read(path, 32)
		if err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), path) {
			t.Errorf("%s: got %v, want the path and %q", name, err, c.want)
		}
	}
	if _, err := Read(dir, 32); err == nil || !strings.Contains(err.Error(), "folder") {
		t.Errorf("a folder: got %v", err)
	}
	if _, err := Read(filepath.Join(dir, "absent"), 32); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file: got %v", err)
	}
}

func TestOnlyWesternTextIsTakenForWindows1252(t *testing.T) {
	for name, c := range map[string]struct{ data, want string }{
		"stray byte": {"Größe\n20 \xb0C\n", "line 2 holds the byte 0xb0"},
		"Shift JIS":  {"x\n\x89\xb7\x93\x78,\x8e\xbf\x97\xca\n", "line 2 is neither"},
		"GBK":        {"x\n\xce\xc2\xb6\xc8\n", "line 2 is neither"},
		"EUC-KR":     {"x\n\xbf\xc2\xb5\xb5\xb0\xe8\n", "line 2 is neither"},
		"Cyrillic":   {"x\n\xcc\xe0\xf1\xf1\xe0 \xf1\xf2\xe0\xeb\xe8\n", "line 2 is neither"},
	} {
		if _, err := Decode([]byte(c.data)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
	const western = "„Größe“ und „Fuß“, «\u00a0été\u00a0», päätös, ação, ————— 20 °C"
	data, err := charmap.Windows1252.NewEncoder().Bytes([]byte(western))
	if err != nil {
		t.Fatal(err)
	}
	if got, err := Decode(data); got != western {
		t.Errorf("got %q, %v", got, err)
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"", "a\r\nb", "\xff\xfea\x00\x00", "\xb0\x81", "\xff\xfe\x00\x00a\x00\x00\x00"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, err := Decode(data)
		if err == nil && (!utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00")) {
			t.Errorf("%q decodes to %q", data, text)
		}
	})
}
