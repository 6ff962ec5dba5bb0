// Package appendix holds what a built-in problem has to say about a run's
// result, such as a validation or a picture. It is plain data, saved in the run
// folder, so that a report needs neither the problem nor its files.
package appendix

import (
	"context"

	"github.com/manyfront/manyfront/problems"
)

// An Author is a problem that comments on the result of a run.
type Author interface {
	// Appendix is given the designs of every front, and at least one.
	Appendix(ctx context.Context, designs []Design) (*Appendix, error)
}

// A Warner is a problem that has remarks on the data it read.
type Warner interface {
	// Warnings returns one line for each remark.
	Warnings() []string
}

// A Describer is a problem that can say what it has read, before any evaluation.
type Describer interface {
	DescribeData() Section
}

// A Design is a point on one of a run's fronts.
type Design struct {
	ID         uint64
	Point      problems.Point
	Objectives []float64
}

// An Appendix is a list of sections. All its text is plain, and may hold users' words.
type Appendix struct {
	Sections []Section `json:"sections"`
}

// A Section shows its title, paragraphs, tables and figures in that order.
type Section struct {
	Title      string   `json:"title"`
	Paragraphs []string `json:"paragraphs,omitempty"`
	Tables     []Table  `json:"tables,omitempty"`
	Figures    []Figure `json:"figures,omitempty"`
}

// A Table has a header and rows of the same length.
type Table struct {
	Caption string     `json:"caption,omitempty"`
	Header  []string   `json:"header"`
	Rows    [][]string `json:"rows"`
}

// A Figure is a picture. It is also saved by itself in the run folder, as File.
type Figure struct {
	File    string `json:"file"`
	Caption string `json:"caption"`
	PNG     []byte `json:"png"`
}
