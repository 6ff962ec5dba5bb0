//go:build linux

// Command speed measures manyfront and its peers side by side, and prints the
// figures as a Markdown table. `make bench` runs it.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"runtime"
	"slices"
	"time"
)

var (
	binary = flag.String("binary", "bin/manyfront", "the manyfront to measure")
	python = flag.String("python", "python3", "a Python with the packages of requirements.txt")
	script = flag.String("peers", "benchmarks/speed/peers.py", "the script that runs the peers")
	only   = flag.String("only", "", "measure only the groups that match this `pattern`")
)

// A row is one figure beside its target.
type row struct {
	work, ours, peer, target string
	met                      bool
}

var groups = []struct {
	name    string
	measure func(*bench) []row
}{
	{"throughput", throughput},
	{"command", wholeCommand},
	{"library", library},
	{"algorithms", algorithmCosts},
	{"million", million},
	{"join", join},
	{"slots", busySlots},
	{"default", busySlotsOfDefault},
	{"heating", busySlotsOfHeating},
}

func main() {
	flag.Parse()
	if helper := map[string]func([]string){"sleeper": sleeper, "heating-node": heatingNode}[flag.Arg(0)]; helper != nil {
		helper(flag.Args()[1:])
		return
	}
	chosen, err := regexp.Compile(*only)
	if err != nil {
		log.Fatal(err)
	}
	within(func(b *bench) {
		fmt.Printf("%s on %d cores; %s\n\n", runtime.Version(), runtime.NumCPU(), b.output(*python, *script, "versions"))
	})
	fmt.Println("| Work | manyfront | Compared with | Target | |\n|---|---|---|---|---|")
	for _, group := range groups {
		if !chosen.MatchString(group.name) {
			continue
		}
		within(func(b *bench) {
			for _, r := range group.measure(b) {
				verdict := map[bool]string{true: "met", false: "**missed**"}[r.met]
				fmt.Printf("| %s | %s | %s | %s | %s |\n", r.work, r.ours, r.peer, r.target, verdict)
			}
		})
	}
}

// within cleans up after the work, also when it panics, which is how it fails.
func within(work func(*bench)) {
	b := &bench{dir: must(os.MkdirTemp("", "manyfront-bench-"))}
	defer os.RemoveAll(b.dir)
	defer b.killAll()
	work(b)
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// medians takes turns among the measurements, so that a busy spell hits them alike.
func medians(rounds int, measurements ...func() float64) []float64 {
	samples := make([][]float64, len(measurements))
	for range rounds {
		for i, measure := range measurements {
			samples[i] = append(samples[i], measure())
		}
	}
	middle := make([]float64, len(samples))
	for i := range samples {
		slices.Sort(samples[i])
		middle[i] = samples[i][rounds/2]
	}
	return middle
}

// timed returns a measurement of the work's seconds on the wall clock.
func timed(work func()) func() float64 {
	return func() float64 {
		runtime.GC()
		began := time.Now()
		work()
		return time.Since(began).Seconds()
	}
}

// faster compares our seconds with a peer's.
func faster(work string, ours float64, peer string, theirs, target float64) row {
	return row{
		work, fmt.Sprintf("%.3f s: %.1f× faster", ours, theirs/ours), fmt.Sprintf("%s, %.3f s", peer, theirs),
		fmt.Sprintf("%g×", target), theirs/ours >= target,
	}
}
