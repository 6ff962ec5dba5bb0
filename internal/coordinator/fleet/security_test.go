package fleet_test

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"

	"github.com/manyfront/manyfront/internal/cluster/security"
	"github.com/manyfront/manyfront/internal/evaluator/node"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/internal/work"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

func newSecret(t *testing.T) security.Options {
	path := filepath.Join(t.TempDir(), "secret")
	if err := security.WriteSecret(path); err != nil {
		t.Fatal(err)
	}
	return security.Options{SecretFile: path}
}

// newAuthority makes a CA, and returns a function that issues its certificates.
func newAuthority(t *testing.T) func(usages ...x509.ExtKeyUsage) security.Options {
	write := func(kind string, der []byte) string {
		path := filepath.Join(t.TempDir(), "file.pem")
		if err := os.WriteFile(path, pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	template := func(name string) *x509.Certificate {
		return &x509.Certificate{SerialNumber: big.NewInt(1), Subject: pkix.Name{CommonName: name}, NotAfter: time.Now().Add(time.Hour)}
	}
	root := template("test CA")
	root.IsCA, root.BasicConstraintsValid, root.KeyUsage = true, true, x509.KeyUsageCertSign
	_, rootKey, _ := ed25519.GenerateKey(nil)
	ca := write("CERTIFICATE", testkit.Must(x509.CreateCertificate(rand.Reader, root, root, rootKey.Public(), rootKey)))
	return func(usages ...x509.ExtKeyUsage) security.Options {
		leaf := template("test member")
		leaf.ExtKeyUsage = usages
		_, key, _ := ed25519.GenerateKey(nil)
		return security.Options{
			CA:   ca,
			Cert: write("CERTIFICATE", testkit.Must(x509.CreateCertificate(rand.Reader, leaf, root, key.Public(), rootKey))),
			Key:  write("PRIVATE KEY", testkit.Must(x509.MarshalPKCS8PrivateKey(key))),
		}
	}
}

func meet(t *testing.T, ours, theirs security.Options) (*coordinator, *testNode) {
	config := listening()
	config.Network.Security = testkit.Must(security.Load(ours))
	c := startFleet(t, config)
	network := c.network()
	network.Security = testkit.Must(security.Load(theirs))
	return c, startNode(t, instant(testSpec(1)), node.Config{Network: network, ExitWhenDone: true})
}

func TestPeersWithTheSameCredentialsWorkTogether(t *testing.T) {
	t.Parallel()
	secret, issue := newSecret(t), newAuthority(t)
	both := issue()
	both.SecretFile = secret.SecretFile
	for name, pair := range map[string][2]security.Options{"secret": {secret, secret}, "CA": {issue(), issue()}, "both": {both, both}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c, n := meet(t, pair[0], pair[1])
			expect[work.Joined](c).Link.Send(tasks(1, 1, 5))
			c.collect(1, 5)
			c.close(true)
			if err := n.wait(t); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestStrangersCannotJoinAndBothOperatorsLearnWhy(t *testing.T) {
	t.Parallel()
	secret, none := newSecret(t), security.Options{}
	secretText := strings.TrimSpace(string(testkit.Must(os.ReadFile(secret.SecretFile))))
	for _, test := range []struct {
		name                     string
		ours, theirs             security.Options
		nodeLog, coordinatorsLog string
	}{
		{"wrong secret", secret, newSecret(t), "another secret", "another secret"},
		{"node has none", secret, none, "this process has none", "the peer has none"},
		{"coordinator has none", none, secret, "the peer has none", "this process has none"},
		{"wrong CA", newAuthority(t)(), newAuthority(t)(), "another secret or CA", "another secret or CA"},
		{"no certificate", newAuthority(t)(), none, "same --secret-file or --tls-ca", "no secret or certificate"},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			c, n := meet(t, test.ours, test.theirs)
			awaitLog(t, n.logs, test.nodeLog)
			awaitLog(t, c.logs, test.coordinatorsLog)
			if len(c.events) > 0 {
				t.Errorf("the coordinator saw %#v", <-c.events)
			}
			if strings.Contains(fmt.Sprint(n.logs.All(), c.logs.All()), secretText) {
				t.Error("the secret is in a log")
			}
		})
	}
}

func TestTheWrongSecretEndsANodeThatCameForOneRun(t *testing.T) {
	t.Parallel()
	_, n := meet(t, newSecret(t), newSecret(t))
	if _, ok := errors.AsType[node.SetupError](n.wait(t)); !ok {
		t.Errorf("the node ended with %v", n.err)
	}
}

func TestGRPCChecksCredentialsWithoutTheHelpOfGossip(t *testing.T) {
	t.Parallel()
	right, wrong := testkit.Must(security.Load(newSecret(t))), testkit.Must(security.Load(newSecret(t)))
	var config node.Config
	config.Network.Security = right
	n := startNode(t, gated(), config)

	// These two accept any server, so it is the node that must refuse them.
	trusting := wrong.TLS()
	trusting.VerifyConnection = nil
	for name, test := range map[string]struct {
		credentials credentials.TransportCredentials
		admitted    bool
	}{
		"the secret":     {right.Credentials(), true},
		"plain text":     {security.Policy{}.Credentials(), false},
		"another secret": {credentials.NewTLS(trusting), false},
		"no certificate": {credentials.NewTLS(&tls.Config{InsecureSkipVerify: true}), false},
	} {
		conn := testkit.Must(grpc.NewClient("passthrough:///"+n.self.Address, grpc.WithTransportCredentials(test.credentials)))
		_, err := pb.NewEvaluatorServiceClient(conn).Describe(t.Context(), &pb.DescribeRequest{})
		if (err == nil) != test.admitted {
			t.Errorf("a client with %s got %v", name, err)
		}
		_ = conn.Close()
	}
	awaitLog(t, n.logs, "turned a peer away")

	for address, reason := range map[string]string{
		n.self.Address: "another secret",
		startNode(t, gated(), node.Config{}).self.Address: "no secret or certificate",
	} {
		stranger := dialling(work.Node{Name: n.self.Name, Address: address})
		stranger.Network.Security = wrong
		testkit.Contains(t, expect[work.Refused](startFleet(t, stranger)).Reason, reason)
	}
}

func TestNothingIsDialledOffLoopbackWithoutASecret(t *testing.T) {
	t.Parallel()
	// 0.0.0.0 is not loopback, yet a dial that got past the check would reach only our node.
	remembered := startNode(t, gated(), node.Config{}).self
	remembered.Address = strings.Replace(remembered.Address, "127.0.0.1", "0.0.0.0", 1)
	testkit.Contains(t, expect[work.Refused](startFleet(t, dialling(remembered))).Reason, "--secret-file", "--insecure")
}

func TestAnUnusableCertificateIsRefusedAtTheStart(t *testing.T) {
	t.Parallel()
	issue := newAuthority(t)
	foreign, mismatched := issue(), issue()
	foreign.CA, mismatched.Key = newAuthority(t)().CA, issue().Key
	for text, options := range map[string]security.Options{
		"key usage":         issue(x509.ExtKeyUsageServerAuth),
		"unknown authority": foreign,
		"does not match":    mismatched,
		"go together":       {CA: foreign.CA},
	} {
		_, err := security.Load(options)
		testkit.Contains(t, fmt.Sprint(err), text)
	}
}
