package main

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/spf13/pflag"
	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/coordinator/engine"
	"github.com/manyfront/manyfront/internal/run/dashboard"
	"github.com/manyfront/manyfront/internal/text/textfile"
)

const mostTokenFileBytes = 4096

// A token has to fit a bearer header.
var tokenPattern = regexp.MustCompile(`^[A-Za-z0-9._~+/=-]{16,}$`)

// httpFlags are the flags with which run, resume and node serve HTTP.
type httpFlags struct {
	config    dashboard.Config
	tokenFile string
}

func (f *httpFlags) register(flags *pflag.FlagSet, what string) {
	flags.StringVar(&f.config.Address, "http", "", "serve "+what+" at `HOST:PORT`; port 0 takes a free one")
	flags.StringSliceVar(&f.config.Hosts, "http-host", nil, "also answer HTTP requests for the host `NAME`; may be repeated")
}

func (f *httpFlags) registerWithPage(flags *pflag.FlagSet) {
	f.register(flags, "a live report, /metrics and /healthz")
	flags.StringVar(&f.tokenFile, "http-token-file", "", "the live report asks for the token in `FILE` (default: off loopback, one is drawn and logged)")
}

// listen returns nil if no server was asked for.
func (f *httpFlags) listen(logger *zap.Logger) (*dashboard.Server, error) {
	config := f.config
	if config.Address == "" {
		return nil, nil
	}
	config.Logger = logger
	if f.tokenFile != "" {
		text, err := textfile.Read(f.tokenFile, mostTokenFileBytes)
		if err != nil {
			return nil, usageError(fmt.Errorf("--http-token-file: %w", err))
		}
		if config.Token = strings.TrimSpace(text); !tokenPattern.MatchString(config.Token) {
			return nil, usageError(fmt.Errorf("--http-token-file: %s is not a token, which is one line of at least 16 "+
				"letters, digits or ._~+/=-; make one with 'manyfront secret FILE'", f.tokenFile))
		}
	}
	server, err := dashboard.Listen(config)
	if err != nil {
		return nil, usageError(fmt.Errorf("--http: %w", err))
	}
	return server, nil
}

// showLive adds a run to the server, and returns observe with its metrics added.
func showLive(server *dashboard.Server, dir string, observe func(engine.State), logger *zap.Logger) func(engine.State) {
	server.ShowRun(dir)
	measure := server.MeasureRun()
	logger.Info("serving the live report, /metrics and /healthz", zap.String("url", server.URL()))
	return func(state engine.State) {
		observe(state)
		measure(state)
	}
}
