//go:build unix

// Package e2e tests the binary from outside, with real processes, sockets and files.
package e2e

import (
	"os"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

func TestMain(m *testing.M) { os.Exit(harness.Main(m)) }
