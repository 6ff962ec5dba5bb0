//go:build unix

// Command fakemodel is a synthetic model for tests. It speaks every protocol, and
// misbehaves on request: fakemodel PROTOCOL FAULT [PARAMS RESULTS].
//
// Its variables are x, from 0 to 1, and the choice tag. The objective cost is
// 1000 + x, life is 1 − x², and the constraint size is the length of the tag.
// FAKE_STATE names a folder in which it notes its process ids and its points.
package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"time"
)

var fault string

func main() {
	if os.Args[1] == "sleep" {
		time.Sleep(time.Hour)
		return
	}
	fault = os.Args[2]
	note("pids", os.Getpid())
	if _, err := os.Stat(filepath.Join(os.Getenv("FAKE_STATE"), "broken")); err == nil {
		crash("Traceback (most recent call last):\nModuleNotFoundError: No module named 'solver'")
	}
	map[string]func(){"json": speakJSON, "lines": speakLines, "files": speakFiles, "dakota": speakDakota, "grpc": speakGRPC}[os.Args[1]]()
}

func check(err error) {
	if err != nil {
		crash(err.Error())
	}
}

func crash(message string) {
	fmt.Fprintln(os.Stderr, message)
	os.Exit(1)
}

func note(name string, value any) {
	if state := os.Getenv("FAKE_STATE"); state != "" {
		file, err := os.OpenFile(filepath.Join(state, name), os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600)
		check(err)
		fmt.Fprintln(file, value)
		check(file.Close())
	}
}

// firstTime is true once for each name, over all processes.
func firstTime(name any) bool {
	return os.Mkdir(filepath.Join(os.Getenv("FAKE_STATE"), fmt.Sprint("once-", name)), 0o700) == nil
}

// spawn leaves two children asleep, one of them in a process group of its own.
func spawn() {
	for _, ownGroup := range []bool{false, true} {
		child := exec.Command(os.Args[0], "sleep")
		child.Stdout, child.SysProcAttr = os.Stdout, &syscall.SysProcAttr{Setpgid: ownGroup}
		check(child.Start())
		note("pids", child.Process.Pid)
	}
}

// compute returns cost, life and size. The faults of part of the space strike above x = 0.7.
func compute(ctx context.Context, x float64, tag string) ([]float64, error) {
	note("calls", x)
	values, bad := []float64{1000 + x, 1 - x*x, float64(len(tag))}, x > 0.7
	switch {
	case fault == "flaky" && math.Float64bits(x)%5 == 0 && firstTime(x), fault == "crash" && bad:
		crash("solver error: the mesh is inverted")
	case fault == "hang-once" && firstTime("hang"), fault == "hang" && bad, fault == "hang-always":
		spawn()
		fmt.Println("waiting for ever")
		select {
		case <-ctx.Done():
		case <-time.After(time.Hour):
		}
		return nil, errors.New("stopped on request")
	case fault == "litter":
		spawn()
	case fault == "flood":
		for line := strings.Repeat("iterating ", 1000); ; {
			fmt.Print(line)
		}
	case fault == "nan":
		values[1] = math.NaN()
	case fault == "inf":
		values[1] = math.Inf(-1)
	case fault == "short":
		values = values[:1]
	case fault == "environment":
		note("environment", strings.Join(os.Environ(), "\n"))
	}
	return values, nil
}

// answer returns the names and values, between a banner and progress marks, as Fortran would write them.
func answer(x, tag string) (names, texts []string) {
	fmt.Print("FAKE SOLVER 1.0\r\n{not json}\r\n 10%\r 50%\r100%\r\n")
	number, err := strconv.ParseFloat(x, 64)
	check(err)
	values, err := compute(context.Background(), number, tag)
	check(err)
	for _, value := range values {
		text := strings.Replace(strconv.FormatFloat(value, 'E', 16, 64), "E", "D", 1)
		texts = append(texts, strings.Replace(text, "Inf", "Infinity", 1))
	}
	if fault == "misnamed" {
		return []string{"cost", "lfie", "size"}, texts
	}
	return []string{"cost", "life", "size"}[:len(texts)], texts
}

func speakJSON() {
	var request struct {
		Variables struct {
			X   json.Number
			Tag string
		}
	}
	check(json.NewDecoder(os.Stdin).Decode(&request))
	names, texts := answer(string(request.Variables.X), request.Variables.Tag)
	var groups [2][]string
	for i, name := range names {
		groups[i/2] = append(groups[i/2], fmt.Sprintf("%q: %s", name, texts[i]))
	}
	fmt.Printf("{\"objectives\": {%s}, \"constraints\": {%s}}\r\ndone\r\n", strings.Join(groups[0], ", "), strings.Join(groups[1], ", "))
}

func speakLines() {
	out := bufio.NewWriter(os.Stdout)
	defer out.Flush()
	for in := bufio.NewScanner(os.Stdin); in.Scan(); {
		x, tag, _ := strings.Cut(in.Text(), " ")
		_, texts := answer(x, tag)
		fmt.Fprint(out, strings.Join(texts, " "), "\r\n")
		if fault != "unflushed" {
			check(out.Flush())
		}
	}
}

func speakFiles() {
	deck, err := os.ReadFile("deck.inp")
	check(err)
	lines := strings.Split(string(deck), "\n")
	names, texts := answer(strings.TrimPrefix(lines[0], "X "), strings.TrimPrefix(lines[1], "TAG "))
	report := "RESULTS\r\n"
	for i, name := range names {
		report += fmt.Sprintf(" FINAL %s = %s\r\n", name, texts[i])
	}
	check(os.WriteFile("report.txt", []byte(report), 0o600))
}

func speakDakota() {
	parameters, err := os.ReadFile(os.Args[3])
	check(err)
	find := func(name string) string {
		match := regexp.MustCompile(`(?m)^ +(\S+) ` + name + `$|\{ ` + name + ` += +"?([^"\n]*)"? \}$`).FindSubmatch(parameters)
		return string(match[1]) + string(match[2])
	}
	results := "FAIL\n"
	if x, _ := strconv.ParseFloat(find("x"), 64); fault != "refuse" || x <= 0.7 {
		names, texts := answer(find("x"), find("tag"))
		results = ""
		for i, name := range names {
			results += fmt.Sprintf("  %s %s\r\n", texts[i], name)
		}
	}
	check(os.WriteFile(os.Getenv("DAKOTA_RESULTS_FILE"), []byte(results), 0o600))
	if fault == "abort" {
		os.Exit(255)
	}
	os.Exit(3) // which Dakota ignores
}
