package testkit

import (
	"fmt"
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
		noteSkip(tb, name)
		tb.Skipf("../shared/%s is absent", name)
	}
	return path
}

// noteSkip adds the test to the list that `make test` prints at its end.
func noteSkip(tb testing.TB, name string) {
	tb.Helper()
	list := os.Getenv("TESTKIT_SKIPPED")
	if list == "" {
		return
	}
	file, err := os.OpenFile(list, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		tb.Fatal(err)
	}
	defer file.Close()
	dir, _ := os.Getwd() // Root fails the test if it cannot be had
	folder, _ := filepath.Rel(Root(tb), dir)
	if _, err := fmt.Fprintf(file, "%s: %s needs ../shared/%s\n", filepath.ToSlash(folder), tb.Name(), name); err != nil {
		tb.Fatal(err)
	}
}
