package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/manyfront/manyfront/internal/run/report"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/text/human"
)

func reportCommand() *cobra.Command {
	var file string
	cmd := &cobra.Command{
		Use:   "report DIR",
		Short: "Write a web page of the alternatives that a run has found",
		Long: "Write DIR/report.html, one page that works offline, and print its path. It works during a run.\n" +
			"'run' and 'resume' write the same page when they end.",
		Example: "  manyfront report runs/first\n" +
			"  manyfront report runs/first --file for-the-client.html",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeRunFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			// The page replaces the file, which must not be the run or its study by a slip.
			if extension := strings.ToLower(filepath.Ext(file)); file != "" && extension != ".html" && extension != ".htm" {
				return usageError(fmt.Errorf("--file is %q; give a name that ends in .html", file))
			}
			return withRun(args[0], func(reader *store.Reader) error {
				page, err := report.Read(reader)
				if err != nil {
					return err
				}
				path := cmp.Or(file, report.Path(args[0]))
				if err := page.Save(path); err != nil {
					return fmt.Errorf("cannot write the report %s: %w", path, err)
				}
				_, err = fmt.Fprintln(cmd.OutOrStdout(), human.Line(path))
				return err
			})
		},
	}
	cmd.Flags().StringVar(&file, "file", "", "write the page to `FILE` instead, as for a read-only run")
	_ = cmd.MarkFlagFilename("file", "html")
	return cmd
}
