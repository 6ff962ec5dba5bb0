package textfile

import (
	"bytes"
	"fmt"
	"slices"
	"unicode/utf8"
)

const (
	// unassigned are the bytes that mean nothing in Windows-1252.
	unassigned   = "\x81\x8d\x8f\x90\x9d"
	noBreakSpace = 0xa0
	// A Western word has few different letters beyond ASCII in a row; other scripts have nothing else.
	mostInARow = 3
)

// checkWestern refuses data, which is not valid UTF-8, where reading it as
// Windows-1252 would garble it.
func checkWestern(data []byte) error {
	if at, damaged := strayByte(data); damaged {
		return fmt.Errorf("line %d holds the byte %#02x, which is not UTF-8 as other text in the file is; retype that character and save as UTF-8",
			lineOf(string(data), at), data[at])
	}
	var run []byte
	for at, b := range data {
		if b < utf8.RuneSelf || b == noBreakSpace {
			run = run[:0]
			continue
		}
		if !slices.Contains(run, b) {
			run = append(run, b)
		}
		if len(run) > mostInARow || bytes.IndexByte([]byte(unassigned), b) >= 0 {
			return fmt.Errorf("line %d is neither UTF-8 nor Windows-1252, but perhaps an Asian, Cyrillic or Greek code page; "+
				`save the file as UTF-8 (in Excel, "CSV UTF-8")`, lineOf(string(data), at))
		}
	}
	return nil
}

// strayByte returns the first byte that is not UTF-8, and whether such bytes are no
// more common than the characters beyond ASCII that are.
func strayByte(data []byte) (first int, damaged bool) {
	var sound, stray int
	for at := 0; at < len(data); {
		r, size := utf8.DecodeRune(data[at:])
		if size > 1 {
			sound++
		} else if r == utf8.RuneError {
			if stray++; stray == 1 {
				first = at
			}
		}
		at += size
	}
	return first, sound >= stray
}
