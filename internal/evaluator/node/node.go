// Package node serves a model to coordinators.
package node

import (
	"context"
	"errors"
	"fmt"
	"time"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/cluster/membership"
	"github.com/manyfront/manyfront/internal/cluster/wire"
	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/logging"
	"github.com/manyfront/manyfront/internal/work"
)

const (
	pollInterval = 200 * time.Millisecond
	// addressInterval is how often a node checks that its address is still its machine's.
	addressInterval = 2 * time.Second
	// farewell is how long a stopping node waits for its last words to be heard.
	farewell = time.Second
	// headStart is how long a coordinator that is started with its nodes has to
	// remove the address file of an earlier run.
	headStart = 5 * time.Second
)

// Config describes a node.
type Config struct {
	Network membership.Network
	// Model stays open when the node stops.
	Model work.Model
	// Files, if set, tells of edits to the model since it was opened.
	Files plugin.ModelFiles
	Slots int
	// Timeout limits one attempt, unless its run has a timeout. Zero means no limit.
	Timeout time.Duration
	// Collect says that the model collects files, which wait for their coordinator under
	// WorkDir, or else in the temporary folder.
	Collect bool
	WorkDir string
	// ExitWhenDone stops the node when its run finishes, or refuses it.
	ExitWhenDone bool
	// IdleTimeout stops the node once it has had nothing to evaluate for that long.
	// Zero means never.
	IdleTimeout time.Duration
	// Drain, once closed, makes the node hand back waiting tasks, finish running
	// ones and stop when the coordinator has stored them.
	Drain <-chan struct{}
	// Ready, if set, is called once the ports are open, with a function that any
	// goroutine may call for the node's figures.
	Ready  func(self work.Node, stats func() Stats)
	Logger *zap.Logger
}

// Stats is a node at one moment.
type Stats struct {
	// RunID is empty while no coordinator is connected.
	RunID    string
	Draining bool
	// Waiting, Running and Unreleased count the attempts that the node holds.
	Waiting, Running, Unreleased int
	// Succeeded, Failed and BusySeconds add up over the node's life.
	Succeeded, Failed int
	BusySeconds       float64
}

// A SetupError is a fault in how the node was started: its addresses, its
// credentials, or a problem that is not the coordinator's.
type SetupError struct{ error }

func (e SetupError) Unwrap() error { return e.error }

// Serve runs a node until it has drained or is done, as its configuration says.
// When ctx ends it cancels the running attempts, hands them back and returns nil.
func Serve(ctx context.Context, config Config) error {
	if err := config.validate(); err != nil {
		return SetupError{err}
	}
	place, found, err := locate(ctx, &config)
	if !found {
		return err
	}
	for _, warning := range config.Network.Security.Warnings() {
		config.Logger.Warn(warning)
	}
	d := newDesk(&config, logging.Sparse(config.Logger))
	defer d.pool.Close()
	files := newSpool(&config, d)
	defer files.close()
	for first := true; ; first = false {
		s, err := start(&config, place, files)
		if err != nil && first {
			return setupError(err)
		} else if err != nil {
			return err
		}
		if first && config.Ready != nil {
			config.Ready(s.cluster.Node(), d.stats)
		}
		moved, err := s.supervise(ctx, &place)
		if !moved {
			s.stop()
			return err
		}
		config.Logger.Warn("this machine's address has changed, so the node joins again with its work", zap.Stringer("address", place.Advertise.Addr()))
		s.closePorts(0)
	}
}

// setupError leaves unmarked what a restart may get past.
func setupError(err error) error {
	if membership.NotUpYet(err) {
		return err
	}
	return SetupError{err}
}

func (c *Config) validate() error {
	switch {
	case !c.Network.Requested():
		return errors.New("the node has no cluster to join; give --join HOST:PORT or --address-file FILE, " +
			"or --listen HOST:PORT for a coordinator to join")
	case c.Slots < 1 || c.Slots > wire.MaxSlots:
		return fmt.Errorf("--slots is %d; give a node from 1 to %d", c.Slots, wire.MaxSlots)
	case c.IdleTimeout < 0:
		return fmt.Errorf("--idle-timeout is %v; give a duration such as 10m, or 0 to wait without limit", c.IdleTimeout)
	}
	spec := c.Model.Spec()
	if err := spec.Validate(); err != nil {
		return err
	}
	return c.Network.Validate()
}

// locate waits until it is known which interface to listen on, or there is no
// more reason to.
func locate(ctx context.Context, config *Config) (place membership.Place, found bool, err error) {
	began := time.Now()
	for first := true; ; first = false {
		if config.done(time.Since(began)) {
			return place, false, nil
		}
		place, err = config.Network.Locate(ctx)
		switch {
		case err == nil:
			return place, true, nil
		case ctx.Err() != nil:
			return place, false, nil
		case !errors.Is(err, membership.ErrNoRoute):
			return place, false, setupError(err)
		case first:
			config.Logger.Info("waiting: " + err.Error())
		}
		select {
		case <-time.After(min(pollInterval+time.Since(began)/10, time.Second)):
		case <-ctx.Done():
			return place, false, nil
		case <-config.Drain:
			return place, false, nil
		}
	}
}

// done reports, and logs, whether a node with no coordinator should stop.
func (c *Config) done(idle time.Duration) bool {
	if c.ExitWhenDone && idle >= headStart && c.Network.RunFinished() {
		c.Logger.Info("stopping: the address file says that the run has finished", zap.String("file", c.Network.AddressFile))
		return true
	}
	return c.tooIdle(idle)
}

func (c *Config) tooIdle(idle time.Duration) bool {
	if c.IdleTimeout == 0 || idle < c.IdleTimeout {
		return false
	}
	c.Logger.Info("stopping: there has been nothing to evaluate, or nothing that worked", zap.Duration("for", c.IdleTimeout))
	return true
}

// supervise returns when the node should stop, or has moved to a new place.
func (s *server) supervise(ctx context.Context, place *membership.Place) (moved bool, err error) {
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	addressCheck := time.NewTicker(addressInterval)
	defer addressCheck.Stop()
	wasLocal := place.Local() // behind NAT it never is
	for {
		select {
		case <-ctx.Done():
			return false, nil
		case <-s.config.Drain:
			if s.drain(ctx); ctx.Err() == nil {
				s.desk.audit(s.config.Model)
			}
			return false, nil
		case err := <-s.ended:
			return false, err
		case <-addressCheck.C:
			if wasLocal && !place.Local() {
				if next, err := s.config.Network.Locate(ctx); err == nil && next.Local() {
					*place = next
					return true, nil
				}
			}
		case <-ticker.C:
			done := s.config.done
			if s.desk.connected() {
				done = s.config.tooIdle
			}
			if done(s.desk.idle()) {
				s.desk.audit(s.config.Model)
				return false, nil
			}
		}
	}
}

func (s *server) drain(ctx context.Context) {
	s.health.Shutdown()
	s.desk.drain()
	if stats := s.desk.stats(); stats.Running+stats.Unreleased > 0 {
		s.config.Logger.Info("draining: the node stops once a coordinator has stored its work",
			zap.Int("running", stats.Running), zap.Int("finished", stats.Unreleased), zap.Bool("connected", stats.RunID != ""))
	}
	for !s.desk.awaitEmpty(ctx, time.Second) && ctx.Err() == nil {
		if !s.desk.connected() && s.config.Network.RunFinished() {
			return
		}
	}
}
