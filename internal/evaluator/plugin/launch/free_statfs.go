//go:build linux || darwin || freebsd

package launch

import "syscall"

// freeBytes returns the space that this user can still fill on the filesystem of dir.
func freeBytes(dir string) float64 {
	var stat syscall.Statfs_t
	if err := syscall.Statfs(dir, &stat); err != nil || stat.Blocks == 0 {
		return unknownSpace
	}
	return float64(stat.Bavail) * float64(stat.Bsize)
}
