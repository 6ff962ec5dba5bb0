package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/study"
)

var clusterFlags = []string{"listen", "join", "address-file"}

// flagNeeds lists the flags that count only beside one of some others. A resume uses
// credentials without any, for the nodes that it remembers.
var flagNeeds = []struct {
	flag, except string
	oneOf        []string
}{
	{flag: "advertise", oneOf: clusterFlags},
	{flag: "secret-file", except: "resume", oneOf: clusterFlags},
	{flag: "tls-ca", except: "resume", oneOf: clusterFlags},
	{flag: "insecure", except: "resume", oneOf: clusterFlags},
	{flag: "http-host", oneOf: []string{"http"}},
	{flag: "http-token-file", oneOf: []string{"http"}},
}

// warnOfUnusedFlags does not refuse them, since the environment may set them for every command.
func warnOfUnusedFlags(cmd *cobra.Command, logger *zap.Logger) {
	for _, need := range flagNeeds {
		if cmd.Flags().Changed(need.flag) && cmd.Name() != need.except && !slices.ContainsFunc(need.oneOf, cmd.Flags().Changed) {
			logger.Warn("--" + need.flag + " has no effect without --" + strings.Join(need.oneOf, " or --"))
		}
	}
}

// warnOfUnusedKeys does not refuse them, since a job may give every process the same --set.
func warnOfUnusedKeys(parsed *study.Study, use study.Use, logger *zap.Logger) {
	for _, notice := range parsed.Unused(use) {
		logger.Warn(notice)
	}
}
