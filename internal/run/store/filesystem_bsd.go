//go:build darwin || freebsd

package store

import (
	"strings"

	"golang.org/x/sys/unix"
)

func detectNetwork(dir string) string {
	var info unix.Statfs_t
	if unix.Statfs(dir, &info) != nil {
		return ""
	}
	name := unix.ByteSliceToString(info.Fstypename[:])
	if info.Flags&unix.MNT_LOCAL == 0 || strings.Contains(name, "fuse") {
		return name
	}
	return ""
}
