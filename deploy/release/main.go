// Release builds the archives and wheels of a release. `make dist` runs it from the
// root of the checkout.
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

const program = "./cmd/manyfront"

var versionPattern = regexp.MustCompile(`^[A-Za-z0-9]+([._+-][A-Za-z0-9]+)*$`)

type release struct {
	version, ldflags, out string
	// python has hatchling. If it is empty, no wheels are built.
	python string
}

func main() {
	var r release
	flag.StringVar(&r.version, "version", "", "the name of the release")
	flag.StringVar(&r.ldflags, "ldflags", "", "flags for the linker")
	flag.StringVar(&r.out, "out", "dist", "the folder to write to")
	flag.StringVar(&r.python, "python", "", "build wheels too, with this interpreter")
	flag.Parse()
	if err := r.build(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "dist:", err)
		os.Exit(1)
	}
}

func (r *release) build(names []string) error {
	if !versionPattern.MatchString(r.version) {
		return fmt.Errorf("VERSION is %q; give one like v1.2.3", r.version)
	}
	platforms, err := selectPlatforms(names)
	if err != nil {
		return err
	}
	if r.out, err = filepath.Abs(r.out); err != nil {
		return err
	}
	if err := os.MkdirAll(r.out, 0o777); err != nil {
		return err
	}
	var sums strings.Builder
	for _, p := range platforms {
		files, err := r.buildFor(p)
		if err != nil {
			return fmt.Errorf("%s/%s: %w", p.os, p.arch, err)
		}
		for _, path := range files {
			content, err := os.ReadFile(path)
			if err != nil {
				return err
			}
			fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(content), filepath.Base(path))
			fmt.Println(path)
		}
	}
	return os.WriteFile(filepath.Join(r.out, "SHA256SUMS"), []byte(sums.String()), 0o666)
}

// buildFor returns the paths of the files that it made.
func (r *release) buildFor(p platform) ([]string, error) {
	stage, err := os.MkdirTemp("", "manyfront-dist-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(stage)
	if err := r.gather(p, stage); err != nil {
		return nil, err
	}
	archive, err := writeArchive(stage, r.out, fmt.Sprintf("manyfront-%s-%s-%s", r.version, p.os, p.arch), p.os == "windows")
	if err != nil || r.python == "" {
		return []string{archive}, err
	}
	wheel, err := r.buildWheel(p, stage)
	return []string{archive, wheel}, err
}

// gather fills a folder with what a platform's archive holds.
func (r *release) gather(p platform, stage string) error {
	if _, err := output(p.goCommand("build", "-ldflags", r.ldflags, "-o", filepath.Join(stage, p.binary()), program)); err != nil {
		return err
	}
	licences, err := thirdPartyLicences(p)
	if err != nil {
		return err
	}
	err = os.WriteFile(filepath.Join(stage, "THIRD_PARTY_LICENSES"), licences, 0o644)
	for _, path := range p.extras() {
		err = errors.Join(err, copyFile(path, filepath.Join(stage, filepath.Base(path))))
	}
	return err
}

func copyFile(from, to string) error {
	content, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return os.WriteFile(to, content, mode(to))
}

func output(cmd *exec.Cmd) (string, error) {
	cmd.Stderr = os.Stderr
	text, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w", strings.Join(cmd.Args[:2], " "), err)
	}
	return strings.TrimSpace(string(text)), nil
}
