package table

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/xuri/excelize/v2"
)

// isWorkbook reports a zip archive, as an .xlsx file is, whatever its name. It reads no pipe.
func isWorkbook(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > maxBytes {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	var magic [4]byte
	_, err = io.ReadFull(file, magic[:])
	return err == nil && string(magic[:]) == "PK\x03\x04"
}

// readWorkbook reads the visible sheet that has most of the expected names.
func readWorkbook(path string, expected []string) (t *Table, err error) {
	unreadable := func(cause any) error {
		return fmt.Errorf("%s cannot be read as an .xlsx workbook (%v); save it as .xlsx or CSV", path, cause)
	}
	defer func() {
		// excelize indexes by numbers that it takes from the file.
		if cause := recover(); cause != nil {
			t, err = nil, unreadable(cause)
		}
	}()
	book, err := excelize.OpenFile(path, excelize.Options{UnzipSizeLimit: maxBytes})
	if err != nil {
		return nil, unreadable(err)
	}
	defer book.Close()
	var best layout
	var fitting []string
	for _, sheet := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(sheet); !visible {
			continue
		}
		text, err := sheetText(book, sheet)
		if err != nil {
			return nil, unreadable(err)
		}
		switch found := sample(scanner{rest: text, delimiter: '\t'}, folded(expected)); {
		case found.header == nil:
		case best.header == nil || found.matches > best.matches:
			best, fitting = found, []string{sheet}
		case found.matches == best.matches:
			fitting = append(fitting, sheet)
		}
	}
	switch len(fitting) {
	case 0:
		return nil, unreadable("no visible sheet has a header row")
	case 1:
		return assemble(fmt.Sprintf("%s, sheet %.60q", path, fitting[0]), best, true)
	}
	return nil, fmt.Errorf("%s: the sheets %s fit equally well; hide or delete those that are not meant", path, quoteList(fitting))
}

var cellEscapes = strings.NewReplacer(`"`, `""`, "\r", "", "\n", " ")

// sheetText gives a line for each row. A number is as it is stored, not as it is rounded for show.
func sheetText(book *excelize.File, sheet string) (string, error) {
	rows, err := book.Rows(sheet)
	if err != nil {
		return "", err
	}
	defer rows.Close()
	var text strings.Builder
	for rows.Next() {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return "", err
		}
		for column, cell := range cells {
			if column > 0 {
				text.WriteByte('\t')
			}
			text.WriteString(`"` + cellEscapes.Replace(strings.TrimSpace(cell)) + `"`)
			if text.Len() > maxBytes {
				return "", fmt.Errorf("sheet %.60q holds over %d MiB", sheet, maxBytes>>20)
			}
		}
		text.WriteByte('\n')
	}
	return text.String(), rows.Error()
}
