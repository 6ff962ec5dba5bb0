package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/manyfront/manyfront/internal/study/scaffold"
	"github.com/manyfront/manyfront/internal/text/human"
)

func initCommand() *cobra.Command {
	var choices strings.Builder
	var names []string
	for _, language := range scaffold.Languages {
		names = append(names, language.Name)
		fmt.Fprintf(&choices, "\n  %-11s %s", language.Name, language.Summary)
	}
	var name string
	cmd := &cobra.Command{
		Use:   "init [DIR]",
		Short: "Write a working study and model to start from",
		Long: "Write a working study and model into DIR (by default this folder), and print the next commands.\n" +
			"An existing file is never replaced.\n\nLanguages:" + choices.String(),
		Example: "  manyfront init beam\n  manyfront init beam --language files",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			dir := "."
			if len(args) > 0 {
				dir = filepath.Clean(args[0])
			}
			language, err := scaffold.Find(name)
			if err != nil {
				return usageError(fmt.Errorf("--language: %w", err))
			}
			files, err := language.Write(dir)
			if err != nil {
				return usageError(err)
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s.\nThe model needs %s. Next:\n\n  %s\n",
				strings.Join(files, ", "), language.Needs, strings.Join(nextCommands(dir, language), "\n  "))
			return err
		},
	}
	cmd.Flags().StringVarP(&name, "language", "l", scaffold.Languages[0].Name, "the kind of model, from the list above")
	completeWords(cmd, "language", names...)
	return cmd
}

func nextCommands(dir string, language scaffold.Language) []string {
	var commands []string
	if dir != "." {
		commands = append(commands, "cd "+human.ShellWord(dir))
	}
	commands = append(commands, language.Build...)
	return append(commands, "manyfront check study.yaml", "manyfront run study.yaml --out runs/first", "manyfront report runs/first")
}
