package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	byteOrderMark = "\uFEFF"
	// MS-DOS tools end a file with Ctrl-Z.
	endOfFile   = "\x1a"
	sampleBytes = 4096
)

var binaryFormats = []struct{ magic, advice string }{
	{"PK\x03\x04", "this is an Excel workbook (.xlsx) or another zip archive, not text; save it as CSV or unpack it"},
	{"\xd0\xcf\x11\xe0", "this is an Excel workbook (.xls) or another Office file, not text; save it as CSV"},
	{"\x1f\x8b", "this is a gzip archive, not text; unpack it"},
	{"%PDF-", "this is a PDF document, not text; give a plain text file"},
}

// Decode returns data as UTF-8 with LF line ends and no byte-order mark. It
// takes UTF-8 and UTF-16 with or without a mark, UTF-32 with one, and
// Windows-1252, with LF, CRLF or CR line ends. It refuses binary data, and
// what looks like damaged UTF-8 or another code page.
func Decode(data []byte) (string, error) {
	for _, format := range binaryFormats {
		if bytes.HasPrefix(data, []byte(format.magic)) {
			return "", errors.New(format.advice)
		}
	}
	source := detect(data)
	if source == charmap.Windows1252 {
		if err := checkWestern(data); err != nil {
			return "", err
		}
	}
	if source != nil {
		var err error
		if data, err = source.NewDecoder().Bytes(data); err != nil {
			return "", fmt.Errorf("the text cannot be decoded (%w); save it as UTF-8", err)
		}
	}
	text := strings.TrimSuffix(strings.TrimLeft(string(data), byteOrderMark), endOfFile)
	for _, lineEnd := range []string{"\r\r\n", "\r\n", "\r"} {
		text = strings.ReplaceAll(text, lineEnd, "\n")
	}
	if at := strings.IndexFunc(text, isBinary); at >= 0 {
		return "", fmt.Errorf("line %d holds the control character %#02x, so this is a binary file; give a plain text file",
			lineOf(text, at), text[at])
	}
	if !utf8.ValidString(text) {
		return "", fmt.Errorf("line %d is not UTF-8, though the file is marked so; save it again as UTF-8",
			lineOf(text, strings.IndexRune(text, utf8.RuneError)))
	}
	return text, nil
}

// detect returns the encoding of data, or nil for UTF-8.
func detect(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	// Of the two bytes of a digit, a separator or a line end in UTF-16, one is zero.
	sample := data[:min(len(data), sampleBytes)]
	var zeros [2]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	mostly := func(side int) bool {
		return len(data)%2 == 0 && zeros[side] > len(sample)/8 && zeros[side] > 4*zeros[1-side]
	}
	switch {
	case starts(byteOrderMark):
		return nil
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), !starts("\xfe\xff") && mostly(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), mostly(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(data):
		return nil
	default:
		return charmap.Windows1252
	}
}

func isBinary(r rune) bool { return r < '\t' || r > '\r' && r < '\x1b' }

func lineOf(text string, offset int) int { return 1 + strings.Count(text[:offset], "\n") }
