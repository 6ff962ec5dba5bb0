package study

import (
	"bytes"
	"encoding/json"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
)

// validator compiles a schema, which also checks it against the draft.
func validator(t *testing.T, schema []byte) func(study string) error {
	t.Helper()
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(schema))
	if err != nil {
		t.Fatal(err)
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("study.json", document); err != nil {
		t.Fatal(err)
	}
	compiled, err := compiler.Compile("study.json")
	if err != nil {
		t.Fatal(err)
	}
	return func(study string) error {
		instance, err := jsonschema.UnmarshalJSON(strings.NewReader(asJSON(t, study)))
		if err != nil {
			t.Fatal(err)
		}
		return compiled.Validate(instance)
	}
}

func TestSchemaAgreesWithParse(t *testing.T) {
	schema, err := json.Marshal(fixtures().schema())
	if err != nil {
		t.Fatal(err)
	}
	validate := validator(t, schema)
	for _, text := range []string{
		bracket(t),
		zdt1 + "evaluator: {timeout: 1d 2h, retries: 1}\nalgorithm: {population: 10}\nx-note: 1\n$schema: s.json",
		zdt1 + "algorithm: niching\nalternatives: off",
		zdt1 + "algorithm: {name: niching, clusters: auto}\nalternatives: {within: 0.2}",
		plant + "solver: {mode: fast, limit: 2d}\n    columns: {a: b}\n    extra: a.csv\n    range: [0, 1]",
		model("{name: a, type: choice, values: [1.10, true]}", "{name: b, type: boolean, when: {a: true}}"),
		"evaluator: {protocol: grpc, command: [model]}",
	} {
		mustParse(t, text)
		if err := validate(text); err != nil {
			t.Errorf("%s\n%v", text, err)
		}
	}
	for text := range misshapen {
		if validate(text) == nil {
			t.Errorf("the schema accepts\n%s", text)
		}
	}
}

// An option whose default cannot be written back into a study would mislead in `list` and in editors.
func TestEveryDefaultCanBeWritten(t *testing.T) {
	schema, err := Schema()
	if err != nil {
		t.Fatal(err)
	}
	validate := validator(t, schema)
	check := func(text, section string, options any) {
		if err := validate(text); err != nil {
			t.Errorf("%s: %v", text, err)
		}
		for _, setting := range Settings(options) {
			if setting.Doc == "" {
				t.Errorf("%s: %s has no doc tag", text, setting.Key)
			}
			if _, err := Parse(Source{Text: text, Overrides: []string{section + setting.Key + "=" + setting.Default}}); err != nil {
				t.Errorf("%s: %v", text, err)
			}
		}
	}
	for _, entry := range catalogued().algorithms {
		check(zdt1+"algorithm: "+entry.Name, "algorithm.", entry.Options())
	}
	for _, entry := range catalogued().problems {
		check("problem: "+entry.Name, "problem.options.", entry.Options())
	}
}

func TestStudiesInTheManual(t *testing.T) {
	page, err := os.ReadFile("../../docs/reference/study.md")
	if err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?s)```yaml\r?\n(.*?)```").FindAllSubmatch(page, -1)
	if len(blocks) == 0 {
		t.Fatal("the page has no studies")
	}
	for _, block := range blocks {
		if _, err := Parse(Source{Text: string(block[1])}); err != nil {
			t.Errorf("%s\n%v", block[1], err)
		}
	}
	for _, setting := range Settings(&file{}) {
		if key := firstKey(setting.Key); !bytes.Contains(page, []byte("`"+key)) {
			t.Errorf("the page does not mention %s", key)
		}
	}
}
