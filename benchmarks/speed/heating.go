//go:build linux

package main

import (
	"context"
	"os"
	"strconv"
	"time"

	"github.com/manyfront/manyfront/evaluator"
	"github.com/manyfront/manyfront/problems"
	"github.com/manyfront/manyfront/problems/districtheating"
)

const heatingNodes, heatingSlots, heatingMean = 10, 100, 10 * time.Second

// heatingNode serves district heating after a sleep. Its arguments are the address file and the log.
func heatingNode(args []string) {
	problem, log := must(districtheating.New(districtheating.Defaults())), openLog(args[1])
	free := make(chan int, heatingSlots)
	for slot := range heatingSlots {
		free <- os.Getpid()*heatingSlots + slot
	}
	slow := problems.New(problem.Spec(), func(ctx context.Context, x problems.Point) (problems.Outcome, error) {
		slot := <-free
		defer func() { free <- slot }()
		nap(log, slot, heatingMean)
		return problem.Evaluate(ctx, x)
	})
	check(evaluator.Serve(context.Background(), slow, evaluator.Config{AddressFile: args[0], Slots: heatingSlots}))
}

// busySlotsOfHeating ends while the models still choose most points.
func busySlotsOfHeating(b *bench) []row {
	defer b.killAll()
	const budget = 5000
	address, log := b.path(), b.path()
	b.start(append([]string{"run", "--problem", "district-heating", "--out", b.path(), "--evaluations", strconv.Itoa(budget)}, coordinatorArgs(address)...)...)
	for range heatingNodes {
		b.startProgram(must(os.Executable()), "heating-node", address, log)
	}
	await("the last point", time.Second, func() bool { return len(readSpells(log)) >= budget })
	return []row{busyRow("1,000 slots, district heating after sleeps of mean 10 s, the default algorithm", busyShare(readSpells(log), heatingNodes*heatingSlots), "")}
}
