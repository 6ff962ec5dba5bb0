package launch

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/run/collected"
)

// keptShare is the most that failed folders may take of the space that would be free without them.
const keptShare = 0.1

type keptFile struct {
	path string
	size int64
}

// trim removes the largest files of a failed folder until it fits what room is left,
// and says so in its log. Logs and inputs are small, so they stay longest.
func (f *Folder) trim() {
	files, size := listFiles(f.Path)
	w := f.owner
	w.mu.Lock()
	room := min(w.keepBytes, int64(keptShare*(freeBytes(f.Path)+float64(w.keptBytes+size)))) - w.keptBytes
	slices.SortFunc(files, func(a, b keptFile) int { return cmp.Compare(b.size, a.size) })
	excess := 0
	for ; excess < len(files) && size > max(room, 0); excess++ {
		size -= files[excess].size
	}
	w.keptBytes += size
	w.mu.Unlock()
	if excess == 0 {
		return
	}
	var note strings.Builder
	note.WriteString("\n--- removed for want of room (evaluator.keep_limit_mib, or a tenth of the free space)\n")
	for i, file := range files[:excess] {
		const mostListed = 100
		if os.Remove(file.path) == nil && i < mostListed {
			fmt.Fprintf(&note, "%s, %d bytes\n", strings.TrimPrefix(file.path, f.Path+string(filepath.Separator)), file.size)
		}
	}
	log, _ := os.ReadFile(filepath.Join(f.Path, collected.LogName))
	_ = f.Write(collected.LogName, string(log)+note.String(), 0o644) // the note is a courtesy
}

// listFiles follows no link, and leaves out our own log.
func listFiles(dir string) (files []keptFile, size int64) {
	_ = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() && path != filepath.Join(dir, collected.LogName) {
			if info, err := entry.Info(); err == nil {
				files, size = append(files, keptFile{path, info.Size()}), size+info.Size()
			}
		}
		return nil
	})
	return files, size
}

// unknownSpace stands for free space that cannot be measured, and limits nothing.
const unknownSpace = 1 << 60
