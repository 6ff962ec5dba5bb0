package main

import (
	"errors"
	"time"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/evaluator/node"
	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/work"
)

type nodeFlags struct {
	config  node.Config
	grace   time.Duration
	study   studyFlags
	network networkFlags
	http    httpFlags
	log     logFlags
}

func nodeCommand() *cobra.Command {
	var f nodeFlags
	cmd := &cobra.Command{
		Use:   "node [STUDY] --join HOST:PORT",
		Short: "Evaluate points for a coordinator",
		Long: "Serve a study's model, or a built-in problem, to the coordinator of the same study.\n" +
			"A node may start before its coordinator, keeps its work while the coordinator is away,\n" +
			"and stays for the next run.\n\n" +
			"Ctrl-C or SIGTERM drains it: running evaluations finish and are stored first.\n" +
			"A second signal stops it at once.",
		Example: "  manyfront node study.yaml --join 127.0.0.1:7946\n" +
			"  manyfront node study.yaml --join head:7946 --secret-file cluster.secret --slots 8\n" +
			"  manyfront node --problem zdt1 --address-file runs/address --exit-when-done",
		Args: cobra.MaximumNArgs(1),
		RunE: f.serve,
	}
	flags := cmd.Flags()
	flags.IntVar(&f.config.Slots, "slots", defaultSlots(), "evaluate `N` points at once")
	flags.BoolVar(&f.config.ExitWhenDone, "exit-when-done", false, "stop when the run finishes, or with status 2 if it refuses this node")
	flags.DurationVar(&f.config.IdleTimeout, "idle-timeout", 0, "stop after this long with nothing to evaluate (default: never)")
	flags.DurationVar(&f.grace, "grace", 25*time.Second, "how long to wait for running evaluations after SIGTERM")
	flags.IntVar(&f.network.network.GRPCPort, "grpc-port", 0, "serve the coordinator on this TCP `PORT` (default: a free one)")
	f.study.register(cmd)
	f.network.register(flags)
	f.http.register(flags, "/metrics and /healthz")
	f.log.register(cmd)
	return cmd
}

func (f *nodeFlags) serve(cmd *cobra.Command, args []string) error {
	logger, err := f.log.logger(cmd.ErrOrStderr())
	if err != nil {
		return usageError(err)
	}
	config := f.config
	if config.Network, err = f.network.config(); err != nil {
		return usageError(err)
	}
	parsed, err := f.study.load(args)
	if err != nil {
		return err
	}
	warnOfUnusedFlags(cmd, logger)
	warnOfUnusedKeys(parsed, study.OnNode, logger)
	server, err := f.http.listen(logger)
	if err != nil {
		return err
	}
	if server != nil {
		defer server.Close()
		logger.Info("serving /metrics and /healthz", zap.String("url", server.URL()))
		config.Ready = func(_ work.Node, stats func() node.Stats) { server.MeasureNode(config.Slots, stats) }
	}
	parsed.Evaluator.Host.Slots = config.Slots
	parsed.Evaluator.Host.Opened = func(files plugin.ModelFiles) { config.Files = files }
	if config.Model, err = openModel(parsed, logger); err != nil {
		return err
	}
	ctx, drain, stopWatching := watchSignals(cmd.Context(), f.grace, logger)
	defer stopWatching()
	config.Timeout, config.Drain, config.Logger = parsed.Evaluator.Timeout, drain, logger
	config.Collect, config.WorkDir = len(parsed.Evaluator.Collect) > 0, parsed.Evaluator.WorkDir
	err = node.Serve(ctx, config)
	if err := config.Model.Close(); err != nil {
		logger.Warn("the model did not close cleanly", zap.Error(err))
	}
	if _, ok := errors.AsType[node.SetupError](err); ok {
		return usageError(err)
	}
	return err
}
