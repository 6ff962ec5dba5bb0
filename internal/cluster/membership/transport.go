package membership

import (
	"cmp"
	"context"
	"log"
	"net"
	"net/netip"
	"time"

	"github.com/hashicorp/memberlist"

	"github.com/manyfront/manyfront/internal/cluster/security"
)

// A transport is memberlist's own, except that it sends only where the policy
// allows, and that its connections end with its context.
type transport struct {
	memberlist.Transport
	ctx        context.Context
	policy     security.Policy
	advertised netip.AddrPort
}

func listen(ctx context.Context, place Place, policy security.Policy, logger *log.Logger) (*transport, error) {
	config := &memberlist.NetTransportConfig{
		BindAddrs: []string{place.Bind.Addr().WithZone("").String()}, BindPort: int(place.Bind.Port()), Logger: logger,
	}
	sockets, err := memberlist.NewNetTransport(config)
	// The free TCP port that the system chose may be taken for UDP.
	for retry := 0; err != nil && config.BindPort == 0 && retry < 10; retry++ {
		sockets, err = memberlist.NewNetTransport(config)
	}
	if err != nil {
		return nil, err
	}
	port := cmp.Or(place.Advertise.Port(), uint16(sockets.GetAutoBindPort()))
	return &transport{Transport: sockets, ctx: ctx, policy: policy, advertised: netip.AddrPortFrom(place.Advertise.Addr(), port)}, nil
}

func (t *transport) FinalAdvertiseAddr(string, int) (net.IP, int, error) {
	return t.advertised.Addr().AsSlice(), int(t.advertised.Port()), nil
}

func (t *transport) WriteTo(packet []byte, address string) (time.Time, error) {
	if err := t.policy.AllowAddress(address); err != nil {
		return time.Time{}, err
	}
	return t.Transport.WriteTo(packet, address)
}

func (t *transport) DialTimeout(address string, timeout time.Duration) (net.Conn, error) {
	if err := t.policy.AllowAddress(address); err != nil {
		return nil, err
	}
	conn, err := (&net.Dialer{Timeout: timeout}).DialContext(t.ctx, "tcp", address)
	if err != nil {
		return nil, err
	}
	return t.own(conn), nil
}

func (t *transport) own(conn net.Conn) net.Conn {
	return ownedConn{conn, context.AfterFunc(t.ctx, func() { _ = conn.Close() })}
}

type ownedConn struct {
	net.Conn
	disown func() bool
}

func (c ownedConn) Close() error {
	c.disown()
	return c.Conn.Close()
}
