package report

import (
	"encoding/base64"
	"io"
	"maps"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/run/collected"
)

const (
	// mostListed bounds the files that a page names. The designs on the fronts come first.
	mostListed = 30_000
	// embeddedBytes bounds the images of the recommended designs, which travel inside a saved page.
	embeddedBytes = 4 << 20
)

var imageTypes = map[string]string{
	".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".gif": "image/gif", ".webp": "image/webp", ".svg": "image/svg+xml",
}

// ImageType returns the media type of a collected file that the page shows, or "" for one that it links.
func ImageType(name string) string { return imageTypes[strings.ToLower(path.Ext(name))] }

// A fileTable lists the collected files of the page's designs.
type fileTable struct {
	// Base is the relative URL of the folder that holds a folder for each design.
	Base    string                  `json:"base"`
	Designs map[uint64][]listedFile `json:"designs"`
}

type listedFile struct {
	collected.File
	Image bool `json:"image,omitempty"`
	// Content is a data URL, where the page holds the image itself.
	Content string `json:"content,omitempty"`
}

func newFileTable(runDir string, ids []uint64) fileTable {
	t := fileTable{Base: collected.FolderName + "/", Designs: map[uint64][]listedFile{}}
	if _, err := os.Stat(filepath.Join(runDir, collected.FolderName)); err != nil {
		return t
	}
	listed := 0
	for _, id := range ids {
		for _, file := range collected.List(collected.Dir(runDir, id)) {
			t.Designs[id] = append(t.Designs[id], listedFile{File: file, Image: ImageType(file.Name) != ""})
		}
		if listed += len(t.Designs[id]); listed >= mostListed {
			break
		}
	}
	return t
}

// savedAt returns the table for a page that is kept at that path, and may be passed on alone.
func (t fileTable) savedAt(page, runDir string, recommended []alternative) fileTable {
	saved := fileTable{Base: t.Base, Designs: maps.Clone(t.Designs)}
	from, _ := filepath.Abs(filepath.Dir(page)) // without either, Rel fails
	to, _ := filepath.Abs(filepath.Join(runDir, collected.FolderName))
	if way, err := filepath.Rel(from, to); err == nil && len(t.Designs) > 0 {
		saved.Base = "./" + (&url.URL{Path: filepath.ToSlash(way)}).EscapedPath() + "/"
	}
	room := int64(embeddedBytes)
	for _, alternative := range recommended {
		files := slices.Clone(t.Designs[alternative.Knee])
		for i, file := range files {
			if file.Image && file.Size <= room {
				files[i].Content, room = dataURL(collected.Dir(runDir, alternative.Knee), file.File), room-file.Size
				saved.Designs[alternative.Knee] = files
			}
		}
	}
	return saved
}

// dataURL returns "" for a file that cannot be read.
func dataURL(dir string, file collected.File) string {
	source, err := collected.Open(dir, file.Name)
	if err != nil {
		return ""
	}
	defer source.Close()
	content, err := io.ReadAll(io.LimitReader(source, file.Size))
	if err != nil {
		return ""
	}
	return "data:" + ImageType(file.Name) + ";base64," + base64.StdEncoding.EncodeToString(content)
}
