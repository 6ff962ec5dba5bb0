// Command model answers one point of the json protocol on any platform. Its argument
// is a folder, in which it counts its calls and looks for the files that stall it.
package main

import (
	"encoding/json"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"time"
)

func main() {
	var point struct{ Variables struct{ X float64 } }
	if err := json.NewDecoder(os.Stdin).Decode(&point); err != nil {
		log.Fatal(err)
	}
	x, dir := point.Variables.X, os.Args[1]
	call, err := os.CreateTemp(filepath.Join(dir, "calls"), "")
	if err != nil {
		log.Fatal(err)
	}
	call.Close()
	calls, _ := os.ReadDir(filepath.Join(dir, "calls"))
	exists := func(name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return err == nil
	}
	if exists("stall-third") && len(calls) == 3 || exists("stall-from-sixth") && len(calls) >= 6 {
		time.Sleep(5 * time.Minute)
	}
	fmt.Printf(`{"objectives": {"cost": %v, "waste": %v}}`, x, 1-x)
}
