//go:build linux

package main

import (
	"bufio"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/manyfront/manyfront/problems"
	"github.com/manyfront/manyfront/problems/zdt"
)

const sleeperVariables = 10

// sleeper is a `lines` model: ZDT1 after a sleep. Its arguments are the mean of
// the sleep and the log.
func sleeper(args []string) {
	mean, log := must(time.ParseDuration(args[0])), openLog(args[1])
	problem := must(zdt.ZDT1.New(zdt.Options{Variables: sleeperVariables}))
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		var x problems.Point
		for field := range strings.FieldsSeq(lines.Text()) {
			x = append(x, must(strconv.ParseFloat(field, 64)))
		}
		nap(log, os.Getpid(), mean)
		outcome := must(problem.Evaluate(context.Background(), x))
		fmt.Println(outcome.Objectives[0], outcome.Objectives[1])
	}
}

func openLog(path string) *os.File {
	return must(os.OpenFile(path, os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600))
}

// nap sleeps for a log-normal time with σ = 1. It logs the plan beforehand, so
// that a late wake-up counts as idle time.
func nap(log *os.File, slot int, mean time.Duration) {
	length := time.Duration(float64(mean) * math.Exp(rand.NormFloat64()-0.5))
	must(fmt.Fprintln(log, slot, time.Now().UnixNano(), int64(length)))
	time.Sleep(length)
}

// A spell is one logged nap, in nanoseconds.
type spell struct{ slot, start, length int64 }

func readSpells(path string) []spell {
	text, _ := os.ReadFile(path) // it is absent until the first nap
	var spells []spell
	for line := range strings.Lines(string(text)) {
		var s spell
		if _, err := fmt.Sscan(line, &s.slot, &s.start, &s.length); err == nil && strings.HasSuffix(line, "\n") {
			spells = append(spells, s)
		}
	}
	return spells
}

// busyShare covers the time from when every slot has had work to the last start.
func busyShare(spells []spell, slots int) float64 {
	var from, to, busy int64
	seen := map[int64]bool{}
	for _, s := range spells {
		if !seen[s.slot] {
			seen[s.slot], from = true, max(from, s.start)
		}
		to = max(to, s.start)
	}
	for _, s := range spells {
		busy += max(0, min(s.start+s.length, to)-max(s.start, from))
	}
	return float64(busy) / float64(to-from) / float64(slots)
}
