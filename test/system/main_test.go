//go:build system && linux

// Package system holds the tests that need root, a browser, Slurm or packages
// from other languages. `make test-system` runs them.
package system

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

func TestMain(m *testing.M) { os.Exit(harness.Main(m)) }

// lacking skips the test, or fails it in CI.
func lacking(t *testing.T, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("CI needs %s", what)
	}
	t.Skipf("the test needs %s", what)
}

func needTools(t *testing.T, tools ...string) {
	t.Helper()
	for _, tool := range tools {
		if _, err := exec.LookPath(tool); err != nil {
			lacking(t, tool)
		}
	}
}

func needRoot(t *testing.T) {
	t.Helper()
	if os.Geteuid() != 0 {
		lacking(t, "root")
	}
}

// mustRun runs a command to its end and returns what it printed.
func mustRun(t *testing.T, name string, args ...string) string {
	t.Helper()
	output, err := exec.Command(name, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", name, args, err, output)
	}
	return string(output)
}

// inCheckout returns the absolute path of a file of the project.
func inCheckout(t *testing.T, name string) string {
	t.Helper()
	path, err := filepath.Abs(filepath.Join("..", "..", name))
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func checkoutText(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(inCheckout(t, name))
	must(t, err)
	return string(text)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
