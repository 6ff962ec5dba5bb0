//go:build system && linux

package system

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

type composeService struct {
	Command, Tmpfs []string
	Volumes        []struct {
		Type, Source, Target string
		ReadOnly             bool `json:"read_only"`
	}
}

func TestComposeRunsEightNodes(t *testing.T) {
	t.Parallel()
	const dockerfile = "deploy/docker/Dockerfile"
	network := newNetwork(t)
	dns := network.addNameServer()
	var project struct{ Services map[string]composeService }
	decodeDeployment(t, "compose", "deploy/docker/compose.yaml", &project)
	user, _, _ := strings.Cut(setting(t, dockerfile, "USER "), ":")
	id, err := strconv.Atoi(user)
	if err != nil || id == 0 {
		t.Fatalf("the image's user is %q, want a number other than root's", user)
	}
	volumes := map[string]string{"runs": newVolume(t, id, id), "secret": newVolume(t, id, id)}
	up := func(name string, flags ...string) *harness.Process {
		service := project.Services[name]
		c := container{host: network.addHost(), args: slices.Concat(service.Command, flags), resolver: dns.resolver("options ndots:0\n")}
		for _, volume := range service.Volumes {
			if volume.Type == "volume" {
				volume.Source = volumes[volume.Source]
			}
			c.mount(volume.Source, volume.Target, volume.ReadOnly)
		}
		for _, tmpfs := range service.Tmpfs {
			target, _, _ := strings.Cut(tmpfs, ":")
			c.mount(newVolume(t, id, id), target, false)
		}
		dns.point(name, c.host)
		return c.start(dockerfile)
	}

	up("secret").Expect(0)
	up("secret").Expect(0) // as on a second `up`
	// The study's own budget would be spent before the last node is up.
	out, coordinator := filepath.Join(volumes["runs"], "run"), up("coordinator", "--evaluations=1000000")
	var nodes []*harness.Process
	for range 8 {
		nodes = append(nodes, up("node"))
	}
	harness.AwaitWorkers(t, out, 8)
	coordinator.Signal(syscall.SIGTERM)
	coordinator.Expect(130)

	progress, _ := harness.Progress(out)
	budget := progress.OK + progress.Pending + 100
	up("coordinator", "--evaluations="+strconv.Itoa(budget)).Expect(0)
	harness.ExactBudget(t, out, budget)
	for _, node := range append(nodes, up("node")) {
		node.Expect(0)
	}
}
