// Package export writes what a run has found as CSV or JSON.
package export

import (
	"bufio"
	"io"
	"iter"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/store"
)

// What names a set of things to export.
type What string

// The sets.
const (
	Front       What = "front"
	Archive     What = "archive"
	Evaluations What = "evaluations"
	Regions     What = "regions"
)

// Format names a file format.
type Format string

// The formats.
const (
	CSV  Format = "csv"
	JSON Format = "json"
)

// Options say what to write, and how. The zero value is the front as CSV.
type Options struct {
	What   What
	Format Format
	// Pick cuts the front down to the design of each alternative that Preference prefers.
	Pick       bool
	Preference result.Preference
	// Terminal replaces the control characters in choices, which then may not load back.
	Terminal bool
}

// Write writes from the run that r reads, whose answer is given.
func Write(w io.Writer, r *store.Reader, answer *result.Answer, options Options) error {
	out := spelling{format: options.Format, terminal: options.Terminal}
	run, err := r.Run()
	if err != nil {
		return err
	}
	fields := designFields(answer, out)
	if len(run.Versions) > 0 {
		fields = withVersion(fields, out)
	}
	switch options.What {
	case Regions:
		return writeTable(w, options.Format, regionFields(&answer.Spec, out), infallible(answer.Regions()))
	case Archive:
		return writeTable(w, options.Format, fields, infallible(answer.Archive()))
	case Evaluations:
		return writeTable(w, options.Format, fields, ended(r, answer))
	default:
		return writeTable(w, options.Format, fields, front(answer, options))
	}
}

func infallible[T any](rows []T) iter.Seq2[*T, error] {
	return func(yield func(*T, error) bool) {
		for i := range rows {
			if !yield(&rows[i], nil) {
				return
			}
		}
	}
}

func front(answer *result.Answer, options Options) iter.Seq2[*result.Design, error] {
	return func(yield func(*result.Design, error) bool) {
		for _, f := range answer.Fronts {
			designs := f.Designs
			if options.Pick {
				designs = []*result.Design{f.Pick(options.Preference)}
			}
			for _, design := range designs {
				if !yield(design, nil) {
					return
				}
			}
		}
	}
}

func ended(r *store.Reader, answer *result.Answer) iter.Seq2[*result.Design, error] {
	return func(yield func(*result.Design, error) bool) {
		var design result.Design
		for e, err := range r.Evaluations(1) {
			if design = answer.Place(e); e.Status != record.Pending && !yield(&design, err) {
				return
			}
		}
	}
}

func writeTable[T any](w io.Writer, format Format, fields []field[T], rows iter.Seq2[*T, error]) error {
	write := writeCSV[T]
	if format == JSON {
		write = writeJSON[T]
	}
	buffer := bufio.NewWriterSize(w, 1<<16)
	if err := write(buffer, fields, rows); err != nil {
		return err
	}
	return buffer.Flush()
}
