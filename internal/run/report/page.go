package report

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html"
	"io"
	"io/fs"
	"path/filepath"
	"strings"
	"sync"

	"github.com/manyfront/manyfront/internal/text/textfile"
)

var (
	//go:embed web/*.js web/*.css web/page.html third_party/echarts/LICENSE* third_party/echarts/NOTICE
	sources embed.FS
	//go:embed third_party/echarts/echarts.min.js
	charts []byte
)

// A shell is the parts of the page that are the same for every run.
type shell struct {
	style, body, script []byte
	// policy lets these parts run, and nothing else be run, or fetched but collected images.
	policy string
}

var loadShell = sync.OnceValue(func() *shell {
	licences := html.EscapeString(string(concatenate("third_party/echarts/*")))
	s := &shell{
		style: concatenate("web/*.css"),
		body:  bytes.Replace(concatenate("web/page.html"), []byte("{{licences}}"), []byte(licences), 1),
		// The files share one scope, as they do for the type checker.
		script: fmt.Appendf(nil, "(() => {\n'use strict';\n%s\nstart();\n})();", concatenate("web/*.js")),
	}
	s.policy = fmt.Sprintf("default-src 'none'; script-src %s %s; style-src %s; img-src data: 'self' file:; "+
		"base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'; trusted-types default",
		digest(charts), digest(s.script), digest(s.style))
	return s
})

func concatenate(pattern string) []byte {
	var all []byte
	names, _ := fs.Glob(sources, pattern) // The patterns are constant, and the files embedded.
	for _, name := range names {
		text, _ := sources.ReadFile(name)
		all = append(append(all, text...), '\n')
	}
	return all
}

func digest(text []byte) string {
	sum := sha256.Sum256(text)
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// Page returns the page around what [Report.JSON] gave. A live one asks its server for news.
func Page(data []byte, live bool) io.Reader {
	s := loadShell()
	policy := s.policy
	if live {
		policy += "; connect-src 'self'"
	}
	head := fmt.Sprintf(`<!doctype html>
<html lang="en" data-live="%t">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="%s">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<link rel="icon" href="data:,">
<title>manyfront report</title>
<style>`, live, policy)
	return io.MultiReader(
		strings.NewReader(head), bytes.NewReader(s.style), strings.NewReader("</style>\n"), bytes.NewReader(s.body),
		strings.NewReader(`<script type="application/json" id="data">`), bytes.NewReader(data),
		strings.NewReader("</script>\n<script>"), bytes.NewReader(charts),
		strings.NewReader("</script>\n<script>"), bytes.NewReader(s.script), strings.NewReader("</script>\n</html>\n"),
	)
}

// Path returns where the report of the run in dir belongs.
func Path(dir string) string { return filepath.Join(dir, "report.html") }

// Save writes the page to a file, which is replaced whole or not at all.
func (r *Report) Save(path string) error {
	saved := *r
	saved.data.Files = r.data.Files.savedAt(path, r.dir, r.data.Alternatives)
	data, err := saved.JSON()
	if err != nil {
		return err
	}
	return textfile.Replace(path, Page(data, false))
}
