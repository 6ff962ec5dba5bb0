package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/store/storetest"
	"github.com/manyfront/manyfront/problems"
)

func TestReadingCommands(t *testing.T) {
	spec := problems.Spec{
		Variables:  []problems.Variable{{Name: "x", Kind: problems.Real, Max: 1}},
		Objectives: []problems.Objective{{Name: "cost"}, {Name: "co2"}},
	}
	run := storetest.Open(t, spec, record.Batch{Evaluations: []record.Evaluation{
		storetest.OK(problems.Point{0}, []float64{0, 1}), storetest.OK(problems.Point{1}, []float64{1, 0}),
	}}).Dir()
	damaged := t.TempDir()
	if err := os.WriteFile(filepath.Join(damaged, "run.db"), []byte("text"), 0o644); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args   []string
		status int
		want   string
	}{
		{[]string{"status", run, "--json"}, 0, `"state": "killed"`},
		{[]string{"export", run, "--pick", "co2=1", "--format", "JSON"}, 0, "[\n{\"id\":2,"},
		{[]string{"export", run, "--pick", "nox=1"}, exitUsage, `["cost" "co2"]`},
		{[]string{"export", run, "--pick", "knee", "--what", "regions"}, exitUsage, "leave out --what"},
		{[]string{"status", t.TempDir()}, exitUsage, "holds no run"},
		{[]string{"export", damaged}, exitFailed, "is damaged"},
	} {
		var output strings.Builder
		root := rootCommand()
		root.SetArgs(c.args)
		root.SetOut(&output)
		root.SetErr(io.Discard)
		status := 0
		if err := root.Execute(); err != nil {
			status = exitStatus(err)
			output.WriteString(err.Error())
		}
		if status != c.status || !strings.Contains(output.String(), c.want) {
			t.Errorf("%q gave status %d and %s", c.args, status, output.String())
		}
	}
}
