package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// exclusiveGroups is the annotation in which cobra lists the flags that exclude each other.
const exclusiveGroups = "cobra_annotation_mutually_exclusive"

// flagsFromEnvironment fills the flags that the command line has neither set nor excluded.
func flagsFromEnvironment(flags *pflag.FlagSet) error {
	var decided []string
	flags.Visit(func(flag *pflag.Flag) {
		decided = append(decided, flag.Name)
		for _, group := range flag.Annotations[exclusiveGroups] {
			decided = append(decided, strings.Fields(group)...)
		}
	})
	var failure error
	flags.VisitAll(func(flag *pflag.Flag) {
		variable := "MANYFRONT_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
		value := os.Getenv(variable)
		if value == "" || slices.Contains(decided, flag.Name) || flag.Annotations[cobra.FlagSetByCobraAnnotation] != nil {
			return
		}
		if err := flags.Set(flag.Name, value); err != nil {
			failure = fmt.Errorf("%s: %w", variable, err)
		}
	})
	return failure
}
