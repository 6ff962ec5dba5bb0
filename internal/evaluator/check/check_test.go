//go:build unix

package check

import (
	"fmt"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/evaluator/model"
	"github.com/manyfront/manyfront/internal/study"
)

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
		s, err := study.Parse(study.Source{Dir: t.TempDir(), Text: problem + evaluator})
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
		if said := fmt.Sprint(out.String(), err, opened.Close()); !strings.Contains(said, want) {
			t.Errorf("want %s in\n%s", want, said)
		}
	}
}
