package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

func TestWheelVersion(t *testing.T) {
	for version, want := range map[string]string{
		"v1.2.3":                 "1.2.3",
		"v1.2.3-rc.1":            "1.2.3rc1",
		"v1.2.3-4-gabc123-dirty": "1.2.3+4.gabc123.dirty",
		"1234567":                "0.0.0+1234567",
	} {
		if got := wheelVersion(version); got != want {
			t.Errorf("%s gives %s, want %s", version, got, want)
		}
	}
}

func TestBadRequestsAreRefusedBeforeBuilding(t *testing.T) {
	for want, r := range map[string]release{"VERSION": {version: "../v1"}, "PLATFORMS": {version: "v1"}} {
		if err := r.build([]string{"plan9/386"}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a word on %s", err, want)
		}
	}
}

func TestZipHoldsOneFolder(t *testing.T) {
	stage := t.TempDir()
	harness.WriteFile(t, stage, "manyfront.exe", "program")
	path, err := writeArchive(stage, t.TempDir(), "release", true)
	if err != nil {
		t.Fatal(err)
	}
	archive, err := zip.OpenReader(path)
	if err != nil {
		t.Fatal(err)
	}
	defer archive.Close()
	if content, err := fs.ReadFile(archive, "release/manyfront.exe"); string(content) != "program" {
		t.Errorf("got %q, %v", content, err)
	}
}

func TestLicencesOfTheUsedFoldersAreGathered(t *testing.T) {
	root := t.TempDir()
	harness.WriteFile(t, root, "used/deep/license.go", "code")
	harness.WriteFile(t, root, "unused/LICENSE", "unused")
	components := componentSet{}
	components.add("m@v1", root, filepath.Join(root, "used", "deep"))
	var text bytes.Buffer
	if err := components["m@v1"].writeLicences(&text, "m@v1"); err == nil {
		t.Error("a module without a licence was accepted")
	}
	harness.WriteFile(t, root, "THIRD_PARTY_LICENSES/other", "first\n")
	harness.WriteFile(t, root, "used/COPYING", "second")
	want := "\n==== m@v1/THIRD_PARTY_LICENSES/other ====\n\nfirst\n\n==== m@v1/used/COPYING ====\n\nsecond"
	if err := components["m@v1"].writeLicences(&text, "m@v1"); err != nil || text.String() != want {
		t.Errorf("got %q, %v", text.String(), err)
	}
}
