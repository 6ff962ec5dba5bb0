package main

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/manyfront/manyfront/internal/cluster/security"
)

const defaultSecretFile = "cluster.secret"

func secretCommand() *cobra.Command {
	var keep bool
	cmd := &cobra.Command{
		Use:   "secret [FILE]",
		Short: "Write a new cluster secret",
		Long: "Write a new cluster secret to FILE (by default " + defaultSecretFile + "), which only you can read.\n" +
			"An existing file is never replaced. With - for FILE, the secret goes to standard output.\n\n" +
			"Give the coordinator and every node a copy with --secret-file. Their traffic is then\n" +
			"encrypted, and no process without the secret can join, read points or submit outcomes.",
		Example: "  manyfront secret cluster.secret\n" +
			"  manyfront run study.yaml --out runs/a --listen 0.0.0.0:7946 --secret-file cluster.secret\n" +
			"  manyfront node study.yaml --join head:7946 --secret-file cluster.secret",
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			path := defaultSecretFile
			if len(args) > 0 {
				path = args[0]
			}
			if path == "-" {
				_, err := io.WriteString(cmd.OutOrStdout(), security.NewSecret())
				return err
			}
			if _, err := os.Stat(path); keep && err == nil {
				_, err = security.Load(security.Options{SecretFile: path})
				return usageError(err)
			}
			if err := security.WriteSecret(path); err != nil {
				return usageError(err)
			}
			fmt.Fprintf(cmd.ErrOrStderr(), "Wrote %s. Give it to every process with --secret-file, and keep it out of version control.\n", path)
			return nil
		},
	}
	cmd.Flags().BoolVar(&keep, "keep", false, "succeed if FILE already holds a secret, so that a script can repeat the command")
	return cmd
}
