package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/manyfront/manyfront/internal/study/catalog"
	"github.com/manyfront/manyfront/internal/study/listing"
)

func listCommand() *cobra.Command {
	return &cobra.Command{
		Use:       "list [NAME]",
		Short:     "List the algorithms and built-in problems, or describe one",
		Example:   "  manyfront list\n  manyfront list nsga2\n  manyfront list zdt1",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: slices.Concat(catalog.Names(catalog.Algorithms()), catalog.Names(catalog.Problems())),
		RunE: func(cmd *cobra.Command, args []string) error {
			text := listing.All()
			if len(args) > 0 {
				var err error
				if text, err = listing.One(args[0]); err != nil {
					return usageError(err)
				}
			}
			_, err := cmd.OutOrStdout().Write([]byte(text))
			return err
		},
	}
}
