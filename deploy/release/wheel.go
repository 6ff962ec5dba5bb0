package main

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

var (
	tagPattern = regexp.MustCompile(`^v?(\d+\.\d+\.\d+)(?:-(a|alpha|b|beta|rc)\.?(\d+))?(?:[-+](.+))?$`)
	separators = strings.NewReplacer("-", ".", "+", ".", "_", ".")
)

// wheelVersion words a release as PEP 440 asks. What follows a tag becomes a local version.
func wheelVersion(version string) string {
	public, local := "0.0.0", version
	if parts := tagPattern.FindStringSubmatch(version); parts != nil {
		public, local = parts[1]+parts[2]+parts[3], parts[4]
	}
	if local == "" {
		return public
	}
	return public + "+" + separators.Replace(local)
}

// buildWheel returns the path of the wheel.
func (r *release) buildWheel(p platform, stage string) (string, error) {
	cmd := exec.Command(r.python, "-m", "hatchling", "build", "--target", "wheel", "--directory", stage)
	cmd.Dir = "sdk/python"
	cmd.Env = append(os.Environ(), "MANYFRONT_WHEEL_BINARY="+filepath.Join(stage, p.binary()),
		"MANYFRONT_WHEEL_PLATFORM="+p.wheelTag, "MANYFRONT_WHEEL_VERSION="+wheelVersion(r.version))
	if said, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building the wheel: %w\n%s", err, said)
	}
	built, err := fs.Glob(os.DirFS(stage), "*.whl")
	if err != nil || len(built) != 1 {
		return "", fmt.Errorf("hatchling made %d wheels, not one", len(built))
	}
	path := filepath.Join(r.out, built[0])
	return path, copyFile(filepath.Join(stage, built[0]), path)
}
