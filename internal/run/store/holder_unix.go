//go:build unix

package store

import "golang.org/x/sys/unix"

func identify(path string) fileID {
	var info unix.Stat_t
	if unix.Stat(path, &info) != nil {
		return fileID{}
	}
	return fileID{uint64(info.Dev), info.Ino} //nolint:unconvert // its type differs from system to system
}
