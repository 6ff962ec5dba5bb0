package main

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestComposeNodesCanBeScaled(t *testing.T) {
	project, err := compose("../docker/compose.yaml")
	if err != nil {
		t.Fatal(err)
	}
	if node := project.Services["node"]; node.ContainerName != "" || len(node.Ports) > 0 || node.Hostname != "" {
		t.Error("copies of a service cannot share a name or a published port")
	}
	for _, name := range []string{"coordinator", "node"} {
		service := project.Services[name]
		if !service.ReadOnly || service.User != "" {
			t.Errorf("%s must be read-only, and run as the image's user", name)
		}
		checkDrain(t, service.Command, time.Duration(*service.StopGracePeriod))
		for _, port := range service.Ports {
			if port.HostIP != "127.0.0.1" {
				t.Errorf("%s publishes port %d beyond the host", name, port.Target)
			}
		}
	}
}

func TestMisspeltComposeKeyIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "compose.yaml")
	for key, valid := range map[string]bool{"read_only": true, "readonly": false} {
		if err := os.WriteFile(path, []byte("name: a\nservices: {a: {image: a, "+key+": true}}"), 0o644); err != nil {
			t.Fatal(err)
		}
		if _, err := compose(path); (err == nil) != valid {
			t.Errorf("%s: got %v", key, err)
		}
	}
}
