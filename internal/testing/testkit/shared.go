package testkit

import (
	"os"
	"path/filepath"
	"testing"
)

// Root returns the top folder of the checkout.
func Root(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "buf.yaml")); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			tb.Fatal("the test does not run inside the checkout")
		}
		dir = parent
	}
}

// Shared returns a file of the data that is not ours to commit, and lies in a folder
// named "shared" beside the checkout. Where it is absent the test is skipped, or
// fails if CI is "true".
func Shared(tb testing.TB, name string) string {
	tb.Helper()
	path := filepath.Join(Root(tb), "..", "shared", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		if os.Getenv("CI") == "true" {
			tb.Fatalf("CI needs ../shared/%s: %v", name, err)
		}
		tb.Skipf("../shared/%s is absent", name)
	}
	return path
}
