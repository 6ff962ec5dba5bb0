package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// Entries have a fixed date and no owner, so that the same files give the same archive.
var entryDate = time.Date(2020, time.January, 1, 0, 0, 0, 0, time.UTC)

type entry struct {
	name    string
	content []byte
}

// mode goes by name, since the host's file system may have no modes.
func mode(path string) fs.FileMode {
	if slices.Contains([]string{"manyfront", "manyfront.exe", "manyfront-slurm"}, filepath.Base(path)) {
		return 0o755
	}
	return 0o644
}

// writeArchive packs the files of stage as the folder name, and returns the archive's path.
func writeArchive(stage, out, name string, zipped bool) (string, error) {
	files, err := os.ReadDir(stage)
	if err != nil {
		return "", err
	}
	entries := make([]entry, len(files))
	for i, file := range files {
		entries[i].name = name + "/" + file.Name()
		if entries[i].content, err = os.ReadFile(filepath.Join(stage, file.Name())); err != nil {
			return "", err
		}
	}
	pack, path := packTar, filepath.Join(out, name+".tar.gz")
	if zipped {
		pack, path = packZip, filepath.Join(out, name+".zip")
	}
	var archive bytes.Buffer
	if err := pack(&archive, entries); err != nil {
		return "", err
	}
	return path, os.WriteFile(path, archive.Bytes(), 0o666)
}

func packTar(w io.Writer, entries []entry) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	for _, e := range entries {
		header := tar.Header{Name: e.name, Size: int64(len(e.content)), Mode: int64(mode(e.name)), ModTime: entryDate}
		if err := archive.WriteHeader(&header); err != nil {
			return err
		}
		if _, err := archive.Write(e.content); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), compressed.Close())
}

func packZip(w io.Writer, entries []entry) error {
	archive := zip.NewWriter(w)
	for _, e := range entries {
		header := zip.FileHeader{Name: e.name, Method: zip.Deflate, Modified: entryDate}
		header.SetMode(mode(e.name))
		file, err := archive.CreateHeader(&header)
		if err != nil {
			return err
		}
		if _, err := file.Write(e.content); err != nil {
			return err
		}
	}
	return archive.Close()
}
