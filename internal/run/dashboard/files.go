package dashboard

import (
	"cmp"
	"mime"
	"net/http"
	"path"
	"strconv"
	"time"

	"github.com/manyfront/manyfront/internal/run/collected"
	"github.com/manyfront/manyfront/internal/run/report"
)

// downloadTimeout lets the largest file through at 300 kB a second.
const downloadTimeout = time.Hour

// serveFiles serves what was collected for the run in dir. A model wrote it, so it is a
// download, and should a browser open it all the same, it has no origin and runs no script.
func serveFiles(dir string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		id, err := strconv.ParseUint(r.PathValue("id"), 10, 64)
		name := r.PathValue("name")
		if err != nil || collected.CheckName(name) != nil {
			http.NotFound(w, r)
			return
		}
		file, err := collected.Open(collected.Dir(dir, id), name)
		if err != nil {
			http.NotFound(w, r)
			return
		}
		defer file.Close()
		header := w.Header()
		header.Set("Content-Security-Policy", "sandbox; default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'")
		header.Set("Content-Type", cmp.Or(report.ImageType(name), "application/octet-stream"))
		header.Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": path.Base(name)}))
		_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(downloadTimeout)) // or the usual one holds
		http.ServeContent(w, r, "", time.Time{}, file)
	}
}
