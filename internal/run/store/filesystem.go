package store

import "os"

// networkVariable, when set, names a network filesystem that detection misses.
const networkVariable = "MANYFRONT_NETWORK_FILESYSTEM"

// networkFilesystem names the filesystem of dir if hosts can share it, and is
// otherwise empty. SQLite's write-ahead log needs memory that they cannot share.
func networkFilesystem(dir string) string {
	if name := os.Getenv(networkVariable); name != "" {
		return name
	}
	return detectNetwork(dir)
}
