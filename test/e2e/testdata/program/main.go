// Command program is a user's Go program: a node, or a coordinator, of its own problem.
package main

import (
	"context"
	"encoding/json"
	"log"
	"os"

	"github.com/manyfront/manyfront/algorithms/nsga2"
	"github.com/manyfront/manyfront/coordinator"
	"github.com/manyfront/manyfront/evaluator"
	"github.com/manyfront/manyfront/problems"
)

func main() {
	role, addressFile, secretFile, mesh := os.Args[1], os.Args[2], os.Args[3], os.Args[4]
	problem := problems.New(problems.Spec{
		Name:       "schaffer",
		Variables:  []problems.Variable{{Name: "x", Kind: problems.Real, Min: -10, Max: 10}},
		Objectives: []problems.Objective{{Name: "cost"}, {Name: "waste"}},
		Identity:   map[string]string{"mesh": mesh},
	}, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
		if role != "node" {
			log.Fatal("the coordinator evaluated a point")
		}
		return problems.Outcome{Objectives: []float64{x[0] * x[0], (x[0] - 2) * (x[0] - 2)}}, nil
	})
	if role == "node" {
		config := evaluator.Config{AddressFile: addressFile, SecretFile: secretFile, Slots: 2, ExitWhenDone: true}
		if err := evaluator.Serve(context.Background(), problem, config); err != nil {
			log.Fatal(err)
		}
		return
	}
	found, err := coordinator.Optimize(context.Background(), problem, coordinator.Options{
		Evaluations: 60, Algorithm: nsga2.New(nsga2.Defaults()),
		Cluster: coordinator.Cluster{Listen: "127.0.0.1:0", AddressFile: addressFile, SecretFile: secretFile, NodesOnly: true},
	})
	if err == nil {
		err = json.NewEncoder(os.Stdout).Encode(found)
	}
	if err != nil {
		log.Fatal(err)
	}
}
