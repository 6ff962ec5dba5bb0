package executable

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/number"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

const studyOrder = "study"

// DakotaOrder returns the places of a study's variables, in the order of the parameters file.
func DakotaOrder(variables []problems.Variable, config *plugin.Config) []int {
	order := make([]int, len(variables))
	for i := range order {
		order[i] = i
	}
	if config.VariableOrder != studyOrder {
		rank := map[problems.Kind]int{problems.Real: 0, problems.Integer: 1, problems.Boolean: 1, problems.Choice: 2}
		slices.SortStableFunc(order, func(a, b int) int { return rank[variables[a].Kind] - rank[variables[b].Kind] })
	}
	return order
}

// order puts the derived values last, where Dakota has state variables, so that they move no variable.
func (d *dakotaDialect) order() []int {
	all := d.spec.Variables
	order := DakotaOrder(all[:len(all)-d.derived], d.config)
	for len(order) < len(all) {
		order = append(order, len(order))
	}
	return order
}

func (d *dakotaDialect) parametersText(task work.Task) string {
	if d.format == jsonFormat {
		return d.parametersJSON(task)
	}
	var out strings.Builder
	line := func(value any, tag, apreproTag string) {
		if d.format == apreproFormat {
			fmt.Fprintf(&out, "%20s{ %-15s = %*v }\n", "", cmp.Or(apreproTag, tag), dakotaWidth, value)
		} else {
			fmt.Fprintf(&out, "%21s%*v %s\n", "", dakotaWidth, value, tag)
		}
	}
	var reals []string
	line(len(task.Point), "variables", "DAKOTA_VARS")
	for _, i := range d.order() {
		variable := &d.spec.Variables[i]
		line(d.value(variable, task.Point[i]), variable.Name, "")
		if variable.Kind == problems.Real {
			reals = append(reals, variable.Name)
		}
	}
	names := specs.OutputNames(d.spec)
	line(len(names), "functions", "DAKOTA_FNS")
	for i, name := range names {
		line(1, fmt.Sprintf("ASV_%d:%s", i+1, name), "")
	}
	line(len(reals), "derivative_variables", "DAKOTA_DER_VARS")
	for i, name := range reals {
		line(i+1, fmt.Sprintf("DVV_%d:%s", i+1, name), "")
	}
	line(len(d.config.AnalysisComponents), "analysis_components", "DAKOTA_AN_COMPS")
	for i, component := range d.config.AnalysisComponents {
		if d.format == apreproFormat {
			component = `"` + component + `"`
		}
		line(component, fmt.Sprintf("AC_%d:%s", i+1, d.config.Command[0]), "")
	}
	line(task.ID, "eval_id", "DAKOTA_EVAL_ID")
	line(0, "metadata", "DAKOTA_METADATA")
	return out.String()
}

// parametersJSON writes the form that Dakota calls parameters_format json.
func (d *dakotaDialect) parametersJSON(task work.Task) string {
	type object = map[string]any
	variables, responses, components, reals := []object{}, []object{}, []object{}, []int{}
	for _, i := range d.order() {
		variable := &d.spec.Variables[i]
		var value any = json.RawMessage(numericValue(variable, task.Point[i]))
		switch variable.Kind {
		case problems.Choice:
			value = variable.Format(task.Point[i])
		case problems.Real:
			reals = append(reals, len(reals)+1)
		default:
		}
		variables = append(variables, object{"label": variable.Name, "value": value})
	}
	for _, name := range specs.OutputNames(d.spec) {
		responses = append(responses, object{"label": name, "active_set": 1})
	}
	for _, component := range d.config.AnalysisComponents {
		components = append(components, object{"driver": d.config.Command[0], "component": component})
	}
	text, _ := json.MarshalIndent(object{ // a point holds finite numbers only
		"variables": variables, "responses": responses, "derivative_variables": reals,
		"analysis_components": components, "eval_id": strconv.FormatUint(task.ID, 10), "metadata": []string{},
	}, "", "    ")
	return string(text) + "\n"
}

func (d *dakotaDialect) value(variable *problems.Variable, value float64) string {
	switch {
	case variable.Kind == problems.Choice && d.format == apreproFormat:
		return `"` + variable.Format(value) + `"`
	case variable.Kind != problems.Real:
		return numericValue(variable, value)
	}
	// Dakota's own 16 digits do not always give the value back.
	for _, digits := range []int{15, 16} {
		text := strconv.FormatFloat(value, 'e', digits, 64)
		if read, _ := number.Parse(text); read == value && len(text) <= dakotaWidth {
			return text
		}
	}
	text, _ := number.Fit(value, dakotaWidth)
	return text
}
