package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"go.uber.org/zap"
)

// watchSignals closes drain at the first Ctrl-C or SIGTERM, and ends the context
// at the second, or when the grace after a SIGTERM is over. A hang-up drains too,
// but is never the second signal: one closed terminal sends several.
func watchSignals(parent context.Context, grace time.Duration, logger *zap.Logger) (ctx context.Context, drain <-chan struct{}, stop func()) {
	ctx, cancel := context.WithCancel(parent)
	draining := make(chan struct{})
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	hangups := outliveReaders()
	go func() {
		defer cancel()
		var deadline <-chan time.Time
		select {
		case first := <-signals:
			if first == syscall.SIGTERM {
				deadline = time.After(grace)
				logger.Info("terminated: waiting for the running evaluations", zap.Duration("grace", grace))
			} else {
				logger.Info("interrupted: waiting for the running evaluations; press Ctrl-C again to stop at once")
			}
		case <-hangups:
			logger.Info("the terminal has closed: waiting for the running evaluations")
		case <-ctx.Done():
			return
		}
		close(draining)
		select {
		case <-signals:
			logger.Info("stopping at once")
		case <-deadline:
			logger.Info("the grace period is over: stopping at once")
		case <-ctx.Done():
		}
	}()
	return ctx, draining, func() {
		signal.Stop(signals)
		cancel()
	}
}

// outliveReaders keeps the process alive from now on when its terminal closes, or
// the reader of its output does, as tee does at Ctrl-C. The signals are caught
// rather than ignored, which models would inherit.
func outliveReaders() (hangups <-chan os.Signal) {
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	caught := make(chan os.Signal, 1)
	if !signal.Ignored(syscall.SIGHUP) { // under nohup the run goes on
		signal.Notify(caught, syscall.SIGHUP)
	}
	return caught
}
