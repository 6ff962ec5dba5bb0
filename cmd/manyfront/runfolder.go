package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/manyfront/manyfront/internal/run/store"
)

// withRun lends a reader of the run in dir. A folder without a run is bad usage.
func withRun(dir string, use func(*store.Reader) error) error {
	reader, err := store.Open(dir)
	if errors.Is(err, store.ErrNoRun) {
		return usageError(err)
	}
	if err != nil {
		return err
	}
	err = use(reader)
	return errors.Join(err, reader.Close())
}

func completeRunFolder(_ *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	return nil, cobra.ShellCompDirectiveFilterDirs
}

func completeRunAndFile(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) == 1 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	return completeRunFolder(cmd, args, typed)
}
