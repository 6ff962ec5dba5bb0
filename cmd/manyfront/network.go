package main

import (
	"github.com/spf13/pflag"

	"github.com/manyfront/manyfront/internal/cluster/membership"
	"github.com/manyfront/manyfront/internal/cluster/security"
)

// networkFlags are the flags with which run, resume and node form a cluster.
type networkFlags struct {
	network  membership.Network
	security security.Options
}

func (f *networkFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.network.Listen, "listen", "", "take part in a cluster at `HOST:PORT` (gossip, TCP and UDP); port 0 takes a free one")
	flags.StringSliceVar(&f.network.Join, "join", nil, "join the cluster through `HOST:PORT`, which need not be up yet; may be repeated")
	flags.StringVar(&f.network.Advertise, "advertise", "", "tell others to reach this process at `HOST[:PORT]`")
	flags.StringVar(&f.network.AddressFile, "address-file", "", "a coordinator writes its address to `FILE`, and nodes join what they read there")
	flags.StringVar(&f.security.SecretFile, "secret-file", "", "admit only peers with the secret in `FILE` (see 'manyfront secret')")
	flags.StringVar(&f.security.CA, "tls-ca", "", "admit only peers with a certificate from the CA in `FILE`")
	flags.StringVar(&f.security.Cert, "tls-cert", "", "this process's certificate, in the PEM `FILE`")
	flags.StringVar(&f.security.Key, "tls-key", "", "the key of --tls-cert, in the PEM `FILE`")
	flags.BoolVar(&f.security.Insecure, "insecure", false, "allow addresses off loopback without a secret or a CA")
}

// config checks the addresses and reads the credentials.
func (f *networkFlags) config() (membership.Network, error) {
	network := f.network
	var err error
	if network.Security, err = security.Load(f.security); err != nil {
		return network, err
	}
	return network, network.Validate()
}
