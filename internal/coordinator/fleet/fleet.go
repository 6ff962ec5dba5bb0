// Package fleet is the coordinator's side of a cluster. It finds nodes, keeps a
// stream open to each, and turns what they say into events.
package fleet

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/cluster/membership"
	"github.com/manyfront/manyfront/internal/cluster/wire"
	"github.com/manyfront/manyfront/internal/run/collected"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

// closeTimeout is how long Close waits for nodes to take their last orders.
const closeTimeout = time.Second

// Config describes the run that needs nodes.
type Config struct {
	// Network opens no port unless it is requested.
	Network membership.Network
	RunID   string
	// Coordinator names this one coordinator of the run, and Predecessors those of its
	// folder before it. Copies of a folder have the same RunID.
	Coordinator  string
	Predecessors []string
	Spec         problems.Spec
	// Timeout, if not 0, limits each attempt on every node.
	Timeout time.Duration
	// AnyModel admits nodes whatever their problem's name and identity.
	AnyModel bool
	// Files, if set, takes the files that nodes have collected. With Collect, every node must collect.
	Files   *collected.Folder
	Collect bool
	// Known lists nodes from before a resume, which are dialled without waiting for gossip.
	Known  []work.Node
	Logger *zap.Logger
}

// A Fleet is the nodes of one run.
type Fleet struct {
	config  Config
	problem *pb.Problem
	emit    func(work.Event)
	cluster *membership.Cluster

	// cluster may be read once started is closed.
	started chan struct{}
	// closing asks every stream to end in good order; ctx cuts them.
	closing chan struct{}
	// runFinished may be read once closing is closed.
	runFinished bool
	ctx         context.Context
	cut         context.CancelFunc
	running     sync.WaitGroup

	mu    sync.Mutex
	peers map[string]*peer
}

// Start begins to look for nodes. Several goroutines call emit, which must not
// block. A node that was [work.Refused] may still join later, as when it was busy.
func Start(config Config, emit func(work.Event)) (*Fleet, error) {
	if err := config.Network.Validate(); err != nil {
		return nil, err
	}
	for _, warning := range config.Network.Security.Warnings() {
		config.Logger.Warn(warning)
	}
	f := &Fleet{
		config: config, problem: wire.EncodeSpec(config.Spec), emit: emit,
		closing: make(chan struct{}), started: make(chan struct{}), peers: map[string]*peer{},
	}
	f.ctx, f.cut = context.WithCancel(context.Background())
	// Known nodes come first, so that gossip does not introduce them as new.
	f.mu.Lock()
	for _, node := range config.Known {
		if node.Address != "" && f.peers[node.Name] == nil {
			f.add(node, true)
		}
	}
	f.mu.Unlock()
	var err error
	if config.Network.Requested() {
		err = f.gossip()
	}
	if close(f.started); err != nil {
		f.Close(false)
		return nil, err
	}
	return f, nil
}

func (f *Fleet) gossip() error {
	network := f.config.Network
	network.AddressFile = "" // a coordinator writes it, and does not join it
	if !network.Requested() {
		network.Listen = "0.0.0.0:0"
		if network.Security.LoopbackOnly() {
			network.Listen = "127.0.0.1:0"
		}
	}
	place, err := network.Locate(f.ctx)
	if errors.Is(err, membership.ErrNoRoute) {
		return fmt.Errorf("%w; correct --join, or add --listen HOST:PORT to start and keep trying", err)
	}
	if err != nil {
		return err
	}
	config := membership.Config{
		Network: network, Place: place, Name: membership.NewName(), OnNode: f.noteGossip, Logger: f.config.Logger,
	}
	if f.cluster, err = membership.Start(config); err != nil {
		return err
	}
	f.config.Logger.Info("listening for nodes", zap.String("address", f.Address()))
	return f.announce(false)
}

func (f *Fleet) announce(runFinished bool) error {
	if f.config.Network.AddressFile == "" {
		return nil
	}
	return membership.WriteAddressFile(f.config.Network.AddressFile, f.Address(), runFinished)
}

// Address is the gossip address for nodes to join. It is empty if no port is open.
func (f *Fleet) Address() string {
	if f.cluster == nil {
		return ""
	}
	return f.cluster.Address()
}

// Close sends the orders that are queued, tells the nodes if the run has
// finished, and leaves the cluster. No event follows. Call it once.
func (f *Fleet) Close(runFinished bool) {
	if runFinished {
		if err := f.announce(true); err != nil {
			f.config.Logger.Warn("late nodes will not learn that the run has finished", zap.Error(err))
		}
	}
	f.mu.Lock()
	f.runFinished = runFinished
	close(f.closing)
	f.mu.Unlock()

	impatient := time.AfterFunc(closeTimeout, f.cut)
	if f.cluster != nil {
		f.cluster.Close()
	}
	f.running.Wait()
	impatient.Stop()
	f.cut()
}

func (f *Fleet) isClosing() bool {
	select {
	case <-f.closing:
		return true
	default:
		return false
	}
}

// noteGossip never cuts a stream: a node that gossip has lost may be working well.
func (f *Fleet) noteGossip(node work.Node, present bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	p := f.peers[node.Name]
	if p == nil && present && !f.isClosing() {
		p = f.add(node, false)
	}
	if p != nil {
		p.inGossip = present
		select {
		case p.news <- struct{}{}:
		default:
		}
	}
}

// add is called with the lock held.
func (f *Fleet) add(node work.Node, awaited bool) *peer {
	p := &peer{fleet: f, node: node, awaited: awaited, news: make(chan struct{}, 1)}
	f.peers[node.Name] = p
	f.running.Go(p.run)
	return p
}

// dismiss forgets a peer, unless gossip says that it is there.
func (f *Fleet) dismiss(p *peer) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	if !p.inGossip {
		delete(f.peers, p.node.Name)
	}
	return !p.inGossip
}
