package main

import (
	"bufio"
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/manyfront/manyfront/algorithms/auto"
	"github.com/manyfront/manyfront/problems"
)

var (
	python      = flag.String("python", "python3", "an interpreter with peers/requirements.txt installed")
	peersFolder = flag.String("peers", "benchmarks/auto/peers", "the folder of the peers' scripts")
	instances   = flag.Int("instances", 10, "the number of COCO instances, from -first; develop on 11 to 15")
	rotate      = flag.Bool("rotate", false, "run each COCO function on one of the instances, in turn, rather than on all")
	cocoAlone   = flag.Bool("coco-no-alternatives", false, "run COCO with alternatives: off")
	cocoBudget  = flag.Int("coco-evaluations", 1000, "the budget of a COCO run")
)

const cocoFunctions, cocoVariables = 55, 10

// A script is a Python process that answers a line with a line.
type script struct {
	command *exec.Cmd
	input   io.WriteCloser
	output  *bufio.Reader
}

func startScript(name string, arguments ...string) *script {
	command := exec.Command(*python, append([]string{"-B", filepath.Join(*peersFolder, name)}, arguments...)...)
	command.Stderr = os.Stderr
	s := &script{command, must(command.StdinPipe()), bufio.NewReader(must(command.StdoutPipe()))}
	if err := command.Start(); err != nil {
		log.Fatal(err)
	}
	return s
}

func (s *script) say(words ...any) { must(fmt.Fprintln(s.input, words...)) }

func (s *script) hear() string {
	line, err := s.output.ReadString('\n')
	if err != nil {
		log.Fatalf("%s ended early; `make bench-auto` installs what it needs", s.command)
	}
	return strings.TrimSpace(line)
}

func (s *script) stop() {
	_ = s.input.Close()
	if err := s.command.Wait(); err != nil {
		log.Fatal(err)
	}
}

func words(values []float64) string { return strings.Trim(fmt.Sprint(values), "[]") }

func numbers(line string) (values []float64) {
	for word := range strings.FieldsSeq(line) {
		values = append(values, must(strconv.ParseFloat(word, 64)))
	}
	return values
}

// cocoProblem evaluates whichever function is open, in [−5, 5] rather than the [−100, 100] that COCO states.
func cocoProblem(server *script) problems.Problem {
	spec := problems.Spec{Name: "bbob-biobj", Objectives: []problems.Objective{{Name: "f1"}, {Name: "f2"}}}
	for i := range cocoVariables {
		spec.Variables = append(spec.Variables, problems.Variable{Name: fmt.Sprint("x", i+1), Kind: problems.Real, Min: -5, Max: 5})
	}
	return problems.New(spec, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
		server.say(words(x))
		return problems.Outcome{Objectives: numbers(server.hear())}, nil
	})
}

func coco() {
	server := startScript("coco_server.py")
	defer server.stop()
	version, options := "", auto.Defaults()
	options.Alternatives.Off = *cocoAlone
	var all runs
	var early, late []float64
	for function := 1; function <= cocoFunctions; function++ {
		for i := range *instances {
			if instance := *first + uint64(i); wanted(fmt.Sprint("f", function)) && (!*rotate || function%*instances == i) {
				server.say("open", function, instance, cocoVariables)
				version = server.hear()
				all = append(all, optimizeWith(auto.New(options), cocoProblem(server), *cocoBudget, 1, instance))
				server.say("close", 200, *cocoBudget)
				shares := numbers(server.hear())
				early, late = append(early, shares[0]), append(late, shares[1])
				if *verbose {
					log.Printf("f%d instance %d: %.6f", function, instance, shares)
				}
			}
		}
	}
	header("Runs", "Targets reached at 200", fmt.Sprint("At ", *cocoBudget), "CPU s")
	row(len(all), meanWithError(early), meanWithError(late), all.seconds())
	fmt.Println("\ncoco-experiment", version, "with a window of 1")
}

func meanWithError(values []float64) string {
	mean, deviation := stat.MeanStdDev(values, nil)
	return fmt.Sprintf("%.3f ± %.3f", mean, stat.StdErr(deviation, float64(len(values))))
}
