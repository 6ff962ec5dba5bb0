//go:build system && linux

package system

import (
	"crypto/rand"
	"fmt"
	"os/exec"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

// A network is hosts on one bridge, all in namespaces of the test's own.
type network struct {
	t     *testing.T
	name  string
	hosts int
}

type host struct {
	t             *testing.T
	namespace, ip string
}

func newNamespace(t *testing.T, name string) {
	mustRun(t, "ip", "netns", "add", name)
	t.Cleanup(func() { mustRun(t, "ip", "netns", "delete", name) })
	mustRun(t, "ip", "-n", name, "link", "set", "lo", "up")
}

func newNetwork(t *testing.T) *network {
	needRoot(t)
	needTools(t, "ip", "nft")
	n := &network{t: t, name: "manyfront-" + rand.Text()[:8]}
	newNamespace(t, n.name)
	mustRun(t, "ip", "-n", n.name, "link", "add", "switch", "up", "type", "bridge")
	return n
}

func (n *network) addHost() *host {
	n.hosts++
	h := &host{t: n.t, namespace: fmt.Sprint(n.name, "-", n.hosts), ip: fmt.Sprint("10.77.0.", n.hosts)}
	newNamespace(n.t, h.namespace)
	port := fmt.Sprint("port", n.hosts)
	mustRun(n.t, "ip", "-n", n.name, "link", "add", port, "type", "veth", "peer", "name", "eth0", "netns", h.namespace)
	mustRun(n.t, "ip", "-n", n.name, "link", "set", port, "master", "switch", "up")
	mustRun(n.t, "ip", "-n", h.namespace, "address", "add", h.ip+"/24", "dev", "eth0")
	mustRun(n.t, "ip", "-n", h.namespace, "link", "set", "eth0", "up")
	return h
}

func (h *host) command(args ...string) *exec.Cmd {
	return exec.Command("ip", append([]string{"netns", "exec", h.namespace}, args...)...)
}

// start runs manyfront on the host.
func (h *host) start(args ...string) *harness.Process {
	return harness.StartCommand(h.t, h.command(append([]string{harness.Binary}, args...)...))
}

func (h *host) nft(script string) { mustRun(h.t, "ip", "netns", "exec", h.namespace, "nft", script) }

// drop loses that percentage of the packets that reach or leave the host.
func (h *host) drop(percent int) {
	rule := "drop"
	if percent < 100 {
		rule = fmt.Sprintf("numgen random mod 100 < %d drop", percent)
	}
	h.nft(fmt.Sprintf(`table inet faults {
		chain inbound { type filter hook input priority 0; iifname eth0 %[1]s; }
		chain outbound { type filter hook postrouting priority 0; oifname eth0 %[1]s; }
	}`, rule))
}

func (h *host) heal() { h.nft("delete table inet faults") }
