package store

import "os"

// networkVariable, when set, names a network filesystem that detection misses.
const networkVariable = "MANYFRONT_NETWORK_FILESYSTEM"

// networkFilesystem names the filesystem of dir, and is empty only if that is known to
// be local. SQLite's write-ahead log needs memory that they cannot share.
func networkFilesystem(dir string) string {
	if name := os.Getenv(networkVariable); name != "" {
		return name
	}
	return detectNetwork(dir)
}
