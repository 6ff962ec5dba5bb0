//go:build system && linux

package system

import (
	"encoding/json"
	"fmt"
	"net"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"sync"
	"testing"

	"golang.org/x/net/dns/dnsmessage"
	"golang.org/x/sys/unix"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

// The arguments are the root, pairs of options and source:target, "--" and the command.
const enterRoot = `set -e
root=$1; shift
mount --bind "$root" "$root"
while [ "$1" != -- ]; do
	source=${2%%:*} target=$root${2#*:}
	if [ -d "$source" ]; then mkdir -p "$target"; else mkdir -p "${target%/*}"; touch "$target"; fi
	mount -o "bind,$1" "$source" "$target"
	shift 2
done
shift
mount -o remount,bind,ro "$root"
exec "$@"`

// A container stands in for a container engine: a process on a host of the test's
// network, with no privileges, in a read-only root that holds only its mounts.
type container struct {
	host      *host
	user      string
	args, env []string
	mounts    []string
	// resolver is the text of /etc/resolv.conf.
	resolver string
}

func (c *container) mount(source, target string, readOnly bool) {
	c.mounts = append(c.mounts, map[bool]string{true: "ro", false: "rw"}[readOnly], source+":"+target)
}

// start takes the entry point, and by default the user, from a Dockerfile.
func (c *container) start(dockerfile string) *harness.Process {
	t := c.host.t
	needTools(t, "chroot", "setpriv", "mount")
	var entrypoint []string
	if err := json.Unmarshal([]byte(setting(t, dockerfile, "ENTRYPOINT ")), &entrypoint); err != nil {
		t.Fatal(err)
	}
	if c.user == "" {
		c.user = setting(t, dockerfile, "USER ")
	}
	root := filepath.Dir(filepath.Dir(harness.WriteFile(t, t.TempDir(), "root/etc/resolv.conf", c.resolver)))
	c.mount(harness.Binary, entrypoint[0], true)
	c.mount("/proc", "/proc", true)
	c.mount("/dev/null", "/dev/null", false)
	chroot, _ := exec.LookPath("chroot")
	return harness.StartCommand(t, c.host.command(slices.Concat(
		[]string{"sh", harness.WriteFile(t, t.TempDir(), "enter", enterRoot), root}, c.mounts,
		[]string{"--", "setpriv", "--no-new-privs", "env", "-i", "PATH=/usr/local/bin:/usr/bin"}, c.env,
		[]string{chroot, "--userspec=" + c.user, root}, entrypoint, c.args)...))
}

// setting returns the rest of the last line of a project's file that starts with key.
func setting(t *testing.T, file, key string) string {
	t.Helper()
	lines := regexp.MustCompile(`(?m)^`+key+`(.*)$`).FindAllStringSubmatch(checkoutText(t, file), -1)
	if lines == nil {
		t.Fatalf("%s has no %s", file, key)
	}
	return lines[len(lines)-1][1]
}

// newVolume makes a folder with that owner and group, which both may write to.
func newVolume(t *testing.T, owner, group int) string {
	dir := t.TempDir()
	must(t, os.Chown(dir, owner, group))
	must(t, os.Chmod(dir, 0o775))
	return dir
}

// decodeDeployment runs deploy/check on a file or folder of the project.
func decodeDeployment(t *testing.T, kind, path string, into any) {
	t.Helper()
	check := exec.Command("go", "run", ".", kind, inCheckout(t, path))
	check.Dir = inCheckout(t, "deploy/check")
	check.Stderr = os.Stderr
	text, err := check.Output()
	must(t, err)
	must(t, json.Unmarshal(text, into))
}

// A nameServer answers DNS queries on a host of its own.
type nameServer struct {
	host *host
	// names maps a full name, with its last dot, to a netip.Addr.
	names sync.Map
}

func (n *network) addNameServer() *nameServer {
	s := &nameServer{host: n.addHost()}
	var conn net.PacketConn
	opened := make(chan error)
	go func() {
		runtime.LockOSThread() // for good, so that the thread ends with the goroutine
		namespace, err := os.Open("/run/netns/" + s.host.namespace)
		if err == nil {
			defer namespace.Close()
			err = unix.Setns(int(namespace.Fd()), unix.CLONE_NEWNET)
		}
		if err == nil {
			conn, err = net.ListenPacket("udp", s.host.ip+":53")
		}
		opened <- err
	}()
	must(n.t, <-opened)
	n.t.Cleanup(func() { _ = conn.Close() })
	go s.serve(conn)
	return s
}

func (s *nameServer) point(name string, to *host) {
	s.names.Store(name+".", netip.MustParseAddr(to.ip))
}

func (s *nameServer) resolver(options string) string {
	return fmt.Sprintf("nameserver %s\n%s", s.host.ip, options)
}

func (s *nameServer) serve(conn net.PacketConn) {
	packet := make([]byte, 1500)
	for {
		size, client, err := conn.ReadFrom(packet)
		if err != nil {
			return
		}
		var message dnsmessage.Message
		if message.Unpack(packet[:size]) != nil || len(message.Questions) != 1 {
			continue
		}
		message.Response, message.Authoritative = true, true
		question := message.Questions[0]
		if address, known := s.names.Load(question.Name.String()); !known {
			message.RCode = dnsmessage.RCodeNameError
		} else if question.Type == dnsmessage.TypeA {
			message.Answers = []dnsmessage.Resource{{
				Header: dnsmessage.ResourceHeader{Name: question.Name, Class: question.Class},
				Body:   &dnsmessage.AResource{A: address.(netip.Addr).As4()},
			}}
		}
		if answer, err := message.Pack(); err == nil {
			_, _ = conn.WriteTo(answer, client) // a lost answer is asked for again
		}
	}
}
