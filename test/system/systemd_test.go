//go:build system && linux

package system

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

func TestSystemdUnitIsValidAndItsCommandDrains(t *testing.T) {
	t.Parallel()
	needTools(t, "systemd-analyze")
	const unit = "deploy/systemd/manyfront-node@.service"
	model, dir := harness.NewModel(t), t.TempDir()
	installed := strings.NewReplacer("/usr/local/bin/manyfront", harness.Binary, "/etc/manyfront/%i", filepath.Dir(model.Study), "%d", dir)
	// An unknown key is only a warning, so any output fails.
	path := harness.WriteFile(t, dir, "manyfront-node@lab.service", installed.Replace(checkoutText(t, unit)))
	must(t, os.Chmod(path, 0o644))
	// A dash in its name would put the slice inside another, where its weight counts for nothing.
	slice := setting(t, unit, "Slice=")
	if strings.Contains(slice, "-") || setting(t, "deploy/systemd/"+slice, "CPUWeight=") != "1" {
		t.Errorf("%s does not give way to the machine's users", slice)
	}
	slicePath := harness.WriteFile(t, dir, slice, checkoutText(t, "deploy/systemd/"+slice))
	must(t, os.Chmod(slicePath, 0o644))
	if said := mustRun(t, "systemd-analyze", "verify", path, slicePath); said != "" {
		t.Fatal(said)
	}

	secret, address, out := filepath.Join(dir, "secret"), filepath.Join(dir, "address"), t.TempDir()
	harness.Run(t, "secret", secret)
	model.HoldAfter(2)
	harness.Start(t, "run", model.Study, "--out", out, "--evaluations", "10", "--slots", "0",
		"--listen", "127.0.0.1:0", "--address-file", address, "--secret-file", secret)
	args := strings.Fields(installed.Replace(setting(t, unit, "ExecStart=")))
	service := exec.Command(args[0], args[1:]...)
	service.Env = append(strings.Fields(setting(t, unit, "Environment=")), "PATH=/usr/bin:/bin", "MANYFRONT_SLOTS=1", "MANYFRONT_ADDRESS_FILE="+address)
	node := harness.StartCommand(t, service)
	model.AwaitCalls(3)
	node.Signal(syscall.SIGTERM)
	node.AwaitLog("9m45s", "draining")
	model.Open()
	node.Expect(0)
	harness.AwaitEnded(t, out, 3)
}
