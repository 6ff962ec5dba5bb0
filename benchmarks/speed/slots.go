//go:build linux

package main

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strconv"
	"sync"
	"time"
)

// sleeperStudy writes a study whose model is this program, and returns its log too.
func (b *bench) sleeperStudy(mean time.Duration) (study, log string) {
	study, log = b.path()+".yaml", b.path()
	text := "variables:\n"
	for i := range sleeperVariables {
		text += fmt.Sprintf("  - {name: x%d, type: real, min: 0, max: 1}\n", i+1)
	}
	text += fmt.Sprintf("objectives: [{name: f1}, {name: f2}]\nevaluator: {protocol: lines, command: [%q, sleeper, %s, %q]}\n",
		must(os.Executable()), mean, log)
	check(os.WriteFile(study, []byte(text), 0o600))
	return study, log
}

// busy runs real nodes until the last point of the budget has begun.
func (b *bench) busy(nodes, slots, budget int, mean time.Duration, args ...string) float64 {
	defer b.killAll()
	study, log := b.sleeperStudy(mean)
	address := b.path()
	b.start(slices.Concat([]string{"run", study, "--out", b.path(), "--evaluations", strconv.Itoa(budget)}, coordinatorArgs(address), args)...)
	for range nodes {
		b.start("node", study, "--slots", strconv.Itoa(slots), "--address-file", address)
	}
	await("the last point", time.Second, func() bool {
		text, _ := os.ReadFile(log)
		return bytes.Count(text, []byte("\n")) >= budget
	})
	return busyShare(readSpells(log), nodes*slots)
}

// barrier hands out a generation only when the whole last one has ended.
func (b *bench) barrier(slots, generations int, mean time.Duration) float64 {
	path := b.path()
	log := openLog(path)
	defer log.Close()
	for generation := 0; generation <= generations; generation++ {
		if generation == generations {
			mean = 0 // only its start matters
		}
		var napping sync.WaitGroup
		for slot := range slots {
			napping.Go(func() { nap(log, slot, mean) })
		}
		napping.Wait()
	}
	return busyShare(readSpells(path), slots)
}

func busyRow(work string, share float64, peer string) row {
	return row{work, fmt.Sprintf("%.1f%% busy", 100*share), peer, "95%", share >= 0.95}
}

func busySlots(b *bench) []row {
	barrier := fmt.Sprintf("a generation barrier, %.0f%%", 100*b.barrier(1000, 2, time.Second))
	var rows []row
	for _, algorithm := range []string{"nsga2", "mocs2", "cpea"} {
		share := b.busy(100, 10, 25_000, time.Second, "--algorithm", algorithm)
		rows = append(rows, busyRow("100 nodes, 1,000 slots, sleeps of mean 1 s, `"+algorithm+"`", share, barrier))
	}
	return rows
}

func busySlotsOfDefault(b *bench) []row {
	return []row{busyRow("256 slots, sleeps of mean 10 s, the default algorithm", b.busy(8, 32, 2000, 10*time.Second), "")}
}

// join times a node from the start of its process to its model's first call.
func join(b *bench) []row {
	study, log := b.sleeperStudy(time.Hour)
	address := b.path()
	b.start(append([]string{"run", study, "--out", b.path(), "--evaluations", "1000"}, coordinatorArgs(address)...)...)
	const nodes = 10
	slowest := 0.0
	for node := range nodes + 1 {
		began := time.Now()
		b.start("node", study, "--slots", "1", "--address-file", address)
		await("the node's first call", 5*time.Millisecond, func() bool { return len(readSpells(log)) > node })
		if node > 0 { // the first also waits for the coordinator
			slowest = max(slowest, time.Since(began).Seconds())
		}
	}
	return []row{{"A node joins", fmt.Sprintf("has work in %.2f s, the slowest of %d", slowest, nodes), "", "2 s", slowest <= 2}}
}
