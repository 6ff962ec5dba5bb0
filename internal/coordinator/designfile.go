package coordinator

import (
	"errors"
	"io"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/coordinator/steering"
	"github.com/manyfront/manyfront/internal/run/designs"
	"github.com/manyfront/manyfront/internal/text/table"
	"github.com/manyfront/manyfront/problems"
)

// A DesignFile is what the user gives to add or tell.
type DesignFile struct {
	path string
	// piped is all of standard input, read before the run is held.
	piped string
}

// OpenDesignFile takes a path, or "-" for stdin.
func OpenDesignFile(path string, stdin io.Reader) (file *DesignFile, err error) {
	file = &DesignFile{path: path}
	if path == "-" {
		file.piped, err = table.Slurp(file.Name(), stdin)
	}
	return file, refusal(err)
}

// Name names the file in messages.
func (f *DesignFile) Name() string {
	if f.path == "-" {
		return "standard input"
	}
	return f.path
}

// Fill makes the file's designs those of a request to the run in dir.
func (f *DesignFile) Fill(request *steering.Request, dir string, logger *zap.Logger) error {
	reader, err := openRun(dir)
	if err != nil {
		return err
	}
	run, err := reader.Run()
	if err = errors.Join(err, reader.Close()); err != nil {
		return err
	}
	request.File = f.Name()
	request.Designs, err = f.read(&run.Spec, nil, logger)
	return err
}

// read takes the rows as evaluations of a run, by id, if one is given.
func (f *DesignFile) read(spec *problems.Spec, run steering.Stored, logger *zap.Logger) (steering.Designs, error) {
	var options designs.Options
	if run != nil {
		options.ByID, options.PointOf = true, func(id uint64) problems.Point {
			e, _ := run.Evaluation(id) // an unknown id is refused with the other faults
			return e.Point
		}
	}
	var read *designs.Table
	var err error
	if f.path == "-" {
		read, err = designs.Parse(f.Name(), f.piped, spec, options)
	} else {
		read, err = designs.Read(f.path, spec, options)
	}
	if err != nil {
		return nil, refusal(err)
	}
	for _, notice := range read.Notices {
		logger.Warn(notice)
	}
	rows := make(steering.Designs, len(read.Rows))
	for i, row := range read.Rows {
		rows[i] = steering.Design{Row: row.Line, ID: row.ID, Status: row.Status, Point: row.Point, Outcome: row.Outcome, Error: row.Error}
	}
	return rows, nil
}
