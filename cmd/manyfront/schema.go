package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/manyfront/manyfront/internal/study"
)

func schemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "schema",
		Short: "Print the JSON Schema of study files, for completion in an editor",
		Long: "Print the JSON Schema of study files, with the options of every algorithm and built-in problem.\n\n" +
			"Save it beside a study, and start the study with this line:\n\n" +
			"  # yaml-language-server: $schema=study.schema.json",
		Example: "  manyfront schema > study.schema.json",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			schema, err := study.Schema()
			if err != nil {
				return err
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s\n", schema)
			return err
		},
	}
}
