package coordinator

import (
	"errors"

	"github.com/manyfront/manyfront/internal/cluster/membership"
	"github.com/manyfront/manyfront/internal/cluster/security"
)

// Cluster says how nodes find a run: programs that call evaluator.Serve with a
// problem of the same Spec. Its fields mean what the flags of `manyfront run` do,
// and errors name them as flags. One of Listen, Join and AddressFile makes a cluster.
type Cluster struct {
	// Listen is the HOST:PORT that nodes join. Port 0 takes a free one.
	Listen string
	// Join lists the HOST:PORT of nodes that are already running.
	Join []string
	// AddressFile is where the address to join is written.
	AddressFile string
	// Advertise is the HOST or HOST:PORT at which nodes reach this process.
	Advertise string

	// SecretFile holds the cluster's secret.
	SecretFile string
	// TLSCA, TLSCert and TLSKey are PEM files, for a cluster with a CA of its own.
	TLSCA, TLSCert, TLSKey string
	// Insecure allows addresses off loopback with neither a secret nor a CA.
	Insecure bool

	// NodesOnly evaluates nothing in this process, which then uses only the problem's Spec.
	NodesOnly bool
}

func (c *Cluster) network() (network membership.Network, err error) {
	network = membership.Network{Listen: c.Listen, Join: c.Join, Advertise: c.Advertise, AddressFile: c.AddressFile}
	credentials := security.Options{SecretFile: c.SecretFile, CA: c.TLSCA, Cert: c.TLSCert, Key: c.TLSKey, Insecure: c.Insecure}
	if !network.Requested() && (c.NodesOnly || c.Advertise != "" || credentials != security.Options{}) {
		return network, errors.New("the options' Cluster has no address; set its Listen, Join or AddressFile")
	}
	if network.Security, err = security.Load(credentials); err != nil {
		return network, err
	}
	return network, network.Validate()
}
