package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/logging"
)

// logFlags say how a long-running command logs.
type logFlags struct{ format, level string }

func (f *logFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.format, "log-format", "text", "write logs as `text|json`")
	flags.StringVar(&f.level, "log-level", "info", "log from `LEVEL` up: debug, info, warn or error")
	completeWords(cmd, "log-format", "text", "json")
	completeWords(cmd, "log-level", "debug", "info", "warn", "error")
}

func (f *logFlags) logger(w io.Writer) (*zap.Logger, error) { return logging.New(w, f.format, f.level) }

// printError writes the error that ended cmd, as one more log record where those are JSON.
func printError(cmd *cobra.Command, failure error) {
	if format, _ := cmd.Flags().GetString("log-format"); format == "json" {
		if logger, err := logging.New(cmd.ErrOrStderr(), format, "error"); err == nil {
			logger.Error(failure.Error(), zap.Int("exit_status", exitStatus(failure)))
			return
		}
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "manyfront:", failure)
}
