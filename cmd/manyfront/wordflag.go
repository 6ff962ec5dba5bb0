package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// A wordFlag takes one of a few words.
type wordFlag[T ~string] struct {
	target *T
	words  []string
}

func addWordFlag[T ~string](cmd *cobra.Command, name, usage string, target *T, values ...T) {
	flag := wordFlag[T]{target: target}
	for _, value := range values {
		flag.words = append(flag.words, string(value))
	}
	cmd.Flags().Var(flag, name, usage+": "+strings.Join(flag.words, ", "))
	completeWords(cmd, name, flag.words...)
}

func (f wordFlag[T]) String() string { return string(*f.target) }

func (f wordFlag[T]) Type() string { return "word" }

func (f wordFlag[T]) Set(text string) error {
	word := strings.ToLower(text)
	if !slices.Contains(f.words, word) {
		return fmt.Errorf("use one of %s", strings.Join(f.words, ", "))
	}
	*f.target = T(word)
	return nil
}

func completeWords(cmd *cobra.Command, flag string, words ...string) {
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}
