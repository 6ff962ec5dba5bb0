package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/manyfront/manyfront/internal/version"
)

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "manyfront",
		Short: "Optimise a slow model for several objectives, and see the design alternatives",
		Long: "manyfront optimises a slow model for several objectives, on a laptop or a cluster.\n" +
			"It returns the best trade-offs, and the local fronts of other kinds of design.\n\n" +
			"Every flag can also be set in the environment: --secret-file is MANYFRONT_SECRET_FILE.",
		Example:       "  manyfront run --problem zdt1 --evaluations 2000 --out runs/first",
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
		initCommand(),
		runCommand(),
		resumeCommand(),
		retryCommand(),
		discardCommand(),
		addCommand(),
		setCommand(),
		stopCommand(),
		askCommand(),
		tellCommand(),
		nodeCommand(),
		checkCommand(),
		evalCommand(),
		listCommand(),
		benchCommand(),
		schemaCommand(),
		statusCommand(),
		exportCommand(),
		cohortCommand(),
		reportCommand(),
		predictCommand(),
		secretCommand(),
		versionCommand(),
	)
	adoptDefaultCommands(root)
	return root
}

// adoptDefaultCommands gives cobra's own commands an example, and makes an unknown
// topic or shell bad usage.
func adoptDefaultCommands(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Example = "  manyfront help run"
			cmd.Args = func(_ *cobra.Command, args []string) error {
				_, _, err := root.Find(args)
				return err
			}
		case "completion":
			cmd.Example = "  source <(manyfront completion bash)"
			cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
			for _, shell := range cmd.Commands() {
				shell.Example = fmt.Sprintf("  manyfront completion %s > FILE", shell.Name())
			}
		}
	}
}

// execute returns the command that args name, and how it ended.
func execute(args []string) (*cobra.Command, error) {
	root := rootCommand()
	root.SetArgs(args)
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		if err := flagsFromEnvironment(cmd.Flags()); err != nil {
			return err
		}
		if err := cmd.ValidateRequiredFlags(); err != nil {
			return err
		}
		err := cmd.ValidateFlagGroups()
		started = err == nil
		return err
	}
	cmd, err := root.ExecuteC()
	if err != nil && !started {
		err = usageError(fmt.Errorf("%w\nSee '%s --help'", err, cmd.CommandPath()))
	}
	return cmd, err
}
