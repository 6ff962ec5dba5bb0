package coordinator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"syscall"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/run/appendix"
	"github.com/manyfront/manyfront/internal/run/report"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/run/summary"
	"github.com/manyfront/manyfront/internal/text/human"
)

// Summarize prints what a stopped run has found, and saves its report. It may
// return both the report and an error.
func (c *Coordinator) Summarize(ctx context.Context, out io.Writer) (*report.Report, error) {
	if c.run.Manual {
		return nil, c.writeStatus(out)
	}
	return c.publish(out, func(answer *result.Answer, reader *store.Reader) error {
		printErr := summary.Write(out, answer, reader)
		err := cmp.Or(c.writeAppendix(ctx, out, answer), printErr)
		if errors.Is(err, syscall.EPIPE) {
			return nil // the reader has left, and the run is none the worse
		}
		return err
	})
}

// ReportFailures saves the report of a run that a broken model has stopped. It is
// nil if the run cannot be read, which matters less than the model's error.
func (c *Coordinator) ReportFailures(out io.Writer) *report.Report {
	page, _ := c.publish(out, func(*result.Answer, *store.Reader) error { return nil })
	return page
}

// publish prints a preface, then saves the report. The run is safe without that,
// so a failure is only a warning.
func (c *Coordinator) publish(out io.Writer, preface func(*result.Answer, *store.Reader) error) (*report.Report, error) {
	reader, err := store.Open(c.host.Dir)
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	page, err := report.Read(reader)
	if err != nil {
		return nil, err
	}
	err = preface(page.Answer, reader)
	path := report.Path(c.host.Dir)
	if err := page.Save(path); err != nil {
		c.host.Logger.Warn("the report could not be written; try again with 'manyfront report'", zap.Error(err))
	} else {
		fmt.Fprintln(out, "Report:", human.Line(path))
	}
	return page, err
}

// removeAppendix drops the comments on a result that is about to change.
func (c *Coordinator) removeAppendix() {
	if err := appendix.Remove(c.host.Dir); err != nil {
		c.host.Logger.Warn("the appendix of the earlier result is still there", zap.Error(err))
	}
}

// writeAppendix saves and prints the problem's comments on the fronts, if it makes any.
func (c *Coordinator) writeAppendix(ctx context.Context, out io.Writer, answer *result.Answer) error {
	if c.author == nil || len(answer.Fronts) == 0 {
		return nil
	}
	var designs []appendix.Design
	for _, front := range answer.Fronts {
		for _, design := range front.Designs {
			designs = append(designs, appendix.Design{ID: design.ID, Point: design.Point, Objectives: design.Outcome.Objectives})
		}
	}
	written, err := c.author.Appendix(ctx, designs)
	if err == nil {
		err = written.Save(c.host.Dir)
	}
	if err != nil {
		return fmt.Errorf("the evaluations are stored, but the appendix could not be made: %w", err)
	}
	return written.WriteText(out, c.host.Dir)
}
