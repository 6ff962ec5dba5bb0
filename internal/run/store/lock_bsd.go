//go:build unix && !linux

package store

import "golang.org/x/sys/unix"

// lockDescriptor uses flock, which here shares one table with record locks.
func lockDescriptor(fd uintptr) error {
	return unix.Flock(int(fd), unix.LOCK_EX|unix.LOCK_NB)
}
