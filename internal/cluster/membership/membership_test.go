package membership

import (
	"errors"
	"fmt"
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/memberlist"
	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/cluster/security"
	"github.com/manyfront/manyfront/internal/work"
)

// Neither Validate nor Locate sends anything or opens a port.
func TestPlaces(t *testing.T) {
	open, _ := security.Load(security.Options{Insecure: true})
	for _, test := range []struct {
		network Network
		want    string
	}{
		{Network{Listen: "localhost:7946"}, "127.0.0.1:7946 as 127.0.0.1:7946"},
		{Network{Join: []string{"localhost:7946"}}, "127.0.0.1:0 as 127.0.0.1:0"},
		{Network{Listen: ":7946", Advertise: "127.0.0.2", Security: open}, "0.0.0.0:7946 as 127.0.0.2:0"},
		{Network{Listen: "[::]:7946", Advertise: "[::1]:80", Security: open}, "[::]:7946 as [::1]:80"},
		{Network{Listen: ":7946"}, "--listen: 0.0.0.0 is not a loopback address"},
		{Network{Join: []string{"192.0.2.1:7946"}}, "--join: 192.0.2.1 is not a loopback address"},
		{Network{Listen: "127.0.0.1:0", Advertise: "192.0.2.1"}, "--advertise: 192.0.2.1 is not a loopback address"},
		{Network{Listen: "127.0.0.1:0", Advertise: "0.0.0.0"}, "nobody can connect"},
		{Network{Listen: "7946"}, "is not HOST:PORT"},
		{Network{Listen: "127.0.0.1:70000"}, "is not HOST:PORT"},
		{Network{Join: []string{"http://localhost:7946"}}, "is not HOST:PORT"},
		{Network{Join: []string{"127.0.0.1:0"}}, "not an address to connect to"},
		{Network{AddressFile: filepath.Join(t.TempDir(), "absent")}, ErrNoRoute.Error()},
	} {
		var place Place
		err := test.network.Validate()
		if err == nil {
			place, err = test.network.Locate(t.Context())
		}
		got := fmt.Sprint(place.Bind, " as ", place.Advertise)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, test.want) {
			t.Errorf("%+v gave %q, want %q", test.network, got, test.want)
		}
	}
}

func TestTheAddressFileReplacesOnlyItsOwnKind(t *testing.T) {
	network := Network{AddressFile: filepath.Join(t.TempDir(), "address")}
	for _, finished := range []bool{false, true, false} {
		if err := WriteAddressFile(network.AddressFile, "127.0.0.1:1", finished); err != nil || network.RunFinished() != finished {
			t.Errorf("writing finished=%v gave %v, %v", finished, network.RunFinished(), err)
		}
	}
	const study = "seed: 1\n"
	if err := os.WriteFile(network.AddressFile, []byte(study), 0o600); err != nil {
		t.Fatal(err)
	}
	err := WriteAddressFile(network.AddressFile, "127.0.0.1:1", false)
	if text, _ := os.ReadFile(network.AddressFile); !errors.Is(err, errNotAddressFile) || string(text) != study {
		t.Errorf("the file holds %q; %v", text, err)
	}
}

func TestMalformedMembersAreIgnored(t *testing.T) {
	for _, test := range []struct {
		name, meta string
		valid      bool
	}{
		{NewName(), `{"port":1,"slots":2,"later":true}`, true},
		{"local", `{"port":1,"slots":2}`, false},
		{"a\x1b-00000000", `{"port":1,"slots":2}`, false},
		{NewName(), `{"port":70000}`, false},
		{NewName(), `{"port":1,"slots":-1}`, false},
		{NewName(), ``, false},
	} {
		if _, valid := decodeMember(&memberlist.Node{Name: test.name, Addr: []byte{127, 0, 0, 1}, Meta: []byte(test.meta)}); valid != test.valid {
			t.Errorf("%+v gave %v", test, valid)
		}
	}
}

func startMember(t *testing.T, config Config) *Cluster {
	loopback := netip.MustParseAddrPort("127.0.0.1:0")
	config.Name, config.Place, config.Logger = NewName(), Place{Bind: loopback, Advertise: loopback}, zap.NewNop()
	cluster, err := Start(config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(cluster.Close)
	return cluster
}

func TestAReachedPeerIsFoundWithNoAddressToJoin(t *testing.T) {
	node := startMember(t, Config{GRPCPort: 1234, Slots: 3})
	found := make(chan work.Node, 10)
	startMember(t, Config{OnNode: func(node work.Node, _ bool) { found <- node }}).Reach(node.Address())
	select {
	case got := <-found:
		if want := (work.Node{Name: node.self.name, Address: "127.0.0.1:1234", Gossip: node.Address(), Slots: 3}); got != want {
			t.Errorf("found %+v, want %+v", got, want)
		}
	case <-time.After(time.Minute):
		t.Error("found nothing")
	}
}
