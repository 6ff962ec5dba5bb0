package executable

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/evaluator/plugin/launch"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/number"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/problems"
)

// derivatives matches a gradient, or a Hessian in double brackets.
var derivatives = regexp.MustCompile(`(^|\s)\[[^\]]*\](\s*\])?`)

func (d *dakotaDialect) parseResults(text string) (problems.Outcome, error) {
	if text = strings.TrimSpace(text); strings.EqualFold(text[:min(len(text), 4)], "fail") {
		return problems.Outcome{}, fmt.Errorf("the driver reported a failure: %s", launch.Excerpt(text))
	}
	if format := d.config.ResultsFormat; format == jsonFormat || format == "" && strings.HasPrefix(text, "{") {
		return d.parseJSONResults(text)
	}
	names := specs.OutputNames(d.spec)
	var values []float64
	var labels []string
	for word := range strings.FieldsSeq(derivatives.ReplaceAllString(text, " ")) {
		unlabelled := len(labels) > 0 && labels[len(labels)-1] == ""
		value, isNumber := number.Parse(word)
		switch {
		case isNumber && (!unlabelled || word[0] <= '9' || !slices.Contains(names, word)):
			values, labels = append(values, value), append(labels, "")
		case unlabelled && !strings.ContainsAny(word[:1], "0123456789+-.*"):
			labels[len(labels)-1] = word
		case len(values) < len(names):
			return problems.Outcome{}, fmt.Errorf("%s is %q in %s, which is not a number; write each result as a value and an optional label",
				describeOutput(d.spec, len(values)), launch.Excerpt(word), d.results)
		default:
			return problems.Outcome{}, fmt.Errorf("%s has %q after its last result; write only values and labels", d.results, launch.Excerpt(word))
		}
	}
	arranged, err := d.arrange(values, labels, names)
	if err != nil {
		return problems.Outcome{}, err
	}
	further := map[string]float64{}
	// Only results that were read by their labels can have others among them.
	for i := 0; len(arranged) < len(values) && i < len(values); i++ {
		further[cmp.Or(labels[i], fmt.Sprintf("results[%d]", i))] = values[i]
	}
	return d.outcome(arranged, further)
}

// outcome keeps as outputs the further values that the study does not name.
func (d *dakotaDialect) outcome(values []float64, further map[string]float64) (problems.Outcome, error) {
	outcome, err := outcomeOf(d.spec, values)
	for _, name := range specs.OutputNames(d.spec) {
		delete(further, name)
	}
	if err == nil && len(further) > 0 {
		maps.Copy(further, outcome.Outputs)
		outcome.Outputs = further
	}
	return outcome, err
}

// arrange goes by the labels if they name every output. Otherwise it goes by
// position, as Dakota does without the keyword labeled.
func (d *dakotaDialect) arrange(values []float64, labels, names []string) ([]float64, error) {
	places := make(map[string]int, len(labels))
	for i, label := range labels {
		places[label] = i
	}
	var byName []float64
	missing, misplaced := -1, false
	for i, name := range names {
		if place, found := places[name]; found {
			byName, misplaced = append(byName, values[place]), misplaced || place != i
		} else if missing < 0 {
			missing = i
		}
	}
	switch {
	case missing < 0:
		return byName, nil
	case d.config.Labeled:
		return nil, fmt.Errorf("%s is missing: the labels in %s are %s", describeOutput(d.spec, missing), d.results, launch.Excerpt(fmt.Sprintf("%q", labels)))
	case misplaced:
		d.warnLabels.Do(func() {
			d.config.Host.Log().Warn(fmt.Sprintf("the results are read by position, as %s, though their labels are %s; to go by labels, set evaluator.labeled: true",
				launch.Excerpt(fmt.Sprintf("%q", names)), launch.Excerpt(fmt.Sprintf("%q", labels))))
		})
	}
	return values, nil
}

// parseJSONResults reads the form that Dakota calls results_format json.
func (d *dakotaDialect) parseJSONResults(text string) (problems.Outcome, error) {
	var results struct {
		Functions, Fail any
		Later           bool
	}
	decoder := json.NewDecoder(bytes.NewReader(asObject([]byte(text))))
	decoder.UseNumber()
	if err := decoder.Decode(&results); err != nil {
		return problems.Outcome{}, fmt.Errorf(`%s is not a JSON object such as {"functions": {"name": 1.5}}: %s`, d.results, launch.Excerpt(text))
	}
	if failed := strings.EqualFold(fmt.Sprint(results.Fail), "true"); failed || results.Later {
		err := fmt.Errorf("the driver reported a failure: %s", launch.Excerpt(text))
		if results.Later {
			err = launch.NotNow(err)
		}
		return problems.Outcome{}, err
	}
	values, err := jsonValues("function", results.Functions, specs.OutputNames(d.spec))
	if err != nil {
		return problems.Outcome{}, err
	}
	return d.outcome(values, namedNumbers(map[string]any{"outputs": results.Functions}))
}
