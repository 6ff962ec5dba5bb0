package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/manyfront/manyfront/internal/coordinator"
	"github.com/manyfront/manyfront/internal/run/export"
)

func askCommand() *cobra.Command {
	var count int
	var pending, asJSON bool
	options := export.Options{Format: export.CSV}
	var log logFlags
	cmd := &cobra.Command{
		Use:   "ask DIR",
		Short: "Print the next designs of a manual run, for you to evaluate",
		Long: "Print the next designs of a run with evaluator: {protocol: manual}, each with its id and empty outcomes.\n" +
			"They stay pending until 'manyfront tell' takes their outcomes, so a second ask gives other designs.",
		Example: "  manyfront ask runs/lab --count 8 > batch.csv\n" +
			"  manyfront ask runs/lab --pending --format json",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeRunFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			logger, err := log.logger(cmd.ErrOrStderr())
			if err != nil {
				return usageError(err)
			}
			if asJSON {
				options.Format = export.JSON
			}
			options.Terminal = writesToTerminal(cmd)
			var asked *coordinator.Asked
			if pending {
				asked, err = coordinator.ListPending(args[0])
			} else {
				asked, err = coordinator.Ask(cmd.Context(), args[0], count, logger)
			}
			if err != nil {
				return err
			}
			return export.WriteForm(cmd.OutOrStdout(), &asked.Spec, asked.Designs, options)
		},
	}
	cmd.Flags().IntVar(&count, "count", 1, "hand out `N` designs")
	cmd.Flags().BoolVar(&pending, "pending", false, "hand out none, and list again those that await their outcomes")
	addWordFlag(cmd, "format", "file format", &options.Format, export.CSV, export.JSON)
	cmd.Flags().BoolVar(&asJSON, "json", false, "the same as --format json")
	cmd.MarkFlagsMutuallyExclusive("count", "pending")
	cmd.MarkFlagsMutuallyExclusive("format", "json")
	log.register(cmd)
	return cmd
}

func tellCommand() *cobra.Command {
	var asJSON bool
	var log logFlags
	cmd := &cobra.Command{
		Use:   "tell DIR FILE",
		Short: "Give a manual run the outcomes of its designs",
		Long: "Take the outcomes in FILE by their column id, in any order and any part. FILE is CSV, .xlsx or JSON, or - for standard input.\n" +
			"Mark a failure by failed in a column status, or by its cause in a column error. A row left empty stays pending.\n" +
			"Outcomes that are known already change nothing. If any row is refused, none is taken.",
		Example:           "  manyfront tell runs/lab batch.csv",
		Args:              cobra.ExactArgs(2),
		ValidArgsFunction: completeRunAndFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			logger, err := log.logger(cmd.ErrOrStderr())
			if err != nil {
				return usageError(err)
			}
			file, err := coordinator.OpenDesignFile(args[1], cmd.InOrStdin())
			if err != nil {
				return err
			}
			told, err := coordinator.Tell(cmd.Context(), args[0], file, logger)
			if err != nil {
				return err
			}
			if asJSON {
				return printJSON(cmd.OutOrStdout(), told)
			}
			_, err = io.WriteString(cmd.OutOrStdout(), told.Text())
			return err
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the result as one JSON object")
	log.register(cmd)
	return cmd
}
