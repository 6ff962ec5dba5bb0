package membership

import (
	"crypto/rand"
	"encoding/hex"
	"encoding/json"
	"net/netip"
	"os"
	"regexp"
	"strings"

	"github.com/hashicorp/memberlist"

	"github.com/manyfront/manyfront/internal/cluster/wire"
	"github.com/manyfront/manyfront/internal/work"
)

const maxHostName = 63

var (
	validName  = regexp.MustCompile(`^[A-Za-z0-9_-]{0,63}-[0-9a-f]{8}$`)
	notInAName = regexp.MustCompile(`[^A-Za-z0-9_-]`)
)

// NewName returns a name that no other process has had. memberlist would ignore
// a known name at a new address.
func NewName() string {
	host, err := os.Hostname()
	if err != nil || host == "" {
		host = "node"
	}
	host, _, _ = strings.Cut(host, ".")
	host = notInAName.ReplaceAllString(host, "_")
	suffix := make([]byte, 4)
	_, _ = rand.Read(suffix) // it never fails
	return host[:min(len(host), maxHostName)] + "-" + hex.EncodeToString(suffix)
}

// A service is all that gossip carries about a member. A coordinator offers none.
type service struct {
	Port  uint16 `json:"port,omitempty"`
	Slots int    `json:"slots,omitempty"`
}

type member struct {
	name   string
	gossip netip.AddrPort
	service
}

func (s service) isNode() bool { return s.Port != 0 }

func (m member) node() work.Node {
	address := netip.AddrPortFrom(m.gossip.Addr(), m.Port)
	return work.Node{Name: m.name, Address: address.String(), Gossip: m.gossip.String(), Slots: m.Slots}
}

// decodeMember copies what memberlist knows of a peer, unless it is malformed.
func decodeMember(node *memberlist.Node) (member, bool) {
	ip, ok := netip.AddrFromSlice(node.Addr)
	m := member{name: node.Name, gossip: netip.AddrPortFrom(ip.Unmap(), node.Port)}
	ok = ok && validName.MatchString(node.Name) && json.Unmarshal(node.Meta, &m.service) == nil
	return m, ok && m.Slots >= 0 && m.Slots <= wire.MaxSlots
}

// metadata is a memberlist.Delegate that offers a service and gossips nothing else.
type metadata []byte

func (m metadata) NodeMeta(int) []byte           { return m }
func (metadata) NotifyMsg([]byte)                {}
func (metadata) GetBroadcasts(int, int) [][]byte { return nil }
func (metadata) LocalState(bool) []byte          { return nil }
func (metadata) MergeRemoteState([]byte, bool)   {}
