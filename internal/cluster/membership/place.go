package membership

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"strings"
)

// ErrNoRoute is wrapped by [Network.Locate] while nothing to join can be found:
// a name does not resolve yet, or the address file has not appeared.
var ErrNoRoute = errors.New("no address to join yet")

// A Place is where a process listens, and where it tells others that it does.
// A port of zero stands for the one that binding gives.
type Place struct {
	Bind, Advertise netip.AddrPort
	// guessed is set if Advertise is one of several interfaces that might do.
	guessed bool
}

// Local reports whether the advertised address is one of this machine's just now.
func (p Place) Local() bool {
	conn, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(netip.AddrPortFrom(p.Advertise.Addr(), 0)))
	if err == nil {
		_ = conn.Close()
	}
	return !NotUpYet(err)
}

// NotUpYet reports whether an error may pass once the network is up: this machine
// lacks the address to listen on, or a name cannot be looked up.
func NotUpYet(err error) bool {
	_, lookup := errors.AsType[*net.DNSError](err)
	// memberlist keeps only the text of the error, which differs from system to system.
	return lookup || errors.Is(err, ErrNoRoute) || err != nil &&
		(strings.Contains(err.Error(), "assign requested address") || strings.Contains(err.Error(), "not valid in its context"))
}

// Locate chooses the place of a process, and checks that its policy allows it.
func (n *Network) Locate(ctx context.Context) (Place, error) {
	seeds, seedErr := n.seeds(ctx)
	route, routeErr := n.route(seeds)
	if errors.Is(routeErr, errForbidden) {
		return Place{}, routeErr
	}
	if errors.Is(seedErr, errNotAddressFile) {
		return Place{}, seedErr
	}
	place := Place{Bind: netip.AddrPortFrom(route, 0)}
	if n.Listen != "" {
		addresses, err := resolve(ctx, n.Listen)
		if err != nil {
			return Place{}, fmt.Errorf("--listen: %w", err)
		}
		place.Bind = addresses[0]
	} else if !route.IsValid() {
		return Place{}, fmt.Errorf("%w: %w", ErrNoRoute, errors.Join(seedErr, routeErr))
	}
	if err := n.Security.Allow(place.Bind.Addr()); err != nil {
		return Place{}, fmt.Errorf("--listen: %w", err)
	}
	return place, n.advertise(ctx, &place, route)
}

var errForbidden = errors.New("cannot join")

// route returns the address of the interface that reaches one of the seeds,
// preferring one that other machines can reach too.
func (n *Network) route(seeds []netip.AddrPort) (local netip.Addr, failure error) {
	var forbidden error
	for _, seed := range seeds {
		if err := n.Security.Allow(seed.Addr()); err != nil {
			forbidden = fmt.Errorf("%w: %w", errForbidden, err)
			continue
		}
		// Connecting a UDP socket sends nothing. It only consults the routing table.
		conn, err := net.DialUDP("udp", nil, net.UDPAddrFromAddrPort(seed))
		if err != nil {
			failure = err
			continue
		}
		ip := conn.LocalAddr().(*net.UDPAddr).AddrPort().Addr().Unmap()
		_ = conn.Close()
		if !ip.IsLoopback() {
			return ip, nil
		}
		if !local.IsValid() {
			local = ip
		}
	}
	if !local.IsValid() && forbidden != nil {
		return local, forbidden
	}
	return local, failure
}

func (n *Network) advertise(ctx context.Context, place *Place, route netip.Addr) error {
	switch {
	case n.Advertise != "":
		address := n.Advertise
		if _, _, err := net.SplitHostPort(address); err != nil {
			address = net.JoinHostPort(strings.Trim(address, "[]"), "0")
		}
		addresses, err := resolve(ctx, address)
		if err != nil {
			return fmt.Errorf("--advertise: %w", err)
		}
		place.Advertise = addresses[0]
		if place.Advertise.Addr().IsUnspecified() {
			return fmt.Errorf("--advertise: nobody can connect to %s; give an address of this machine", n.Advertise)
		}
		if err := n.Security.Allow(place.Advertise.Addr()); err != nil {
			return fmt.Errorf("--advertise: %w", err)
		}
	case !place.Bind.Addr().IsUnspecified():
		place.Advertise = place.Bind
	case route.IsValid() && !route.IsLoopback():
		place.Advertise = netip.AddrPortFrom(route, 0)
	default:
		candidates := interfaceAddresses()
		place.Advertise, place.guessed = netip.AddrPortFrom(candidates[0], 0), len(candidates) > 1
	}
	return nil
}

// interfaceAddresses lists the addresses at which other machines may reach this
// one: those of IPv4, or else those of IPv6, or else loopback.
func interfaceAddresses() []netip.Addr {
	var v4, v6 []netip.Addr
	interfaces, _ := net.Interfaces() // with none, loopback is the answer
	for _, card := range interfaces {
		addresses, _ := card.Addrs()
		for _, address := range addresses {
			prefix, err := netip.ParsePrefix(address.String())
			switch ip := prefix.Addr(); {
			case err != nil || card.Flags&net.FlagUp == 0 || !ip.IsGlobalUnicast():
			case ip.Is4():
				v4 = append(v4, ip)
			default:
				v6 = append(v6, ip)
			}
		}
	}
	switch {
	case len(v4) > 0:
		return v4
	case len(v6) > 0:
		return v6
	}
	return []netip.Addr{netip.AddrFrom4([4]byte{127, 0, 0, 1})}
}
