package dashboard

import (
	"errors"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/run/collected"
)

func TestCollectedFilesAreDownloadsWithoutAnOrigin(t *testing.T) {
	dir := t.TempDir()
	bundle := collected.Dir(dir, 7)
	if err := errors.Join(os.MkdirAll(filepath.Join(bundle, "out"), 0o700),
		os.WriteFile(filepath.Join(dir, "run.db"), []byte("the run"), 0o600),
		os.WriteFile(filepath.Join(bundle, "out", "a b.html"), []byte("<script></script>"), 0o600),
		os.WriteFile(filepath.Join(bundle, "plot.svg"), []byte("<svg/>"), 0o600),
		os.Symlink("../../run.db", filepath.Join(bundle, "link.png"))); err != nil {
		t.Fatal(err)
	}
	s := listen(t, Config{Token: "t"})
	s.ShowRun(dir)
	for name, want := range map[string]string{"out/a%20b.html": "application/octet-stream", "plot.svg": "image/svg+xml"} {
		response, body := ask(t, s, "GET", "/collected/7/"+name+"?token=t")
		if h := response.Header; body[0] != '<' || h.Get("Content-Type") != want || h.Get("X-Content-Type-Options") != "nosniff" ||
			!strings.HasPrefix(h.Get("Content-Security-Policy"), "sandbox;") || !strings.HasPrefix(h.Get("Content-Disposition"), "attachment") {
			t.Errorf("%s gave %q with %v", name, body, h)
		}
	}
	expectStatus(t, s, http.StatusUnauthorized, "GET", "/collected/7/plot.svg")
	for _, path := range []string{"7/link.png", "7/%2e%2e%2f%2e%2e%2frun.db", "7/out", "7/", "8/plot.svg", "%2e%2e/run.db"} {
		expectStatus(t, s, http.StatusNotFound, "GET", "/collected/"+path+"?token=t")
	}
}
