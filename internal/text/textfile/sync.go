package textfile

import "os"

// SyncFolder makes the names in dir durable. It ignores failure, since Windows and
// some network filesystems cannot do that.
func SyncFolder(dir string) {
	if folder, err := os.Open(dir); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}
