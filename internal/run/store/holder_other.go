//go:build !linux

package store

// Elsewhere than on Linux, the lock alone speaks for the processes of this host.

func bootID() string       { return "" }
func pidNamespace() string { return "" }
func startOf(int) string   { return "" }
