//go:build unix

package check

import (
	"fmt"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/evaluator/model"
	"github.com/manyfront/manyfront/internal/study"
)

func checkStudy(t *testing.T, text string) (said string) {
	t.Helper()
	s, err := study.Parse(study.Source{Dir: t.TempDir(), Text: text})
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	checker := New(s, &out)
	opened, err := model.Open(s)
	if err != nil {
		t.Fatal(err)
	}
	err = checker.Run(t.Context(), opened, 3)
	return fmt.Sprint(out.String(), err, opened.Close())
}

func TestAnOutputThatVariesIsNoNoise(t *testing.T) {
	for answer, noisy := range map[string]bool{`\"f\": 1, \"seconds\": $$`: false, `\"f\": $$`: true} {
		said := checkStudy(t, `variables: [{name: x, type: real, min: 0, max: 1}]
objectives: [{name: f}]
evaluator: {work_dir: ., command: [sh, -c, 'echo "{`+answer+`}"']}`)
		if strings.Contains(said, "gave another outcome") != noisy || !strings.Contains(said, "The model works") {
			t.Errorf("for %s it says\n%s", answer, said)
		}
	}
}

func TestCheckFindsWhatWouldBeMisread(t *testing.T) {
	const problem = `variables: [{name: n, type: integer, min: 0, max: 9}, {name: x, type: real, min: 0, max: 1}]
objectives: [{name: f}]
constraints: [{name: g, min: 0, max: 0}]
evaluator: {work_dir: ., protocol: `
	for evaluator, want := range map[string]string{
		`lines, command: [sh, -c, 'while read n x; do [ $n = 9 ] && echo 50 0.001; echo $n 0; done']}`: `"50 0.001" and then "9 0"`,
		`lines, command: [sh, -c, 'while read n x; do echo $n $x; done']}`:                             `"g" was never 0`,
		`dakota, command: [sh, -c, 'echo 1 0 >$1']}`:                                                   `variable 1 is "x", where the study has "n"`,
	} {
		if said := checkStudy(t, problem+evaluator); !strings.Contains(said, want) {
			t.Errorf("want %s in\n%s", want, said)
		}
	}
}
