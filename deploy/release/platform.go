package main

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
)

type platform struct{ os, arch, wheelTag string }

// A static binary suits both C libraries. macOS 12 is the oldest that Go 1.26 supports.
var platforms = []platform{
	{"linux", "amd64", "manylinux2014_x86_64.musllinux_1_1_x86_64"},
	{"linux", "arm64", "manylinux2014_aarch64.musllinux_1_1_aarch64"},
	{"darwin", "amd64", "macosx_12_0_x86_64"},
	{"darwin", "arm64", "macosx_12_0_arm64"},
	{"windows", "amd64", "win_amd64"},
	{"windows", "arm64", "win_arm64"},
}

// selectPlatforms returns them all if none is named.
func selectPlatforms(names []string) ([]platform, error) {
	if len(names) == 0 {
		return platforms, nil
	}
	var selected []platform
	for _, name := range names {
		at := slices.IndexFunc(platforms, func(p platform) bool { return p.os+"/"+p.arch == name })
		if at < 0 {
			return nil, fmt.Errorf("PLATFORMS has %q; give linux, darwin or windows, a slash, and amd64 or arm64", name)
		}
		selected = append(selected, platforms[at])
	}
	return selected, nil
}

func (p platform) binary() string {
	if p.os == "windows" {
		return "manyfront.exe"
	}
	return "manyfront"
}

// extras lists the files of the checkout that go with the binary.
func (p platform) extras() []string {
	if p.os == "linux" {
		return []string{"LICENSE", "deploy/slurm/manyfront-slurm", "deploy/systemd/manyfront-node@.service", "deploy/systemd/manyfront.slice"}
	}
	return []string{"LICENSE"}
}

func (p platform) goCommand(args ...string) *exec.Cmd {
	cmd := exec.Command("go", args...)
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+p.os, "GOARCH="+p.arch)
	return cmd
}
