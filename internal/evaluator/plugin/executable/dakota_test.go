//go:build unix

package executable

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/problems"
)

func TestDriverGetsWhatDakotaGives(t *testing.T) {
	dir := t.TempDir()
	harness.WriteFile(t, dir, "beside", "#!/bin/sh\necho 1000 2 3\n")
	linked := harness.WriteFile(t, dir, "tools/linked", "#!/bin/sh\necho 1000 2 3\n")
	for script, change := range map[string]func(*plugin.Config){
		`beside >$2`: func(*plugin.Config) {},
		`linked >$2`: func(c *plugin.Config) { c.Link = []string{linked} },
		`[ "${PATH##*:}" = /solver/bin ] && beside >$2`: func(c *plugin.Config) { c.Env = map[string]string{"PATH": "/solver/bin"} },
		`[ "$*" = "params.in --to=results.out params.in results.out" ] && beside >$4`: func(c *plugin.Config) {
			c.Command = append(c.Command, "{PARAMETERS}", "--to={RESULTS}")
		},
		`[ $# = 1 ] && beside >$1`: func(c *plugin.Config) { c.Command, c.Verbatim = append(c.Command, "{RESULTS}"), true },
		`[ -f params.in.7 ] && [ $DAKOTA_RESULTS_FILE = $2 ] && beside >results.out.7`:       func(c *plugin.Config) { c.FileTag = true },
		`awk 'NR==2 && $2=="alloy" {print 1000} NR==3 {print $1/2} NR==4 {print $1}' $1 >$2`: func(c *plugin.Config) { c.VariableOrder = "study" },
		`grep -q ' 2 analysis_components' $1 && grep -q ' fine.msh AC_2:sh$' $1 && beside >$2`: func(c *plugin.Config) {
			c.AnalysisComponents = []string{"a", "fine.msh"}
		},
		`grep -q '{ AC_1:sh  *=  *"a b" }' $1 && beside >$2`: func(c *plugin.Config) {
			c.AnalysisComponents, c.ParametersFormat = []string{"a b"}, "aprepro"
		},
	} {
		config := configure(dir, plugin.Dakota, "sh", "-c", script, "-")
		change(&config)
		expectAnswer(t, mustOpen(t, config, dir), wellRead)
	}
	config := configure(filepath.Join(dir, "strict"), plugin.Dakota, "sh", "-c", "echo 1000 life 2 stress 3 other >$1")
	config.Labeled = true
	expectAnswer(t, mustOpen(t, config, dir), `objective "cost" is missing: the labels`)
}

func TestDakotaParametersAsJSON(t *testing.T) {
	config := plugin.Config{Command: []string{"driver"}, ParametersFormat: "json", AnalysisComponents: []string{"mesh"}}
	decode := func(text string) string {
		var value any
		decoder := json.NewDecoder(strings.NewReader(text))
		decoder.UseNumber()
		if err := decoder.Decode(&value); err != nil {
			t.Fatal(err)
		}
		return fmt.Sprintf("%#v", value)
	}
	got := newDakotaDialect(&bracket, &config).parametersText(seventh)
	if decode(got) != decode(`{"variables": [{"label": "width", "value": 3.0}, {"label": "gap", "value": -0.30000000000000004},
		{"label": "ribs", "value": 4}, {"label": "coated", "value": 1}, {"label": "alloy", "value": "Ti<6>"}],
		"responses": [{"label": "cost", "active_set": 1}, {"label": "life", "active_set": 1}, {"label": "stress", "active_set": 1}],
		"derivative_variables": [1, 2], "analysis_components": [{"driver": "driver", "component": "mesh"}], "eval_id": "7", "metadata": []}`) {
		t.Error(got)
	}
}

func TestDerivedValuesFollowAllVariables(t *testing.T) {
	dir := t.TempDir()
	config := configure(dir, plugin.Dakota, "sh", "-c", `awk 'NR==4 {print 250*$1} NR==5 {print 2*$1} NR==7 {print $1/2}' $1 >$2`, "-")
	if got := evaluateWithDerived(t, config, dir, 6); got != wellRead {
		t.Error(got)
	}
}

func TestATagWithABlankIsFoundBehindAFormula(t *testing.T) {
	dir, spec := t.TempDir(), bracket
	spec.Objectives = []problems.Objective{{Name: "cost", Formula: "width"}, {Name: "service life"}}
	_, err := Open(configure(dir, plugin.Dakota, "driver"), spec, dir)
	if !strings.HasPrefix(fmt.Sprint(err), `objectives.1.name: "service life"`) {
		t.Error(err)
	}
}
