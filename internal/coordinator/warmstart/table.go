package warmstart

import (
	"fmt"

	"github.com/manyfront/manyfront/internal/run/designs"
)

func (g *gatherer) readTable() error {
	read, err := designs.Read(g.Path, &g.Spec, designs.Options{})
	if err != nil {
		return err
	}
	g.notices = append(g.notices, read.Notices...)
	for _, row := range read.Rows {
		g.add(row.Evaluation, func() string { return fmt.Sprintf("row %d", row.Line) })
	}
	return nil
}
