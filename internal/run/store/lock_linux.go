package store

import "golang.org/x/sys/unix"

// lockDescriptor takes a record lock, which network filesystems honour across
// hosts, as not all do for flock. It belongs to this descriptor, so it survives
// the closing of another one in this process.
func lockDescriptor(fd uintptr) error {
	return unix.FcntlFlock(fd, unix.F_OFD_SETLK, &unix.Flock_t{Type: unix.F_WRLCK})
}
