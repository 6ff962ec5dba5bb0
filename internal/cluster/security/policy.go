// Package security decides who may be part of a cluster, and makes the keys that
// keep everyone else out.
package security

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net/netip"
	"os"
	"runtime"
	"strings"

	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
)

// ErrUnprotected is wrapped by the refusal of an address beyond this machine.
var ErrUnprotected = errors.New("anyone on that network could read points and forge outcomes; " +
	"make a secret with 'manyfront secret FILE' and give every process --secret-file FILE, or accept the risk with --insecure")

// Options are the operator's choices. All but Insecure name files.
type Options struct {
	SecretFile    string
	CA, Cert, Key string
	// Insecure allows addresses off loopback although there is no secret or CA.
	Insecure bool
}

// A Policy holds the keys of a process. The zero Policy has none, and so allows
// only loopback.
type Policy struct {
	// Behind a pointer, the keys stay out of anything that prints a Policy.
	keys     *keys
	insecure bool
	warnings []string
}

type keys struct {
	gossip []byte
	tls    *tls.Config
}

// Load reads the files. Given both a secret and a CA, it protects gossip with the
// secret and gRPC with the CA.
func Load(o Options) (Policy, error) {
	ownCA := o.CA != "" || o.Cert != "" || o.Key != ""
	if o.SecretFile == "" && !ownCA {
		return Policy{insecure: o.Insecure}, nil
	}
	var (
		loaded   keys
		secret   []byte
		identity tls.Certificate
		roots    *x509.CertPool
		err      error
	)
	if o.SecretFile != "" {
		if secret, err = readSecret(o.SecretFile); err != nil {
			return Policy{}, err
		}
		if loaded.gossip, err = derive(secret, "gossip"); err != nil {
			return Policy{}, err
		}
	}
	if ownCA {
		identity, roots, err = readIdentity(o)
	} else {
		identity, roots, err = deriveIdentity(secret)
	}
	if err != nil {
		return Policy{}, err
	}
	loaded.tls = mutualTLS(identity, roots)
	return Policy{keys: &loaded, warnings: exposed(o.SecretFile, o.Key)}, nil
}

// exposed warns, and does not refuse, because Kubernetes mounts secrets for a group.
func exposed(paths ...string) []string {
	var warnings []string
	for _, path := range paths {
		info, err := os.Stat(path)
		if err == nil && runtime.GOOS != "windows" && info.Mode().IsRegular() && info.Mode().Perm()&0o044 != 0 {
			warnings = append(warnings, fmt.Sprintf(
				"other users can read %s (mode %04o); unless that is intended, run chmod 600 on it", path, info.Mode().Perm()))
		}
	}
	return warnings
}

// Warnings lists what the operator should know about the files.
func (p Policy) Warnings() []string { return p.warnings }

// Protected reports whether peers must prove that they belong.
func (p Policy) Protected() bool { return p.keys != nil }

// LoopbackOnly reports whether the process must stay on this machine.
func (p Policy) LoopbackOnly() bool { return !p.Protected() && !p.insecure }

// Allow returns an error unless the process may listen on ip, or send to it.
func (p Policy) Allow(ip netip.Addr) error {
	if p.LoopbackOnly() && !ip.Unmap().IsLoopback() {
		return fmt.Errorf("%s is not a loopback address, and without a secret %w", ip, ErrUnprotected)
	}
	return nil
}

// AllowAddress is [Policy.Allow] for an IP:PORT.
func (p Policy) AllowAddress(address string) error {
	parsed, err := netip.ParseAddrPort(address)
	if err != nil {
		return fmt.Errorf("%q is not an IP address and a port: %w", address, err)
	}
	return p.Allow(parsed.Addr())
}

// GossipKey returns the AES key of gossip, or nil without a secret.
func (p Policy) GossipKey() []byte {
	if p.keys == nil {
		return nil
	}
	return p.keys.gossip
}

// TLS returns the settings of either end of a connection, or nil if unprotected.
func (p Policy) TLS() *tls.Config {
	if p.keys == nil {
		return nil
	}
	return p.keys.tls.Clone()
}

// Credentials are those of either end of a gRPC connection.
func (p Policy) Credentials() credentials.TransportCredentials {
	if p.keys == nil {
		return insecure.NewCredentials()
	}
	return credentials.NewTLS(p.keys.tls)
}

// Mismatch says how a peer's credentials differ from ours, if that is what the
// text of an error shows, and is empty otherwise. Neither memberlist nor gRPC
// passes on more than the text.
func Mismatch(errorText string) string {
	errorText = strings.ToLower(errorText)
	for _, known := range []struct{ symptom, cause string }{
		{"no installed keys could decrypt", "the peer has another secret; give every process a copy of the same --secret-file"},
		{"encryption is not configured", "the peer has a secret and this process has none; give every process the same --secret-file"},
		{"remote state is not encrypted", "this process has a secret and the peer has none; give every process the same --secret-file"},
		{"does not look like a tls handshake", "the peer has no secret or certificate, unlike this process; " + sameCredentials},
		{"certificate has expired", "a certificate has expired or is not yet valid; renew it, and check both clocks"},
		{"expired certificate", "the peer finds our certificate expired; renew it, and check both clocks"},
		{"certificate", "the peer has another secret or CA; " + sameCredentials},
	} {
		if strings.Contains(errorText, known.symptom) {
			return known.cause
		}
	}
	return ""
}

const sameCredentials = "give every process the same --secret-file, or certificates from the same --tls-ca"
