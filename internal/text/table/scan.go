package table

import (
	"errors"
	"strings"
)

const (
	// noDelimiter reads each line as one cell.
	noDelimiter = '\n'
	// blanks parts cells by any run of spaces and tabs, as in Dakota's tabular file.
	blanks = ' '
)

var errOpenQuote = errors.New(`a quote opens here and does not close at the end of a cell; close it, and write a quote inside it as ""`)

// A scanner splits text into rows of cells. encoding/csv cannot do this job:
// it either refuses spaces around quotes and an inch mark in a bare cell, or
// lets an unclosed quote swallow the rest of the file.
type scanner struct {
	rest      string
	delimiter byte
	// consumed counts the lines before rest.
	consumed int

	// The last row, which the next scan overwrites, and its first line.
	cells []string
	line  int
	err   error
}

func (s *scanner) scan() bool {
	if s.rest == "" {
		return false
	}
	s.cells, s.line, s.err = s.cells[:0], s.consumed+1, nil
	if s.delimiter == blanks {
		s.scanWords()
		return true
	}
	for {
		cell := s.cell()
		if s.err != nil {
			return false
		}
		// One cell past the limit is enough to refuse the row.
		if len(s.cells) <= maxColumns {
			s.cells = append(s.cells, cell)
		}
		if s.rest == "" || s.rest[0] == '\n' {
			s.skipLine()
			return true
		}
		s.rest = s.rest[1:]
	}
}

func (s *scanner) scanWords() {
	line, _, _ := strings.Cut(s.rest, "\n")
	s.skipLine()
	for word := range strings.FieldsSeq(line) {
		if len(s.cells) > maxColumns {
			break
		}
		s.cells = append(s.cells, word)
	}
	if len(s.cells) == 0 {
		s.cells = append(s.cells, "") // as a blank line gives under any other delimiter
	}
}

func (s *scanner) skipLine() {
	_, s.rest, _ = strings.Cut(s.rest, "\n")
	s.consumed++
}

// cell consumes the text up to the next delimiter or line end.
func (s *scanner) cell() string {
	end := s.cellEnd(0)
	cell := strings.TrimSpace(s.rest[:end])
	if strings.HasPrefix(cell, `"`) {
		return s.quotedCell(strings.IndexByte(s.rest, '"') + 1)
	}
	s.rest = s.rest[end:]
	return cell
}

func (s *scanner) cellEnd(from int) int {
	for from < len(s.rest) && s.rest[from] != s.delimiter && s.rest[from] != '\n' {
		from++
	}
	return from
}

func (s *scanner) quotedCell(start int) string {
	for at := start; ; at += 2 {
		next := strings.IndexByte(s.rest[at:], '"')
		if next < 0 {
			break
		}
		at += next
		if strings.HasPrefix(s.rest[at:], `""`) {
			continue
		}
		end := s.cellEnd(at)
		if strings.TrimSpace(s.rest[at+1:end]) != "" {
			break
		}
		cell := s.rest[start:at]
		s.rest = s.rest[end:]
		s.consumed += strings.Count(cell, "\n")
		return strings.ReplaceAll(cell, `""`, `"`)
	}
	s.err = errOpenQuote
	return ""
}
