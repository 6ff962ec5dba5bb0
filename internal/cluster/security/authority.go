package security

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"

	"github.com/manyfront/manyfront/internal/text/textfile"
)

const maxPEMBytes = 1 << 20

// readIdentity loads the user's own CA, certificate and key.
func readIdentity(o Options) (tls.Certificate, *x509.CertPool, error) {
	var pem [3][]byte
	for i, file := range []struct{ flag, path string }{{"--tls-ca", o.CA}, {"--tls-cert", o.Cert}, {"--tls-key", o.Key}} {
		if file.path == "" {
			return tls.Certificate{}, nil, fmt.Errorf("%s is missing; --tls-ca, --tls-cert and --tls-key go together", file.flag)
		}
		text, err := textfile.Read(file.path, maxPEMBytes)
		if err != nil {
			return tls.Certificate{}, nil, fmt.Errorf("%s: %w", file.flag, err)
		}
		pem[i] = []byte(text)
	}
	roots := x509.NewCertPool()
	if !roots.AppendCertsFromPEM(pem[0]) {
		return tls.Certificate{}, nil, fmt.Errorf("--tls-ca: %s holds no certificate; give one in PEM format", o.CA)
	}
	identity, err := tls.X509KeyPair(pem[1], pem[2])
	if err != nil {
		return tls.Certificate{}, nil, fmt.Errorf("%s and %s are not a certificate and its unencrypted key in PEM format: %w", o.Cert, o.Key, err)
	}
	if err := checkOwn(identity, roots); err != nil {
		return tls.Certificate{}, nil, fmt.Errorf("--tls-cert: peers would refuse %s: %w; "+
			"it must be current, signed by %s and valid for both server and client use", o.Cert, err, o.CA)
	}
	return identity, roots, nil
}

// checkOwn finds here, with a clear message, what would fail on every handshake.
func checkOwn(identity tls.Certificate, roots *x509.CertPool) error {
	var chain []*x509.Certificate
	for _, der := range identity.Certificate {
		certificate, err := x509.ParseCertificate(der)
		if err != nil {
			return err
		}
		chain = append(chain, certificate)
	}
	if err := verify(chain, roots, x509.ExtKeyUsageServerAuth); err != nil {
		return err
	}
	return verify(chain, roots, x509.ExtKeyUsageClientAuth)
}

func verify(chain []*x509.Certificate, roots *x509.CertPool, usage x509.ExtKeyUsage) error {
	if len(chain) == 0 {
		return errors.New("tls: the peer gave no certificate")
	}
	intermediates := x509.NewCertPool()
	for _, certificate := range chain[1:] {
		intermediates.AddCert(certificate)
	}
	_, err := chain[0].Verify(x509.VerifyOptions{Roots: roots, Intermediates: intermediates, KeyUsages: []x509.ExtKeyUsage{usage}})
	return err
}

// mutualTLS serves both ends of a connection. Each must show a certificate that
// leads to roots.
func mutualTLS(identity tls.Certificate, roots *x509.CertPool) *tls.Config {
	return &tls.Config{
		MinVersion:             tls.VersionTLS13,
		Certificates:           []tls.Certificate{identity},
		ClientAuth:             tls.RequireAndVerifyClientCert,
		ClientCAs:              roots,
		SessionTicketsDisabled: true,
		// Nodes come and go at addresses that no certificate can list, so a client
		// replaces the usual check with one of the chain alone.
		InsecureSkipVerify: true,
		VerifyConnection: func(state tls.ConnectionState) error {
			return verify(state.PeerCertificates, roots, x509.ExtKeyUsageServerAuth)
		},
	}
}
