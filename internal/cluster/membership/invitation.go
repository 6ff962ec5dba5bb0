package membership

import (
	"fmt"
	"net/netip"
	"slices"
	"time"
)

// Invites returns an error unless this node was meant for the coordinator at that gossip
// address. Being found is not enough: another run may know the node's address from
// the process that had it before. With joins, the coordinator was itself told to
// join, and so may have named this node.
func (c *Cluster) Invites(gossip string, joins bool) error {
	network := &c.config.Network
	if len(network.Join) == 0 && network.AddressFile == "" {
		return nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	address, err := netip.ParseAddrPort(gossip)
	if err == nil && slices.Contains(c.seeds, address) {
		return nil
	}
	for _, peer := range c.members {
		// The first release does not give its address.
		if !peer.isNode() && err == nil && slices.Contains(c.seeds, peer.gossip) {
			return fmt.Errorf("the node was told to join another run, at %s", peer.gossip)
		}
	}
	if !c.joined && !joins {
		return fmt.Errorf("the node was told to join another run, and waits for it at %v", c.seeds)
	}
	return nil
}

// Reach joins a node's gossip address, once a stream has shown who is there.
func (c *Cluster) Reach(node string) {
	if address, err := netip.ParseAddrPort(node); err == nil {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.lost[address] = lostPeer{since: time.Now(), once: true}
	}
}
