package study

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
)

// wantFault checks that err is an Error whose text has the parts of want, split at "…", in order.
func wantFault(t *testing.T, err error, want string) {
	t.Helper()
	if _, ok := errors.AsType[*Error](err); !ok {
		t.Errorf("got %v, want an Error with %s", err, want)
		return
	}
	rest := err.Error()
	for i, part := range strings.Split(want, "…") {
		before, after, found := strings.Cut(rest, part)
		if !found || i == 0 && part != "" && before != "" {
			t.Errorf("got  %v\nwant %s", err, want)
			return
		}
		rest = after
	}
}

const (
	zdt1  = "problem: zdt1\n"
	unit  = "{name: a, type: real, min: 0, max: 1}"
	flag  = "{name: b, type: boolean}"
	plant = "problem:\n  builtin: plant\n  options:\n    "
)

// misshapen holds faults that the JSON Schema must find as well.
var misshapen = map[string]string{
	zdt1 + "algorithm: {name: niching, clusters: [3]}": `study.yaml:2:38: algorithm.clusters: found a list; give a single value`,

	zdt1 + "sead: 1":                       `study.yaml:2:1: unknown key "sead"; did you mean "seed"?`,
	zdt1 + "evaluations: 5":                `study.yaml:2:1: unknown key "evaluations"; it belongs under "stop"`,
	zdt1 + "stop:\n  evals: 5":             `study.yaml:3:3: stop: unknown key "evals"; did you mean "evaluations"?`,
	zdt1 + "stop: 500":                     `study.yaml:2:7: stop: found "500"; give keys with values, from: evaluations`,
	zdt1 + "stop: {evaluations: 1.5}":      `study.yaml:2:21: stop.evaluations: 1.5 is not a whole number`,
	zdt1 + "stop: {evaluations: 0}":        `study.yaml:2:21: stop.evaluations: 0 is too small; give at least 1`,
	zdt1 + "stop: {time: 8}":               `study.yaml:2:14: stop.time: "8" is not a duration`,
	zdt1 + "stop: {time: -1h}":             `study.yaml:2:14: stop.time: "-1h" is not a duration`,
	zdt1 + "seed: -1":                      `study.yaml:2:7: seed: -1 is out of range; give a whole number from 0 to 18446744073709551615`,
	zdt1 + "window: [1]":                   `study.yaml:2:9: window: found a list; give a whole number`,
	zdt1 + "cache: maybe":                  `study.yaml:2:8: cache: found "maybe"; give true or false`,
	zdt1 + "algorithm: NSGA-II":            `study.yaml:2:12: algorithm.name: unknown algorithm "NSGA-II"; did you mean "nsga2"?`,
	zdt1 + "algorithm: [nsga2]":            `study.yaml:2:12: algorithm: found a list`,
	zdt1 + "algorithm: {pop: 5}":           `study.yaml:2:13: algorithm: unknown key "pop"; did you mean "population"?`,
	zdt1 + "alternatives: off":             `study.yaml:2:15: alternatives: only the algorithm auto takes this key`,
	zdt1 + "evaluator: {command: [a]}":     `study.yaml:2:13: evaluator.command: a built-in problem takes only timeout and retries`,
	zdt1 + "evaluator: {retries: -1}":      `study.yaml:2:22: evaluator.retries: -1 is too small`,
	zdt1 + model(unit):                     `study.yaml:5:13: evaluator.command: a built-in problem takes only timeout and retries`,
	"problem: ztd1":                        `study.yaml:1:10: problem.builtin: unknown problem "ztd1"; did you mean "zdt1"?`,
	"problem: {options: {}}":               `study.yaml:1:10: problem: the key "builtin" is missing`,
	"seed: 1":                              `study.yaml: there is nothing to optimise`,
	"- a":                                  `study.yaml:1:1: found a list; give a study`,
	"evaluator: {command: [a]}":            `study.yaml: variables: there are 0 variables`,
	"evaluator: {protocol: jsno}":          `study.yaml:1:23: evaluator.protocol: unknown value "jsno"; did you mean "json"?`,
	"evaluator: {command: python3 a.py}":   `study.yaml:1:22: evaluator.command: …such as "[python3, a.py]"`,
	plant + "solver: {mood: fast}":         `study.yaml:4:14: problem.options.solver: unknown key "mood"; did you mean "mode"?`,
	plant + "stages: [{}, {mode: slow}]":   `study.yaml:4:25: problem.options.stages[1].mode: unknown value "slow"`,
	plant + "range: [1]":                   `study.yaml:4:12: problem.options.range: the list has 1 items; give 2`,
	model("{name: a, min: 0, max: 1}"):     `study.yaml:2:5: variables[0]: the key "type" is missing; give one of: real,`,
	model("{name: a, type: real, min: 0}"): `study.yaml:2:5: variables[0].max: real "a" is missing its max; give min and max`,
	model("{name: a, type: choice}"):       `study.yaml:2:5: variables[0].values: choice "a" is missing its values`,

	model("{name: a, type: boolean, max: 1}"):                  `study.yaml:2:35: variables[0].max: boolean "a" takes no max`,
	model("{name: a, type: real, min: 0, max: 2 mm}"):          `study.yaml:2:40: variables[0].max: "2 mm" is not a finite number`,
	model(unit, "{name: b, type: boolean, when: {a: {}}}"):     `study.yaml:3:40: variables[1].when.a: the condition is empty`,
	model(unit, "{name: b, type: boolean, when: {a: {m: 1}}}"): `study.yaml:3:41: variables[1].when.a: unknown key "m"`,
	model(unit) + "constraints: [{name: g}]":                   `study.yaml:5:15: constraints[0]: constraint "g" has no limit`,
	zdt1 + "algorithm: {name: nsga2, clusters: 3}":             `study.yaml:2:26: algorithm: unknown key "clusters"`,
	zdt1 + "algorithm: niching\nalternatives: {witin: 1}":      `study.yaml:3:16: alternatives: unknown key "witin"; did you mean "within"?`,
	"{\n\t\"problem\": \"zdt1\",\n\t\"stop\": {\"itme\": 1}}":  `study.yaml:3:11: stop: unknown key "itme"; did you mean "time"?`,
}

// unsound holds faults that a JSON Schema cannot express.
var unsound = map[string]string{
	model("{name: a, type: boolean, unit: mm}"):                                                                            `…variables[0].unit: boolean "a" takes no unit`,
	model(`{name: a, type: real, min: 0, max: 1, unit: "m\nm"}`):                                                           `…variables[0].unit: a unit is one line`,
	model(unit) + `constraints: [{name: g, max: 1, unit: "\e[2J"}]`:                                                        `…constraints[0].unit: a unit is one line`,
	"variables: [" + unit + "]\nobjectives: [{name: f, unit: " + strings.Repeat("m", 41) + "}]\nevaluator: {command: [a]}": `…objectives[0].unit: a unit is one line of at most 40 bytes`,

	"```yaml\n" + zdt1:                                   "study.yaml:1: not valid YAML: the line holds \"```\"",
	"seed:\u00a01\n" + zdt1:                              `study.yaml:1: not valid YAML: the line holds "\u00a0"; use plain spaces`,
	"// note\n{\n  \"problem\": \"zdt1\"\n}\n":           `study.yaml:1: not valid YAML: the line holds "//"`,
	"// note\n" + zdt1:                                   `study.yaml:1: not valid YAML: the line holds "//"`,
	"{\n\"seed\": 1,\n\"window\": 1\n\"cache\": true\n}": `study.yaml:4: not valid JSON`,
	model(unit, flag, "{name: c, type: boolean", flag):   `study.yaml:4: not valid YAML`,

	"":                                   `study.yaml: there is nothing to optimise`,
	zdt1 + "seed: 1\nseed: 2":            `study.yaml:3:1: duplicate key "seed", first given on line 2`,
	`{"seed": 1, "seed": 2}`:             `study.yaml:1:13: duplicate key "seed"`,
	zdt1 + "---\nseed: 1":                `study.yaml:2: a second document`,
	zdt1 + "stop:\n\ttime: 1h":           `study.yaml:3: …indented with a tab; use spaces`,
	zdt1 + "seed: 1\nstop: {time: 1h":    `study.yaml:3: not valid YAML`,
	zdt1 + "stop:\n  time: 1h\n seed: 1": `study.yaml:4: not valid YAML`,
	zdt1 + `start_from: "C:\Users"`:      `study.yaml:2: …single quotes`,
	zdt1 + "start_from: *.csv":           `study.yaml:2: not valid YAML`,
	zdt1 + "\nstop: *limits":             `study.yaml:3: …unknown anchor`,
	zdt1 + "stop: !include a.yaml":       `study.yaml:2:7: the tag "!include" has no meaning`,
	zdt1 + "stop: {<<: 1}":               `study.yaml:2:12: <<: found "1"`,
	zdt1 + "stop: {evaluations: 5,000}":  `study.yaml:2:23: stop: unknown key "000"; a comma ends a value`,
	zdt1 + "stop: {evaluations: 5.000}":  `study.yaml:2:21: …ambiguous; write 5 or 5000`,
	zdt1 + "stop: {evaluations:5}":       `study.yaml:2:8: …a colon and a space`,
	zdt1 + "stop: {evaluations: 1e30}":   `study.yaml:2:21: …out of range`,
	zdt1 + "stop: {time: 99999999d}":     `study.yaml:2:14: …more than 100 years`,
	zdt1 + `"\e[2J": 1`:                  `study.yaml:2:1: unknown key "\x1b[2J"`,
	model(unit, unit):                    `study.yaml:3:12: variables[1].name: duplicate name "a"`,
	model("{name: f, type: boolean}"):    `study.yaml:3:21: objectives[0].name: duplicate name "f"`,
	model(unit) + "configuration: [aa]":  `study.yaml:5:17: configuration[0]: "aa" is not a variable; did you mean "a"?`,

	model(flag, "{name: a, type: real, min: 2, max: 1}"):                      `study.yaml:3:32: variables[1].min: "a" has min 2 greater than max 1`,
	model("{name: a, type: real, min: 0, max: .inf}"):                         `study.yaml:2:40: variables[0].max: ".inf" is not a finite number`,
	model("{name: a, type: boolean, when: {b: true}}", flag):                  `study.yaml:2:40: variables[0].when.b: …declared before it`,
	model(flag, "{name: a, type: boolean, when: {c: true}}"):                  `study.yaml:3:40: variables[1].when.c: "c" is not a variable`,
	model(flag, "{name: a, type: boolean, when: {b: 2}}"):                     `study.yaml:3:40: variables[1].when.b: …use true or false`,
	model(flag, "{name: a, type: boolean, when: {b: {min: 1}}}"):              `study.yaml:3:37: variables[1].when.b: boolean "b" has no range`,
	model(unit, "{name: b, type: boolean, when: {a: {min: 2}}}"):              `study.yaml:3:37: variables[1].when.a: the condition never holds`,
	zdt1 + "algorithm: {name: niching, clusters: many}":                       `study.yaml:2:38: algorithm.clusters: give a count or auto`,
	zdt1 + "algorithm: {name: niching, alternatives: off}\nalternatives: off": `study.yaml:2:42: …also set at the top level`,
}

func TestFaultsNameTheirPlace(t *testing.T) {
	for _, faults := range []map[string]string{misshapen, unsound} {
		for text, want := range faults {
			_, err := parse(text)
			wantFault(t, err, want)
		}
	}
}

func TestFaultsInOverrides(t *testing.T) {
	for override, want := range map[string]string{
		"seed":                  `--set "seed": write a key, = and a value`,
		"stop..time=1h":         `--set "stop..time=1h": write a key`,
		"stop.evaluations=many": `--set stop.evaluations: "many" is not a finite number`,
		"stop.evals=5":          `--set stop.evals: stop: unknown key "evals"; did you mean "evaluations"?`,
		"stop={time: 5}":        `--set stop: stop.time: "5" is not a duration`,
		"stop={time":            `--set stop: not valid YAML`,
		"seed.x=1":              `--set seed.x: seed: found keys with values; give a whole number`,
		"variables.9.max=1":     `--set variables.9.max: the list has no element "9"; it has 5`,
		"variables.widht.max=1": `--set variables.widht.max: …did you mean "width"?`,
		"variables.ribs.min=9":  `--set variables.ribs.min: variables[1].min: "ribs" has min 9 greater than max 8`,
		"variables.ribs.max=-1": `study.yaml:4:38: variables[1].min: …(with --set variables.ribs.max)`,
		"algorithm.name=nsga":   `--set algorithm.name: unknown algorithm "nsga"; did you mean "nsga2"?`,
		"alternatives=off":      `--set alternatives: only the algorithm auto`,
	} {
		_, err := parse(bracket(t), override)
		wantFault(t, err, want)
	}
}

func TestFaultsOnOpening(t *testing.T) {
	for text, want := range map[string]string{
		plant + "series: absent.csv":                        `study.yaml:4:13: problem.options.series: …absent.csv`,
		plant + "weather: absent.csv":                       `study.yaml:4:14: problem.options.weather: reading the weather…absent.csv`,
		"problem: {builtin: zdt1, options: {variables: 1}}": `study.yaml:1:47: problem.options.variables: zdt1 cannot have 1`,
	} {
		_, err := mustParse(t, text).MakeProblem()
		wantFault(t, err, want)
		equal(t, errors.Is(err, fs.ErrNotExist), strings.Contains(text, "absent"))
	}
	_, err := Read("absent.yaml", nil)
	wantFault(t, err, "absent.yaml: file does not exist")
}

func TestFaultsOfTheAlgorithm(t *testing.T) {
	for text, want := range map[string]string{
		"algorithm: {name: nsga2, population: -5}":       `study.yaml:5:38: algorithm.population: `,
		"algorithm: niching":                             `study.yaml:5:1: algorithm: it takes no such problem`,
		"algorithm: niching\nalternatives: {within: -1}": `study.yaml:6:24: alternatives.within: it is negative`,
	} {
		s := mustParse(t, model(unit)+text)
		_, err := s.Factory()(algorithms.Setup{Spec: s.Spec})
		wantFault(t, err, want)
	}
	s := mustParse(t, model(unit))
	if algorithm, err := s.Factory()(algorithms.Setup{Spec: s.Spec}); algorithm == nil || err != nil {
		t.Errorf("a sound study gave %v, %v", algorithm, err)
	}
}

func aliasBomb() string {
	text := "x-0: &a0 [a, a, a, a, a, a, a, a, a]\n"
	for i := 1; i < 20; i++ {
		text += fmt.Sprintf("x-%d: &a%d [%s]\n", i, i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9))
	}
	return text
}

func TestLimits(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{aliasBomb(), "…the limit is 300000 keys and values"},
		{"x-a: &a [*a]", "…the limit is 32 levels"},
		{"x-a: &a {<<: *a}", "…the limit is 32 levels"},
		{"a: " + strings.Repeat("[", 20_000), "…the limit is 32 levels"},
		{strings.Repeat(`{"a":`, 40) + "1" + strings.Repeat("}", 40), "study.yaml:1:…the limit is 32 levels"},
		{"#" + strings.Repeat(" ", maxBytes), "study.yaml: …the limit is 2 MiB"},
	} {
		_, err := parse(c.text)
		wantFault(t, err, c.want)
	}
}

func BenchmarkAliasBomb(b *testing.B) {
	text := aliasBomb()
	for b.Loop() {
		if _, err := parse(text); err == nil {
			b.Fatal("the study was accepted")
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(bracket(f), "variables.width.max=3")
	f.Add(plant+"solver: &s {deck: a}\n    stages: [{<<: *s}]", "problem.options.extra=[a, b]")
	f.Add(`{"problem": "zdt1", "algorithm": "niching"}`, "alternatives.within=1")
	for text := range misshapen {
		f.Add(text, "seed=1")
	}
	r := fixtures()
	f.Fuzz(func(t *testing.T, text, override string) {
		source, err := r.with(Source{Text: text}, []string{override})
		if err != nil {
			if _, ok := errors.AsType[*Error](err); !ok {
				t.Fatalf("not an Error: %v", err)
			}
			return
		}
		s, err := r.parse(source)
		if err != nil {
			t.Fatalf("the stored source %+v does not parse: %v", source, err)
		}
		if err := s.Spec.Validate(); err != nil && len(s.Spec.Variables) > 0 {
			t.Fatalf("accepted an invalid problem: %v", err)
		}
	})
}
