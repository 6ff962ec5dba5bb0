//go:build system && linux

package system

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

// A manifest has the fields that these tests act on, of every kind of object.
type manifest struct {
	Kind     string
	Metadata struct{ Name string }
	Data     map[string]string
	Spec     struct {
		Replicas         int
		Template         podTemplate
		PodFailurePolicy struct{ Rules []failureRule }
		Ingress          []ingressRule
	}
}

type failureRule struct {
	Action      string
	OnExitCodes struct{ Values []int }
}

type ingressRule struct {
	From []struct {
		PodSelector *struct{ MatchLabels map[string]string }
	}
	Ports []struct {
		Port     int
		Protocol string
	}
}

type podTemplate struct {
	Metadata struct{ Labels map[string]string }
	Spec     struct {
		SecurityContext struct{ RunAsUser, RunAsGroup, FSGroup int }
		Containers      []podContainer
		Volumes         []podVolume
	}
}

type podVolume struct {
	Name                             string
	ConfigMap, PersistentVolumeClaim *struct{}
	Secret                           *struct{ DefaultMode fs.FileMode }
}

type podContainer struct {
	Args []string
	Env  []struct {
		Name      string
		ValueFrom struct {
			FieldRef         struct{ FieldPath string }
			ResourceFieldRef struct{ Resource string }
		}
	}
	Ports []struct {
		Name          string
		ContainerPort int
	}
	Resources                                   struct{ Requests map[string]string }
	StartupProbe, ReadinessProbe, LivenessProbe probe
	VolumeMounts                                []struct {
		Name, MountPath string
		ReadOnly        bool
	}
}

type probe struct{ HTTPGet struct{ Path, Port string } }

// A kube plays the parts of Kubernetes that the manifests rely on.
type kube struct {
	t                  *testing.T
	network            *network
	dns                *nameServer
	objects            map[string]*manifest
	dockerfile, secret string
	// image lists the folders of this machine that stand in for the image's.
	image []string
	claim string
	pods  []*pod
}

type pod struct {
	*harness.Process
	host     *host
	template *podTemplate
}

func newKube(t *testing.T, overlay, dockerfile string) *kube {
	t.Parallel()
	needTools(t, "curl")
	k := &kube{t: t, network: newNetwork(t), objects: map[string]*manifest{}, dockerfile: dockerfile, secret: harness.Run(t, "secret", "-")}
	k.dns = k.network.addNameServer()
	var objects []*manifest
	decodeDeployment(t, "kustomize", "deploy/kubernetes/"+overlay, &objects)
	for _, object := range objects {
		k.objects[object.Kind] = object
	}
	k.claim = newVolume(t, 0, k.objects["Job"].Spec.Template.Spec.SecurityContext.FSGroup)
	return k
}

func (k *kube) out() string { return filepath.Join(k.claim, "run") }

// start runs a pod of the Job or the Deployment at a new address.
func (k *kube) start(kind string) *pod {
	p := &pod{host: k.network.addHost(), template: &k.objects[kind].Spec.Template}
	k.pods = append(k.pods, p)
	k.enforcePolicy()
	spec, ids := &p.template.Spec.Containers[0], p.template.Spec.SecurityContext
	c := container{
		host: p.host, user: fmt.Sprint(ids.RunAsUser, ":", ids.RunAsGroup), args: slices.Clone(spec.Args),
		resolver: k.dns.resolver("search study.svc.cluster.local svc.cluster.local cluster.local\noptions ndots:5\n"),
	}
	downward := map[string]string{"status.podIP": p.host.ip, "requests.cpu": spec.Resources.Requests["cpu"]}
	for _, variable := range spec.Env {
		value := downward[variable.ValueFrom.FieldRef.FieldPath+variable.ValueFrom.ResourceFieldRef.Resource]
		c.env = append(c.env, variable.Name+"="+value)
		for i := range c.args {
			c.args[i] = strings.ReplaceAll(c.args[i], "$("+variable.Name+")", value)
		}
	}
	for _, mount := range spec.VolumeMounts {
		at := slices.IndexFunc(p.template.Spec.Volumes, func(v podVolume) bool { return v.Name == mount.Name })
		c.mount(k.volume(p.template.Spec.Volumes[at], ids.FSGroup), mount.MountPath, mount.ReadOnly)
	}
	for _, folder := range k.image {
		c.mount(folder, folder, true)
	}
	if kind == "Job" {
		k.dns.point(k.objects["Service"].Metadata.Name+".study.svc.cluster.local", p.host)
	}
	p.Process = c.start(k.dockerfile)
	return p
}

func (k *kube) volume(volume podVolume, group int) string {
	if volume.PersistentVolumeClaim != nil {
		return k.claim
	}
	var files map[string]string
	mode := fs.FileMode(0o644)
	if volume.ConfigMap != nil {
		files = k.objects["ConfigMap"].Data
	} else if volume.Secret != nil {
		files, mode = map[string]string{"secret": k.secret}, volume.Secret.DefaultMode
	}
	dir := newVolume(k.t, 0, group)
	for name, text := range files {
		// The kubelet gives each key as a link.
		path := harness.WriteFile(k.t, dir, "..data/"+name, text)
		must(k.t, os.Chown(path, 0, group))
		must(k.t, os.Chmod(path, mode))
		must(k.t, os.Symlink("..data/"+name, filepath.Join(dir, name)))
	}
	return dir
}

// enforcePolicy turns the NetworkPolicy into a firewall in each pod. The name
// server's host also stands for the kubelet, which policies do not bind.
func (k *kube) enforcePolicy() {
	rules := []string{"ct state established,related accept", "iifname lo accept", "ip saddr " + k.dns.host.ip + " accept"}
	for _, rule := range k.objects["NetworkPolicy"].Spec.Ingress {
		for _, peer := range k.pods {
			for _, port := range rule.Ports {
				if rule.admits(peer.template.Metadata.Labels) {
					rules = append(rules, fmt.Sprintf("ip saddr %s %s dport %d accept", peer.host.ip, strings.ToLower(port.Protocol), port.Port))
				}
			}
		}
	}
	for _, p := range k.pods {
		p.host.nft("flush ruleset; table inet pod { chain inbound { type filter hook input priority 0; policy drop; " +
			strings.Join(rules, "; ") + "; }; }")
	}
}

func (r *ingressRule) admits(labels map[string]string) bool {
	for _, from := range r.From {
		matches := from.PodSelector != nil
		if matches {
			for key, value := range from.PodSelector.MatchLabels {
				matches = matches && labels[key] == value
			}
		}
		if matches {
			return true
		}
	}
	return false
}

func (k *kube) awaitProbes(p *pod) {
	spec := &p.template.Spec.Containers[0]
	ports := map[string]int{}
	for _, port := range spec.Ports {
		ports[port.Name] = port.ContainerPort
	}
	for _, probe := range []probe{spec.StartupProbe, spec.ReadinessProbe, spec.LivenessProbe} {
		url := fmt.Sprintf("http://%s:%d%s", p.host.ip, ports[probe.HTTPGet.Port], probe.HTTPGet.Path)
		harness.Eventually(k.t, url, func() bool {
			if p.Exited() {
				k.t.Fatal("the pod has ended")
			}
			return k.dns.host.command("curl", "--noproxy", "*", "--fail", "--max-time", "5", url).Run() == nil
		})
	}
}

// evict ends the coordinator's pod in a way that must not count against the Job.
func (k *kube) evict(coordinator *pod) {
	const interrupted = 130
	coordinator.Signal(syscall.SIGTERM)
	coordinator.Expect(interrupted)
	if !slices.ContainsFunc(k.objects["Job"].Spec.PodFailurePolicy.Rules, func(rule failureRule) bool {
		return rule.Action == "Ignore" && slices.Contains(rule.OnExitCodes.Values, interrupted)
	}) {
		k.t.Error("an eviction counts against the Job's backoff limit")
	}
}

func TestKubernetesBaseRunsToItsEnd(t *testing.T) {
	k := newKube(t, "base", "deploy/docker/Dockerfile")
	var nodes []*pod
	for range k.objects["Deployment"].Spec.Replicas {
		node := k.start("Deployment")
		k.awaitProbes(node) // healthy before the Service's name resolves
		nodes = append(nodes, node)
	}
	k.start("Job").Expect(0)
	harness.ExactBudget(t, k.out(), 2000)
	k.start("Job").Expect(0).AwaitLog("already finished")
	for _, node := range nodes {
		k.awaitProbes(node) // a Deployment would restart one that exits
	}
}

func TestKubernetesPythonModelSurvivesEviction(t *testing.T) {
	needTools(t, "/usr/bin/python3")
	k := newKube(t, "python", "deploy/kubernetes/python/Dockerfile")
	k.image, _ = filepath.Glob("/lib*")
	k.image = append(k.image, "/usr/bin", "/usr/lib")
	coordinator := k.start("Job")
	k.awaitProbes(coordinator)
	first := k.start("Deployment")
	harness.AwaitEnded(t, k.out(), 5)
	k.evict(coordinator)

	first.Signal(syscall.SIGTERM)
	k.start("Deployment")
	coordinator = k.start("Job")
	harness.AwaitWorkers(t, k.out(), 2)
	coordinator.Kill()
	k.start("Job").Expect(0)
	first.Expect(0)
	for _, row := range harness.ExactBudget(t, k.out(), 200) {
		if row.Status != "ok" {
			t.Fatalf("an evaluation failed: %+v", row)
		}
	}
}
