//go:build darwin || freebsd

package store

import (
	"slices"

	"golang.org/x/sys/unix"
)

func detectNetwork(dir string) string {
	var info unix.Statfs_t
	if unix.Statfs(dir, &info) != nil {
		return "of unknown type"
	}
	name := unix.ByteSliceToString(info.Fstypename[:])
	if info.Flags&unix.MNT_LOCAL == 0 || !slices.Contains([]string{"apfs", "hfs", "ufs", "zfs", "tmpfs"}, name) {
		return name
	}
	return ""
}
