package security

import (
	"crypto/ed25519"
	"crypto/hkdf"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"math/big"
	"os"
	"strings"
	"time"

	"github.com/manyfront/manyfront/internal/text/textfile"
)

const (
	keyBytes       = 32
	minSecretChars = 32
	maxSecretBytes = 4096
)

// NewSecret returns the text of a secret file: 256 random bits.
func NewSecret() string {
	secret := make([]byte, keyBytes)
	_, _ = rand.Read(secret) // it never fails
	return hex.EncodeToString(secret) + "\n"
}

// WriteSecret makes a secret file that only its owner can read. It replaces nothing.
func WriteSecret(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s already exists, and a cluster may depend on it; remove it or choose another name", path)
	}
	if err != nil {
		return fmt.Errorf("cannot write the secret: %w", err)
	}
	_, err = file.WriteString(NewSecret())
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		return fmt.Errorf("cannot write the secret: %w", errors.Join(err, os.Remove(path)))
	}
	return nil
}

func readSecret(path string) ([]byte, error) {
	const remedy = "make one with 'manyfront secret FILE', and give the name of that file"
	// The name is not repeated here, in case the secret was given in its place.
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) && looksLikeSecret(path) {
		return nil, errors.New("--secret-file takes the name of a file, not the secret itself; " + remedy)
	}
	text, err := textfile.Read(path, maxSecretBytes)
	if err != nil {
		return nil, fmt.Errorf("--secret-file: %w; %s", err, remedy)
	}
	secret := strings.TrimSpace(text)
	if len(secret) < minSecretChars || strings.ContainsAny(secret, "\r\n") {
		return nil, fmt.Errorf("--secret-file: %s is not a secret, which is one line of at least %d random characters; %s",
			path, minSecretChars, remedy)
	}
	return []byte(secret), nil
}

func looksLikeSecret(text string) bool {
	decoded, err := hex.DecodeString(strings.TrimSpace(text))
	return err == nil && len(decoded) == keyBytes
}

// derive gives each purpose a key of its own, from which no other can be found.
func derive(secret []byte, purpose string) ([]byte, error) {
	return hkdf.Key(sha256.New, secret, nil, "manyfront v1 "+purpose, keyBytes)
}

// deriveIdentity returns the one certificate that every holder of the secret
// presents and trusts. It never expires, so that clocks play no part.
func deriveIdentity(secret []byte) (tls.Certificate, *x509.CertPool, error) {
	seed, err := derive(secret, "tls")
	if err != nil {
		return tls.Certificate{}, nil, err
	}
	key := ed25519.NewKeyFromSeed(seed)
	template := &x509.Certificate{
		SerialNumber: big.NewInt(1),
		Subject:      pkix.Name{CommonName: "manyfront cluster"},
		NotBefore:    time.Unix(0, 0),
		NotAfter:     time.Date(9999, time.December, 31, 23, 59, 59, 0, time.UTC),
		KeyUsage:     x509.KeyUsageDigitalSignature | x509.KeyUsageCertSign,
		ExtKeyUsage:  []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth, x509.ExtKeyUsageClientAuth},
		IsCA:         true, BasicConstraintsValid: true,
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		return tls.Certificate{}, nil, err
	}
	leaf, err := x509.ParseCertificate(der)
	if err != nil {
		return tls.Certificate{}, nil, err
	}
	roots := x509.NewCertPool()
	roots.AddCert(leaf)
	return tls.Certificate{Certificate: [][]byte{der}, PrivateKey: key, Leaf: leaf}, roots, nil
}
