// Package manual checks the manual's size, links and tables.
package manual

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/manyfront/manyfront/internal/testing/testkit"
)

const maxPages = 24

var (
	codeBlock   = regexp.MustCompile("(?ms)^```.*?^```")
	codeSpan    = regexp.MustCompile("`[^`\n]*`")
	link        = regexp.MustCompile(`\]\(([^):\s]+)\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuation = regexp.MustCompile(`[^\pL\pN_ -]`)
)

func manualPages(t *testing.T, checkout fs.FS) (pages []string) {
	t.Helper()
	err := fs.WalkDir(checkout, "docs", func(name string, _ fs.DirEntry, err error) error {
		if path.Ext(name) == ".md" {
			pages = append(pages, name)
		}
		return err
	})
	if err != nil || len(pages) == 0 {
		t.Fatal("the manual has no pages:", err)
	}
	return pages
}

// prose returns a page without its code blocks.
func prose(checkout fs.FS, page string) string {
	return codeBlock.ReplaceAllString(string(testkit.Must(fs.ReadFile(checkout, page))), "")
}

// anchors names the headings of a page as GitHub does.
func anchors(text string) (names []string) {
	seen := map[string]int{}
	for _, match := range heading.FindAllStringSubmatch(text, -1) {
		name := strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-")
		if seen[name]++; seen[name] > 1 {
			name = fmt.Sprintf("%s-%d", name, seen[name]-1)
		}
		names = append(names, name)
	}
	return names
}

func brokenLinks(checkout fs.FS, page string) (broken []string) {
	for _, match := range link.FindAllStringSubmatch(codeSpan.ReplaceAllString(prose(checkout, page), ""), -1) {
		file, anchor, _ := strings.Cut(match[1], "#")
		target := page
		if file != "" {
			target = path.Join(path.Dir(page), file)
		}
		_, err := fs.Stat(checkout, target)
		if err != nil || anchor != "" && !slices.Contains(anchors(prose(checkout, target)), anchor) {
			broken = append(broken, match[1])
		}
	}
	return broken
}

func TestTheManualIsShortAndListed(t *testing.T) {
	checkout := os.DirFS(testkit.Root(t))
	pages, readme := manualPages(t, checkout), prose(checkout, "README.md")
	if len(pages) > maxPages {
		t.Errorf("the manual has %d pages; merge some, to leave at most %d", len(pages), maxPages)
	}
	for _, page := range pages {
		if !slices.Contains([]string{"docs/guide", "docs/reference", "docs/internals"}, path.Dir(page)) {
			t.Errorf("%s belongs in guide, reference or internals", page)
		}
		if !strings.Contains(readme, "]("+page) {
			t.Errorf("README.md does not link to %s", page)
		}
	}
}

func TestLinksResolve(t *testing.T) {
	checkout := os.DirFS(testkit.Root(t))
	pages := manualPages(t, checkout)
	for _, pattern := range []string{"*.md", "examples/*/*.md", "sdk/*/*.md", "benchmarks/*/*/*.md"} {
		matches := testkit.Must(fs.Glob(checkout, pattern))
		if len(matches) == 0 {
			t.Errorf("nothing matches %s", pattern)
		}
		pages = append(pages, matches...)
	}
	for _, page := range pages {
		for _, target := range brokenLinks(checkout, page) {
			t.Errorf("%s links to %s, which is absent", page, target)
		}
	}
}

func TestBrokenLinksAreNoticed(t *testing.T) {
	checkout := fstest.MapFS{
		"b.md": {Data: []byte("# The `run`, again\n## Limits\n## Limits\n```sh\n# comment\n```\n")},
		"docs/a.md": {Data: []byte("# Top\n[a](#top) [b](../b.md#the-run-again) [c](../b.md#limits-1) [d](https://example.com) `x[0](y)`\n" +
			"[e](b.md) [f](#limits) [g](../b.md#comment)\n")},
	}
	if got, want := brokenLinks(checkout, "docs/a.md"), []string{"b.md", "#limits", "../b.md#comment"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
