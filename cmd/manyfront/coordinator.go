package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/manyfront/manyfront/internal/coordinator"
	"github.com/manyfront/manyfront/internal/coordinator/engine"
	"github.com/manyfront/manyfront/internal/coordinator/progress"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/report"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/text/human"
)

// coordinatorFlags are the flags that run and resume share.
type coordinatorFlags struct {
	slots    int
	grace    time.Duration
	attached bool
	network  networkFlags
	http     httpFlags
	log      logFlags
}

func (f *coordinatorFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.IntVar(&f.slots, "slots", defaultSlots(), "evaluate `N` points at once on this machine; 0 uses remote nodes only")
	flags.DurationVar(&f.grace, "grace", 25*time.Second, "how long to wait for running evaluations after SIGTERM")
	flags.BoolVar(&f.attached, "attached", false, "for a program that runs this one: log every step of progress, and stop at once when standard input closes")
	f.network.register(flags)
	f.http.registerWithPage(flags)
	f.log.register(cmd)
}

func (f *coordinatorFlags) host(cmd *cobra.Command, dir string) coordinator.Host {
	return coordinator.Host{Dir: dir, Slots: f.slots, SlotsByDefault: !cmd.Flags().Changed("slots"), Network: f.network.network}
}

// check is all that a dry run asks of the flags. Those of a cluster may be added later.
func (f *coordinatorFlags) check(cmd *cobra.Command, parsed *study.Study, dir string) error {
	if !parsed.OnNodesAlone {
		return nil
	}
	host := f.host(cmd, dir)
	return host.Check(parsed)
}

// coordinate gives the coordinator that begin makes a terminal, signals and an
// HTTP server, and runs it.
func (f *coordinatorFlags) coordinate(cmd *cobra.Command, dir string, begin func(coordinator.Host) (*coordinator.Coordinator, error)) (err error) {
	defer spareTheCollector()()
	host := f.host(cmd, dir)
	display := progress.New(os.Stderr, f.log.format != "json")
	if f.attached {
		display.LogEveryStep()
		cmd.SetContext(untilEnd(cmd.Context(), cmd.InOrStdin()))
	}
	if host.Logger, err = f.log.logger(display); err != nil {
		return usageError(err)
	}
	warnOfUnusedFlags(cmd, host.Logger)
	if host.Network, err = f.network.config(); err != nil {
		return usageError(err)
	}
	server, err := f.http.listen(host.Logger)
	if err != nil {
		return err
	}
	if server != nil {
		defer server.Close()
	}
	c, err := begin(host)
	if err != nil {
		return err
	}
	defer c.Close()

	observe := display.Observer(host.Logger)
	if server != nil {
		observe = showLive(server, dir, observe, host.Logger)
	}
	ctx, drain, stopWatching := watchSignals(cmd.Context(), f.grace, host.Logger)
	final, err := c.Run(ctx, coordinator.Control{Drain: drain, Observe: observe, Stopped: func() {
		stopWatching()
		display.Clear()
	}})
	if f.attached {
		observe(engine.State{Progress: final, Budget: c.Study().Stop.Evaluations, Time: c.Study().Stop.Time})
	}
	page, err := conclude(cmd, c, dir, final.Reason, err)
	if server != nil && page != nil {
		server.Conclude(cmd.Context(), page)
	}
	return err
}

// untilEnd returns a context that ends with the input, as when the program that holds it dies.
func untilEnd(parent context.Context, input io.Reader) context.Context {
	ctx, cancel := context.WithCancel(parent)
	go func() {
		defer cancel()
		_, _ = io.Copy(io.Discard, input) // an error ends it too
	}()
	return ctx
}

// conclude says how a run ended and what to do next. The report may be nil.
func conclude(cmd *cobra.Command, c *coordinator.Coordinator, dir string, reason record.Reason, failure error) (page *report.Report, err error) {
	resume := "carry on with: manyfront resume " + human.ShellWord(dir)
	switch {
	case errors.Is(failure, store.ErrDamaged):
		return nil, failure
	case failure != nil:
		if reason == record.ReasonModel {
			page = c.ReportFailures(cmd.OutOrStdout())
		}
		return page, fmt.Errorf("%w\nOnce that is mended, %s", failure, resume)
	}
	if page, err = c.Summarize(cmd.Context(), cmd.OutOrStdout()); err == nil && reason == record.ReasonInterrupted {
		err = exitError{errors.New("interrupted; " + resume), exitInterrupted}
	}
	return page, err
}
