package membership

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"strings"
	"syscall"
	"time"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/cluster/security"
)

// memberlist joins once and never looks for a member that it has taken for dead.
// The joiner does both on a timer, so that processes may start in any order and
// partitions heal.
const (
	joinTick        = 200 * time.Millisecond
	seekingInterval = time.Second
	settledInterval = 5 * time.Second
	maxLostInterval = time.Minute
	forgetAfter     = 24 * time.Hour
	maxJoinsAtOnce  = 32
)

type joiner struct {
	*Cluster
	resolved time.Time
	tried    map[netip.AddrPort]*attempt
	ended    chan *attempt
	underWay int
	// quiet is set after the first look-up, the only one whose failure is logged.
	quiet bool
}

// An attempt is the latest try at one address.
type attempt struct {
	address netip.AddrPort
	seed    bool
	// ended is zero while the attempt is under way.
	ended time.Time
	err   error
	said  string
}

// A target is an address to try, and how long to wait between tries.
type target struct {
	seed     bool
	interval time.Duration
}

func newJoiner(c *Cluster) *joiner {
	return &joiner{Cluster: c, tried: map[netip.AddrPort]*attempt{}, ended: make(chan *attempt, maxJoinsAtOnce)}
}

func (j *joiner) run(ctx context.Context) {
	ticker := time.NewTicker(joinTick)
	defer ticker.Stop()
	j.round(ctx)
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			j.round(ctx)
		case a := <-j.ended:
			j.underWay--
			a.ended = time.Now()
			if ctx.Err() == nil {
				j.conclude(a)
			}
		}
	}
}

func (j *joiner) round(ctx context.Context) {
	seeking := j.config.Seeking != nil && j.config.Seeking()
	interval := settledInterval
	if seeking {
		interval = seekingInterval
	}
	if time.Since(j.resolved) >= interval {
		j.resolveSeeds(ctx)
	}
	targets := j.targets(seeking, interval)
	for address, a := range j.tried {
		if _, wanted := targets[address]; !wanted && !a.ended.IsZero() {
			delete(j.tried, address)
		}
	}
	for address, t := range targets {
		a := j.tried[address]
		if j.underWay == maxJoinsAtOnce || (a != nil && !a.due(t)) {
			continue
		}
		if a == nil {
			a = &attempt{address: address}
			j.tried[address] = a
		}
		a.seed, a.ended = t.seed, time.Time{}
		j.underWay++
		j.joining.Go(func() {
			_, a.err = j.list.Join([]string{address.String()})
			j.ended <- a
		})
	}
}

func (a *attempt) due(t target) bool {
	if a.ended.IsZero() {
		return false
	}
	// A closed port costs nothing to try, and its coordinator may be starting.
	if t.seed && Refused(a.err) {
		t.interval /= 4
	}
	return time.Since(a.ended) >= t.interval
}

func (j *joiner) resolveSeeds(ctx context.Context) {
	seeds, err := j.config.Network.seeds(ctx)
	j.mu.Lock()
	j.seeds = seeds
	j.mu.Unlock()
	j.resolved = time.Now()
	if err != nil && !j.quiet && ctx.Err() == nil {
		j.config.Logger.Info("waiting for an address to join", zap.Error(err))
	}
	j.quiet = true
}

func (j *joiner) targets(seeking bool, interval time.Duration) map[netip.AddrPort]target {
	j.mu.Lock()
	defer j.mu.Unlock()
	targets := map[netip.AddrPort]target{}
	for address, peer := range j.lost {
		missing := time.Since(peer.since)
		targets[address] = target{interval: min(max(missing/10, seekingInterval), maxLostInterval)}
		if peer.once || missing > forgetAfter {
			delete(j.lost, address)
		}
	}
	for _, address := range j.seeds {
		targets[address] = target{seed: true, interval: interval}
	}
	for _, peer := range j.members {
		// A node without work goes straight to any coordinator: gossip may not have
		// reached it yet, or a new one may have taken the address of a dead one.
		if seeking && !peer.isNode() {
			targets[peer.gossip] = target{seed: targets[peer.gossip].seed, interval: interval}
		} else if j.joined || !targets[peer.gossip].seed || !j.self.isNode() {
			delete(targets, peer.gossip)
		}
	}
	delete(targets, j.self.gossip)
	return targets
}

// conclude tells the operator what came of an attempt, once for each kind of end.
func (j *joiner) conclude(a *attempt) {
	if a.err == nil {
		a.said = ""
		j.mu.Lock()
		j.joined = j.joined || a.seed
		j.mu.Unlock()
		return
	}
	mismatch := j.mismatch(a.err)
	if !a.seed {
		// The port is now free or someone else's. Off loopback, a refusal may also
		// come from a firewall, and end with the partition.
		if mismatch != "" || (Refused(a.err) && a.address.Addr().IsLoopback()) {
			j.mu.Lock()
			delete(j.lost, a.address)
			j.mu.Unlock()
		}
		return
	}
	if mismatch == "" && j.config.Seeking != nil && !j.config.Seeking() {
		return // the node has its coordinator
	}
	say, message := j.sparse.Info, "cannot join yet, and will keep trying: "+explain(a.err)
	if mismatch != "" {
		say, message = j.sparse.Error, "cannot join: "+mismatch
	}
	if message != a.said {
		a.said = message
		say(message, zap.Stringer("address", a.address))
	}
	if mismatch != "" && j.config.OnRefusal != nil {
		j.config.OnRefusal(fmt.Errorf("cannot join %s: %s", a.address, mismatch))
	}
}

func (j *joiner) mismatch(err error) string {
	if strings.Contains(err.Error(), security.ErrUnprotected.Error()) {
		return "it is not a loopback address, and without a secret " + security.ErrUnprotected.Error()
	}
	return security.Mismatch(err.Error())
}

func explain(err error) string {
	text := err.Error()
	switch {
	case Refused(err):
		return "nothing listens there"
	case strings.Contains(text, "timeout"), strings.Contains(text, "unreachable"), strings.Contains(text, "no route"):
		return "there is no answer; check the address and any firewall"
	case strings.Contains(text, io.EOF.Error()), strings.Contains(text, "reset"), strings.Contains(text, "broken pipe"):
		return "the peer hung up; check that this is its --listen port, and that both sides have the same --secret-file or --tls-ca"
	}
	return "the answer is not manyfront's gossip; check that this is the port given to --listen"
}

// Refused reports whether a dial failed because nothing listens at the address.
func Refused(err error) bool {
	// memberlist keeps only the text of the error, which Windows words differently.
	return err != nil && (errors.Is(err, syscall.ECONNREFUSED) ||
		strings.Contains(err.Error(), "connection refused") || strings.Contains(err.Error(), "actively refused"))
}
