package export

import (
	"bufio"
	"fmt"
	"iter"
	"unicode"
	"unicode/utf8"
)

// appendJSONString escapes more than encoding/json does: every character that a
// terminal acts on. Invalid bytes become U+FFFD.
func appendJSONString(dst []byte, text string) []byte {
	dst = append(dst, '"')
	for _, r := range text {
		switch {
		case r == '"', r == '\\':
			dst = append(dst, '\\', byte(r))
		case r == '\n':
			dst = append(dst, `\n`...)
		case unicode.IsControl(r), r >= utf8.RuneSelf && unicode.Is(unicode.Bidi_Control, r):
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}

// keys returns each name as it opens a member of an object.
func keys(names []string) [][]byte {
	all := make([][]byte, len(names))
	for i, name := range names {
		if i > 0 {
			all[i] = []byte{','}
		}
		all[i] = append(appendJSONString(all[i], name), ':')
	}
	return all
}

// writeJSON writes an array with one object on each line.
func writeJSON[T any](w *bufio.Writer, fields []field[T], rows iter.Seq2[*T, error]) error {
	names, memberKeys := make([]string, len(fields)), make([][][]byte, len(fields))
	for i, f := range fields {
		names[i], memberKeys[i] = f.name, keys(f.members)
	}
	fieldKeys := keys(names)
	var line []byte
	opening, closing := "[\n{", "[]\n"
	for row, err := range rows {
		if err != nil {
			return err
		}
		line = append(line[:0], opening...)
		for i := range fields {
			if !fields[i].absentFrom(row) {
				line = appendJSONValue(append(line, fieldKeys[i]...), &fields[i], memberKeys[i], row)
			}
		}
		line = append(line, '}')
		if _, err := w.Write(line); err != nil {
			return err
		}
		opening, closing = ",\n{", "\n]\n"
	}
	_, err := w.WriteString(closing)
	return err
}

func appendJSONValue[T any](line []byte, f *field[T], memberKeys [][]byte, row *T) []byte {
	if f.scalar != nil {
		return f.scalar(line, row)
	}
	line = append(line, '{')
	for i, value := range f.values(row) {
		line = f.member(append(line, memberKeys[i]...), i, value)
	}
	return append(line, '}')
}
