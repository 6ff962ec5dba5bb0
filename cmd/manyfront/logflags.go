package main

import (
	"io"

	"github.com/spf13/pflag"
	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/logging"
)

// logFlags say how a long-running command logs.
type logFlags struct{ format, level string }

func (f *logFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.format, "log-format", "text", "write logs as `text|json`")
	flags.StringVar(&f.level, "log-level", "info", "log from `LEVEL` up: debug, info, warn or error")
}

func (f *logFlags) logger(w io.Writer) (*zap.Logger, error) { return logging.New(w, f.format, f.level) }
