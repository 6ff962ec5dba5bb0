package main

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/manyfront/manyfront/internal/text/human"
)

var update = flag.Bool("update", false, "rewrite "+referencePage)

const (
	referencePage   = "../../docs/reference/commands.md"
	referenceHeader = "# Commands\n\n<!-- Written by `make generate` from the help texts in cmd/manyfront. Edit those, not this file. -->\n\n"
	exitStatuses    = `| Exit status | Meaning |
|---|---|
| 0 | Success |
| %d | The run or the command failed |
| %d | Bad usage, or a bad study |
| %d | Interrupted |

`
)

func TestCommandReferenceIsCurrent(t *testing.T) {
	want := commandReference()
	if *update {
		if err := os.WriteFile(referencePage, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	got, err := os.ReadFile(referencePage)
	if err != nil {
		t.Fatal(err)
	}
	if strings.ReplaceAll(string(got), "\r\n", "\n") != want {
		t.Errorf("%s is stale; run `make generate-docs`", referencePage)
	}
}

func TestCommandReferenceIsTheSameOnEveryMachine(t *testing.T) {
	here := commandReference()
	t.Setenv("SLURM_CPUS_PER_TASK", "4321")
	if commandReference() != here {
		t.Error("the page depends on the number of CPUs")
	}
}

func commandReference() string {
	root := rootCommand()
	var page strings.Builder
	page.WriteString(referenceHeader + helpAsMarkdown(root.Long) + "| Command | Does |\n|---|---|\n")
	for _, cmd := range root.Commands() {
		fmt.Fprintf(&page, "| [`%[1]s`](#%[1]s) | %s |\n", cmd.Name(), human.EscapeMarkdown(cmd.Short))
	}
	fmt.Fprintf(&page, "\n"+exitStatuses, exitFailed, exitUsage, exitInterrupted)
	for _, cmd := range root.Commands() {
		describeCommand(&page, cmd)
	}
	return strings.TrimSpace(page.String()) + "\n"
}

func describeCommand(page *strings.Builder, cmd *cobra.Command) {
	usage := cmd.UseLine()
	if cmd.HasSubCommands() {
		var names []string
		for _, sub := range cmd.Commands() {
			names = append(names, sub.Name())
		}
		usage += " " + strings.Join(names, "|")
	}
	description := cmd.Long
	if description == "" {
		description = cmd.Short + "."
	}
	fmt.Fprintf(page, "## %s\n\n```text\n%s\n```\n\n%s", cmd.Name(), usage, helpAsMarkdown(description))
	if cmd.HasExample() {
		fmt.Fprintf(page, "```sh%s\n```\n\n", strings.ReplaceAll("\n"+cmd.Example, "\n  ", "\n"))
	}
	if cmd.HasAvailableLocalFlags() {
		page.WriteString("| Flag | Meaning | Default |\n|---|---|---|\n")
		cmd.LocalFlags().VisitAll(func(option *pflag.Flag) {
			if !option.Hidden {
				page.WriteString(flagRow(option))
			}
		})
		page.WriteString("\n")
	}
}

func flagRow(option *pflag.Flag) string {
	name := "--" + option.Name
	if option.Shorthand != "" {
		name = "-" + option.Shorthand + ", " + name
	}
	argument, meaning := pflag.UnquoteUsage(option)
	if option.NoOptDefVal == "" {
		name += " " + strings.ReplaceAll(argument, "|", `\|`)
	}
	return fmt.Sprintf("| `%s` | %s | %s |\n", name, human.EscapeMarkdown(meaning), flagDefault(option))
}

func flagDefault(option *pflag.Flag) string {
	if option.Name == "slots" {
		return "one for each CPU"
	}
	switch option.DefValue {
	case "", "0", "0s", "false", "[]":
		return ""
	}
	return "`" + strings.Trim(option.DefValue, "[]") + "`"
}

// helpAsMarkdown keeps the columns of the paragraphs that have indented lines.
func helpAsMarkdown(help string) string {
	var text strings.Builder
	for paragraph := range strings.SplitSeq(strings.Trim(help, "\n"), "\n\n") {
		if strings.Contains("\n"+paragraph, "\n  ") {
			text.WriteString("```text\n" + paragraph + "\n```\n")
		} else {
			for line := range strings.SplitSeq(paragraph, "\n") {
				text.WriteString(human.EscapeMarkdown(line) + "\n")
			}
		}
		text.WriteString("\n")
	}
	return text.String()
}
