package membership

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"net/netip"
	"strings"
	"sync"
	"time"

	"github.com/hashicorp/memberlist"
	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/cluster/security"
	"github.com/manyfront/manyfront/internal/logging"
	"github.com/manyfront/manyfront/internal/work"
)

const (
	exchangeTimeout = 5 * time.Second
	// leaveTimeout covers one round of gossip, after which others pass the news on.
	leaveTimeout = 250 * time.Millisecond
	maxMembers   = 10_000
)

// Config describes one member of a cluster. Its functions must not block, and
// may be nil.
type Config struct {
	Network Network
	Place   Place
	Name    string
	// GRPCPort and Slots are what a node offers. They are zero for a coordinator.
	GRPCPort uint16
	Slots    int
	// Seeking reports whether the member lacks a coordinator, and so should look often.
	Seeking func() bool
	// OnNode is told when a node appears in gossip, and when it leaves or is taken for dead.
	OnNode func(node work.Node, present bool)
	// OnRefusal is told when an address to join answers with other credentials.
	OnRefusal func(error)
	Logger    *zap.Logger
}

// A Cluster is this process's part in gossip.
type Cluster struct {
	config  Config
	self    member
	list    *memberlist.Memberlist
	sparse  *zap.Logger
	stop    context.CancelFunc
	joining sync.WaitGroup

	mu      sync.Mutex
	members map[string]member
	// lost holds the peers that are worth looking for.
	lost map[netip.AddrPort]lostPeer
	// seeds are the addresses to join, as last resolved. joined says that one has ever answered.
	seeds  []netip.AddrPort
	joined bool
}

type lostPeer struct {
	since time.Time
	// once ends the search after one try.
	once bool
}

// Start opens the gossip port, and keeps joining until [Cluster.Close].
func Start(config Config) (*Cluster, error) {
	ctx, stop := context.WithCancel(context.Background())
	c := &Cluster{
		config: config, sparse: logging.Sparse(config.Logger), stop: stop,
		members: map[string]member{}, lost: map[netip.AddrPort]lostPeer{},
	}
	if err := c.open(ctx); err != nil {
		stop()
		return nil, fmt.Errorf("cannot listen on %s: %w; give --listen an address of this machine and a free port",
			config.Place.Bind, err)
	}
	c.warn()
	c.joining.Go(func() { newJoiner(c).run(ctx) })
	return c, nil
}

func (c *Cluster) open(ctx context.Context) error {
	offered := service{Port: c.config.GRPCPort, Slots: c.config.Slots}
	meta, err := json.Marshal(offered)
	if err != nil {
		return err
	}
	policy := c.config.Network.Security
	logger := log.New(gossipLog{c}, "", 0)
	direct, err := listen(ctx, c.config.Place, policy, logger)
	if err != nil {
		return err
	}
	c.self = member{name: c.config.Name, gossip: direct.advertised, service: offered}

	settings := memberlist.DefaultLANConfig()
	settings.Name, settings.Label, settings.Logger = c.config.Name, "manyfront", logger
	settings.Transport, settings.SecretKey = direct, policy.GossipKey()
	if policy.Protected() && policy.GossipKey() == nil {
		settings.Transport = newTunnel(direct, policy.TLS(), logger)
	}
	settings.Delegate, settings.Events = metadata(meta), watcher{c}
	settings.TCPTimeout, settings.EnableCompression = exchangeTimeout, false
	if c.list, err = memberlist.Create(settings); err != nil {
		_ = settings.Transport.Shutdown()
	}
	return err
}

func (c *Cluster) warn() {
	place, logger := c.config.Place, c.config.Logger
	if place.guessed {
		logger.Warn("this machine has several addresses; if others cannot reach the one chosen, give --advertise",
			zap.Stringer("chosen", place.Advertise.Addr()))
	}
	if !c.config.Network.Security.Protected() && !place.Bind.Addr().IsLoopback() {
		logger.Warn("--insecure: anyone who can reach this port can read points and forge outcomes",
			zap.String("address", c.Address()))
	}
}

// Address is the gossip address that others can join.
func (c *Cluster) Address() string { return c.self.gossip.String() }

// Node describes this process as others see it, if it is a node.
func (c *Cluster) Node() work.Node { return c.self.node() }

// Close tells the others that this member leaves, and closes its port.
func (c *Cluster) Close() {
	_ = c.list.Leave(leaveTimeout) // whoever misses it notices within seconds
	c.stop()
	c.joining.Wait()
	_ = c.list.Shutdown()
}

// A watcher is called under memberlist's lock, so it must not block or call back.
type watcher struct{ *Cluster }

func (w watcher) NotifyJoin(node *memberlist.Node)   { w.note(node, true) }
func (w watcher) NotifyUpdate(node *memberlist.Node) { w.note(node, true) }
func (w watcher) NotifyLeave(node *memberlist.Node)  { w.note(node, false) }

func (w watcher) note(node *memberlist.Node, present bool) {
	peer, ok := decodeMember(node)
	if ok && peer.name != w.config.Name && w.record(peer, present) && peer.isNode() && w.config.OnNode != nil {
		w.config.OnNode(peer.node(), present)
	}
}

// record reports false for a peer beyond the limit.
func (c *Cluster) record(peer member, present bool) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	switch {
	case !present:
		delete(c.members, peer.name)
		// Nodes look for their coordinator. It does not look for them, since the next
		// process at a node's address may belong to another run.
		if c.self.isNode() && !peer.isNode() && len(c.lost) < maxMembers {
			c.lost[peer.gossip] = lostPeer{since: time.Now()}
		}
	case len(c.members) >= maxMembers:
		return false
	default:
		c.members[peer.name] = peer
		delete(c.lost, peer.gossip)
	}
	return true
}

// A gossipLog takes memberlist's lines. Nearly all of them describe faults that
// gossip exists to ride out.
type gossipLog struct{ *Cluster }

func (g gossipLog) Write(line []byte) (int, error) {
	text := strings.TrimSpace(string(line))
	_, from, inbound := strings.Cut(text, " from=")
	if cause := security.Mismatch(text); cause != "" && inbound {
		g.sparse.Warn("turned a peer away: "+cause, zap.String("from", from))
	} else {
		g.config.Logger.Debug(text)
	}
	return len(line), nil
}
