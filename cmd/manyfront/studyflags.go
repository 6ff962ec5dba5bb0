package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/study/catalog"
)

// studyFlags gathers the flags that override keys of a study.
type studyFlags struct {
	shortcuts []shortcut
	set       []string
}

// A shortcut is a flag that stands for one key.
type shortcut struct {
	key   string
	value *string
}

// register adds --problem and --set, which every command that takes a study has.
func (f *studyFlags) register(cmd *cobra.Command) {
	f.shortcut(cmd, "problem", "problem.builtin", "use the built-in problem `NAME` (see 'manyfront list')")
	completeNames(cmd, "problem", catalog.Problems())
	f.registerSet(cmd)
}

func (f *studyFlags) registerSet(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.set, "set", nil, "override a key of the study, as `a.b=value`; may be repeated")
}

// registerSearch adds the shortcuts that run and resume share.
func (f *studyFlags) registerSearch(cmd *cobra.Command) {
	f.shortcut(cmd, "algorithm", "algorithm.name", "search with the algorithm `NAME` (see 'manyfront list')")
	completeNames(cmd, "algorithm", catalog.Algorithms())
	f.shortcut(cmd, "evaluations", "stop.evaluations", "stop after `N` evaluations in total")
	f.shortcut(cmd, "window", "window", "keep at most `W` points out and tell them in order, so that a seed repeats")
}

func (f *studyFlags) shortcut(cmd *cobra.Command, name, key, usage string) {
	f.shortcuts = append(f.shortcuts, shortcut{key, cmd.Flags().String(name, "", usage)})
}

func (f *studyFlags) overrides() []string {
	var overrides []string
	for _, flag := range f.shortcuts {
		if *flag.value != "" {
			overrides = append(overrides, flag.key+"="+*flag.value)
		}
	}
	return append(overrides, f.set...)
}

// load reads the study named by the command's optional argument.
func (f *studyFlags) load(args []string) (*study.Study, error) {
	path, overrides := "", f.overrides()
	if len(args) > 0 {
		path = args[0]
	} else if len(overrides) == 0 {
		return nil, usageError(errors.New("there is nothing to work on; name a study file, or a built-in problem with --problem"))
	}
	source, err := study.Read(path, overrides)
	if err != nil {
		return nil, usageError(err)
	}
	parsed, err := study.Parse(source)
	return parsed, usageError(err)
}

func completeNames[T any](cmd *cobra.Command, flag string, entries []catalog.Entry[T]) {
	var names []string
	for _, entry := range entries {
		names = append(names, cobra.CompletionWithDesc(entry.Name, entry.Summary))
	}
	completeWords(cmd, flag, names...)
}
