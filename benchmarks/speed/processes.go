//go:build linux

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// A bench is a scratch folder and the processes that were started for one group.
type bench struct {
	dir     string
	made    int
	started []*exec.Cmd
}

// path returns a new name in the scratch folder.
func (b *bench) path() string {
	b.made++
	return filepath.Join(b.dir, strconv.Itoa(b.made))
}

// start runs manyfront in the background.
func (b *bench) start(args ...string) *exec.Cmd { return b.startProgram(*binary, args...) }

func (b *bench) startProgram(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	check(cmd.Start())
	b.started = append(b.started, cmd)
	return cmd
}

// run runs manyfront to its end, and returns its seconds and peak megabytes.
func (b *bench) run(args ...string) (seconds, megabytes float64) {
	began := time.Now()
	cmd := b.start(args...)
	if err := cmd.Wait(); err != nil {
		panic(fmt.Sprintf("manyfront %v: %v", args, err))
	}
	return time.Since(began).Seconds(), float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1000
}

func (b *bench) killAll() {
	for _, cmd := range b.started {
		_ = cmd.Process.Kill() // most have ended
	}
	for _, cmd := range b.started {
		_ = cmd.Wait()
	}
	b.started = nil
}

func (b *bench) output(name string, args ...string) string {
	cmd := exec.Command(name, args...)
	var log strings.Builder
	cmd.Stderr = &log
	// The threads of a linear-algebra library only slow these small problems.
	cmd.Env = append(os.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1")
	text, err := cmd.Output()
	if err != nil {
		panic(fmt.Sprintf("%s %v: %v\n%s", name, args, err, &log))
	}
	return strings.TrimSpace(string(text))
}

// peer returns a measurement of the seconds that peers.py gives for a piece of work.
func (b *bench) peer(args ...string) func() float64 {
	return func() float64 {
		return must(strconv.ParseFloat(b.output(*python, append([]string{*script}, args...)...), 64))
	}
}

func await(what string, period time.Duration, holds func() bool) {
	for deadline := time.Now().Add(10 * time.Minute); !holds(); time.Sleep(period) {
		if time.Now().After(deadline) {
			panic("gave up waiting for " + what)
		}
	}
}

// coordinatorArgs make a coordinator that only uses nodes.
func coordinatorArgs(addressFile string) []string {
	return []string{"--slots", "0", "--listen", "127.0.0.1:0", "--address-file", addressFile}
}
