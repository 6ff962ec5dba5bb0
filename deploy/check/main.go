// Check builds a kustomization or loads a Compose file, refuses whatever their
// schemas do not know, and prints the result as JSON. It is a module of its own
// to keep Kubernetes and Docker out of manyfront's dependencies.
package main

import (
	"encoding/json"
	"fmt"
	"os"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(args []string) (err error) {
	var result any
	switch {
	case len(args) == 2 && args[0] == "kustomize":
		result, err = kustomize(args[1])
	case len(args) == 2 && args[0] == "compose":
		result, err = compose(args[1])
	default:
		return fmt.Errorf("got %q; give kustomize DIR or compose FILE", args)
	}
	if err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(result)
}
