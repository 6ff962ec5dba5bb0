//go:build linux

package main

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

func zdt1(evaluations int, out string) []string {
	return []string{"run", "--problem", "zdt1", "--algorithm", "nsga2", "--seed", "1", "--evaluations", strconv.Itoa(evaluations), "--out", out}
}

// throughput times the whole command, with the algorithm and the closing report.
// ZDT1 stands for a no-op: it takes well under a microsecond.
func throughput(b *bench) []row {
	const ours, byDask, byOptuna = 200_000, 5000, 100
	seconds := medians(3, func() float64 {
		defer b.killAll()
		address := b.path()
		for range 2 {
			b.start("node", "--problem", "zdt1", "--slots", "1", "--address-file", address)
		}
		seconds, _ := b.run(slices.Concat(zdt1(ours, b.path()), coordinatorArgs(address))...)
		return seconds
	}, b.peer("dask", strconv.Itoa(byDask)), b.peer("optuna", strconv.Itoa(byOptuna)))
	rate, dask, optuna := ours/seconds[0], byDask/seconds[1], byOptuna/seconds[2]
	return []row{{
		"No-op evaluations of 30 variables on two nodes, each committed",
		fmt.Sprintf("%.0f a second: %.0f× Dask", rate, rate/dask),
		fmt.Sprintf("Dask, nothing stored, %.0f a second; Optuna on SQLite, %.0f", dask, optuna),
		"40× Dask, and 20,000 a second", rate >= 40*dask && rate >= 20_000,
	}}
}

func wholeCommand(b *bench) []row {
	pymoo := b.peer("pymoo", "100", "25000")
	seconds := medians(7, timed(func() { b.run(zdt1(25_000, b.path())...) }), timed(func() { pymoo() }))
	return []row{faster("NSGA-II, ZDT1, population 100, 25,000 evaluations: the whole command, all stored",
		seconds[0], "pymoo's whole process", seconds[1], 3)}
}

func million(b *bench) []row {
	const million = 1_000_000
	out := b.path()
	small := medians(3, timed(func() { b.run(zdt1(million/10, b.path())...) }))[0]
	large, memory := b.run(zdt1(million, out)...)
	status := medians(5, timed(func() { b.run("status", out) }))[0]
	export, exportMemory := b.run("export", out, "--what", "evaluations")

	began := time.Now()
	resumed := b.start("resume", out, "--evaluations", strconv.Itoa(million+100))
	await("a new evaluation", 20*time.Millisecond, func() bool { return harness.Ended(out) > million })
	resume := time.Since(began).Seconds()
	check(resumed.Wait())
	whole := time.Since(began).Seconds()
	return []row{
		{"1,000,000 evaluations", fmt.Sprintf("%.1f s: %.1f× as long", large, large/small),
			fmt.Sprintf("100,000 evaluations, %.2f s", small), "at most 12×", large <= 12*small},
		{"… its peak memory", fmt.Sprintf("%.0f MB", memory), "", "under 500 MB", memory < 500},
		{"… `resume`, to the first new evaluation stored",
			fmt.Sprintf("%.1f s (%.1f s with 100 more and the report)", resume, whole), "", "under 5 s", resume < 5},
		{"… `status`", fmt.Sprintf("%.3f s", status), "", "under 0.2 s", status < 0.2},
		{"… `export` of every evaluation", fmt.Sprintf("%.1f s in %.0f MB", export, exportMemory), "", "streams, under 500 MB", exportMemory < 500},
	}
}
