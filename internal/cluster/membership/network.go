// Package membership lets coordinators and nodes find each other by gossip.
package membership

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/manyfront/manyfront/internal/cluster/security"
)

const resolveTimeout = 5 * time.Second

// Network is the operator's choice of addresses. Hosts may be names.
type Network struct {
	// Listen is the HOST:PORT of gossip. If it is empty, a free port is taken on
	// the interface that reaches the addresses to join.
	Listen string
	// Join lists the HOST:PORT of processes that are, or will be, in the cluster.
	Join []string
	// Advertise is the HOST or HOST:PORT at which others reach this process.
	Advertise string
	// AddressFile is written by a coordinator and read by nodes.
	AddressFile string
	// GRPCPort is the port on which a node serves. Zero takes a free one.
	GRPCPort int
	Security security.Policy
}

// Requested reports whether the operator asked to be part of a cluster.
func (n *Network) Requested() bool {
	return n.Listen != "" || len(n.Join) > 0 || n.AddressFile != ""
}

// Validate finds what is wrong without using the network.
func (n *Network) Validate() error {
	if n.GRPCPort < 0 || n.GRPCPort > 65535 {
		return fmt.Errorf("--grpc-port is %d; give a port up to 65535, or 0 for a free one", n.GRPCPort)
	}
	if n.Listen != "" {
		if err := n.validateAddress(n.Listen, true); err != nil {
			return fmt.Errorf("--listen: %w", err)
		}
	}
	for _, address := range n.Join {
		if err := n.validateAddress(address, false); err != nil {
			return fmt.Errorf("--join: %w", err)
		}
	}
	return nil
}

func (n *Network) validateAddress(address string, listening bool) error {
	host, port, err := splitAddress(address)
	if err != nil {
		return err
	}
	ip, err := netip.ParseAddr(host)
	switch {
	case !listening && (port == 0 || ip.IsUnspecified()):
		return fmt.Errorf("%q is not an address to connect to; give the one that the coordinator logs when it starts", address)
	case err != nil:
		return nil // a name is checked once it is resolved
	}
	return n.Security.Allow(ip)
}

// splitAddress reads HOST:PORT, where no host means every interface.
func splitAddress(address string) (string, uint16, error) {
	host, portText, err := net.SplitHostPort(strings.TrimSpace(address))
	port, portErr := strconv.ParseUint(portText, 10, 16)
	if err != nil || portErr != nil || strings.ContainsAny(host, " \t/") {
		return "", 0, fmt.Errorf("%q is not HOST:PORT; write it like 127.0.0.1:7946, head.example.org:7946 or [::1]:7946", address)
	}
	if host == "" {
		host = netip.IPv4Unspecified().String()
	}
	return host, uint16(port), nil
}

// resolve returns every address of HOST:PORT, IPv4 first.
func resolve(ctx context.Context, address string) ([]netip.AddrPort, error) {
	host, port, err := splitAddress(address)
	if err != nil {
		return nil, err
	}
	if strings.EqualFold(host, "localhost") {
		host = "127.0.0.1" // a minimal container has no hosts file to say so
	}
	if ip, err := netip.ParseAddr(host); err == nil {
		return []netip.AddrPort{netip.AddrPortFrom(ip.Unmap(), port)}, nil
	}
	ctx, cancel := context.WithTimeout(ctx, resolveTimeout)
	defer cancel()
	ips, err := net.DefaultResolver.LookupNetIP(ctx, "ip", host)
	if err != nil {
		return nil, err
	}
	addresses := make([]netip.AddrPort, len(ips))
	for i, ip := range ips {
		addresses[i] = netip.AddrPortFrom(ip.Unmap(), port)
	}
	slices.SortStableFunc(addresses, func(a, b netip.AddrPort) int { return a.Addr().BitLen() - b.Addr().BitLen() })
	return addresses, nil
}

// seeds resolves the addresses to join as they stand now. It may return both
// addresses and an error.
func (n *Network) seeds(ctx context.Context) ([]netip.AddrPort, error) {
	names := n.Join
	var failure error
	if n.AddressFile != "" {
		announced, err := readAddressFile(n.AddressFile)
		switch {
		case err != nil:
			failure = err
		case announced.finished:
			failure = fmt.Errorf("the run in %s has finished", n.AddressFile)
		default:
			names = append(slices.Clip(names), announced.address)
		}
	}
	var seeds []netip.AddrPort
	for _, name := range names {
		addresses, err := resolve(ctx, name)
		seeds, failure = append(seeds, addresses...), errors.Join(failure, err)
	}
	return seeds, failure
}
