package deck

import (
	"fmt"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/problems"
)

var (
	syntax = Syntax{Open: "{{", Close: "}}", StudyDir: "/study", Variables: []problems.Variable{
		{Name: "x", Kind: problems.Real, Max: 2000},
		{Name: "n", Kind: problems.Integer, Max: 500},
		{Name: "alloy", Kind: problems.Choice, Values: []string{"steel", "{{x}} $(y)"}},
		{Name: "coated", Kind: problems.Boolean},
	}}
	point = problems.Point{1234.56789, 42, 1, 1}
)

func TestTemplates(t *testing.T) {
	for text, want := range map[string]string{
		"{{x}}|{{ x:8 }}|{{x:10.2f}}|{{x:11.4D}}|{{x:%.2e}}": "1234.56789|1234.568|   1234.57| 1.2346D+03|1.23e+03",
		"{{n}}|{{n:5d}}|{{n:05d}}|{{n:-4}}|{{n:6.1f}}":       "42|   42|00042|42  |  42.0",
		"{{alloy:-12s}}|{{alloy:d}}|{{coated}}|{{coated:d}}": "{{x}} $(y)  |1|true|1",
		"{{study_dir}}/{{id}}\r\n${a} {b} \xb0C {{{n}}}":     "/study/7\r\n${a} {b} \xb0C {42}",
	} {
		template, err := syntax.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := template.Render(7, 0, point); got != want {
			t.Errorf("%q gives %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestFaultyTemplates(t *testing.T) {
	for text, want := range map[string]string{
		"a\r\nb {{aloy}}": `line 2: there is no variable "aloy"; did you mean "alloy"`,
		"{{x\n}}":         "line 1: {{ is not closed",
		"{{x:6.2f}}":      `can be "2000.00", which is too wide`,
		"{{alloy:6s}}":    "too wide",
		"{{x:5d}}":        "is real",
		"{{alloy:8.2f}}":  "is a choice",
		"{{x:F10.3}}":     "is not a format",
	} {
		if _, err := syntax.Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

const report = `SOLVER 2.1
 ITERATION 1 residual = 0.5
 ITERATION 2 residual = 0.25
 TOTAL COST = 1.0D+03 EUR
 NODE STRESS

  1  10.5  -3.5
 LIFE
   8e4
 MASS = ******** 12
 PRICE: 12,5
"power",7,9
 END`

func search(rule Rule, text string) (float64, error) {
	finder, err := rule.Compile()
	if err != nil {
		return 0, err
	}
	s := finder.Begin()
	for line := range strings.SplitSeq(text, "\n") {
		s.Read(line)
	}
	return s.Value()
}

func TestRules(t *testing.T) {
	for rule, want := range map[Rule]string{
		{After: "TOTAL COST"}:                        "1000",
		{Pattern: `COST = ([\d.]+)`}:                 "1000",
		{After: "residual"}:                          "0.25",
		{After: "residual", Take: "first"}:           "0.5",
		{Pattern: `residual = (\S+)`, Take: "sum"}:   "0.75",
		{After: "residual", Take: "mean"}:            "0.375",
		{After: "ITERATION", Take: "max"}:            "2",
		{After: "ITERATION", Field: 3, Take: "min"}:  "0.25",
		{After: "NODE STRESS", Skip: 2, Field: 3}:    "-3.5",
		{After: "NODE STRESS", Pattern: `(\d+\.\d)`}: "10.5",
		{After: "LIFE"}:                              "80000",
		{After: "power", Separator: ",", Field: 2}:   "9",
		{Separator: ",", Field: 2}:                   "7",
		{After: "MASS"}:                              `line 10 has "********", so the value overflowed`,
		{After: "PRICE"}:                             `line 11 has "12,5", which is not a number`,
		{After: "NODE STRESS", Skip: 1}:              "line 6 has no field 1",
		{After: "END"}:                               "no value follows",
		{After: "WEIGHT"}:                            "no line holds",
		{Pattern: `COST`}:                            "pattern: the pattern has no group",
		{Pattern: `LIFE\n(\S+)`}:                     "pattern: a pattern matches within one line",
		{Pattern: `LIFE ([^\n]+)`}:                   "no line matches",
	} {
		value, err := search(rule, report)
		if err == nil && fmt.Sprint(value) != want || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%+v gives %v, %v; want %s", rule, value, err, want)
		}
	}
}

func TestColumnsAreFoundByTheirHeading(t *testing.T) {
	for _, table := range []string{
		"title\nstep,note,\"cost\"\n1,a,5\n2,\"b,7,c\",9\n", "cost;step\n5;1\n9;2", "# step  cost\n 1  5\n 2  9\ndone", "a b\tcost\n1\t9",
	} {
		if value, err := search(Rule{Column: "cost"}, table); value != 9 {
			t.Errorf("%q gives %v, %v", table, value, err)
		}
	}
	for _, table := range []string{"step,costs\n1,9", "step,cost\n1,\"1,234.5\""} {
		if value, err := search(Rule{Column: "cost"}, table); err == nil {
			t.Errorf("%q gives %v", table, value)
		}
	}
}

func FuzzTemplate(f *testing.F) {
	f.Add("a {{x:8}} {{{n}}} {{alloy:-12s}}")
	f.Fuzz(func(t *testing.T, text string) {
		template, err := syntax.Parse(text)
		if strings.Contains(text, "{{") {
			if err == nil {
				_, _ = template.Render(1, 0, point) // a value between the bounds may still be too wide
			}
		} else if got, _ := template.Render(1, 0, point); got != text {
			t.Fatalf("%q became %q", text, got)
		}
	})
}

func FuzzRule(f *testing.F) {
	f.Add(report, "COST", "", "", 0, 1)
	f.Add(report, "", `(a)|(\d+)`, "", 0, 0)
	f.Fuzz(func(t *testing.T, text, after, pattern, separator string, skip, field int) {
		_, err := search(Rule{After: after, Pattern: pattern, Separator: separator, Skip: max(skip, 0), Field: max(field, 0)}, text)
		if err == nil && !strings.Contains(text, after) {
			t.Fatalf("a value follows %q, which is not in %q", after, text)
		}
	})
}
