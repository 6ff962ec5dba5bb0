package main

import (
	"encoding/json"
	"io"

	"github.com/spf13/cobra"

	"github.com/manyfront/manyfront/internal/run/status"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/run/summary"
	"github.com/manyfront/manyfront/internal/text/human"
)

func statusCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "status DIR",
		Short: "Show a run's progress, nodes, failures and reason for stopping",
		Long:  "Show a run's progress, nodes, failures and reason for stopping. It works during a run.",
		Example: "  manyfront status runs/first\n" +
			"  manyfront status runs/first --json",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeRunFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			return withRun(args[0], func(reader *store.Reader) error {
				return writeStatus(cmd.OutOrStdout(), reader, asJSON)
			})
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	return cmd
}

func writeStatus(w io.Writer, reader *store.Reader, asJSON bool) error {
	state, err := status.Read(reader)
	if err != nil {
		return err
	}
	if !asJSON {
		return summary.WriteStatus(w, state)
	}
	text, err := json.MarshalIndent(state, "", "  ")
	if err != nil {
		return err
	}
	// encoding/json leaves some control characters in strings unescaped.
	_, err = io.WriteString(w, human.Text(string(text))+"\n")
	return err
}
