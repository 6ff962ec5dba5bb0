package designs

import "testing"

var jsonFiles = map[string]string{
	`[{"id": 2, "variables": {"width": 1.250}, "objectives": {"cost": 1e3, "mass": 2.125}, "outputs": {"sag": [1, 2]}}]`: "2 ok[1.25][1000 2.125]map[sag[0]:1 sag[1]:2]",
	"{\"id\": 1, \"cost\": 1, \"mass\": 2}\n{\"id\": 2, \"error\": \"broke\"}\n{\"id\": 3, \"cost\": null}":              "1 ok[NaN][1 2]; 2 failed[NaN]; 3 pending[NaN]",
	"\ufeff" + `{"id": 1, "objectives": [3, 4]}`:                                                                         "1 ok[NaN][3 4]",
	`[{"id": 1, "objectives": [3]}]`:               "error: …row 1: objectives lists 1 values…",
	`[{"id": 1, "cost": 1, "objectives": [3, 4]}]`: `error: …"cost" has two values…`,
	"[{\"id\": 1},\n{\"id\": 2, \"cost\": NaN}]":   "error: …line 2: it is not valid JSON…",
	`[{"id": 1, "cost": 1, "mass": 1}, 7]`:         "error: …row 2: it is not an object…",
	`[{"id": 1, "cots": 1}]`:                       "error: …no column named like an objective…",
	"```json\n[{\"id\": 1}]\n```\n":                "error: …line 1: it is not valid JSON…remove the code fence…",
	"/* a\nb */ {\"id\": 1}":                       "error: …line 1: it is not valid JSON…remove the comment…",
	"[\n// first\n{\"id\": 1}]":                    "error: …line 2: it is not valid JSON…remove the comment…",
	"{\"id\": 1}\n{\"id\": 2}\n# more":             "error: …line 3: it is not valid JSON…remove the comment…",
	"{'id': 1}":                                    "error: …line 1: it is not valid JSON…double quotes",
	`[]`:                                           "error: …is an empty list…",
}

func TestJSON(t *testing.T) {
	for text, want := range jsonFiles {
		expect(t, describe(file(t, text), newSpec(), Options{ByID: true}), want)
	}
}

func FuzzParseJSON(f *testing.F) {
	for text := range jsonFiles {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		read, err := Parse("file", text, newSpec(), Options{ByID: true})
		if err != nil {
			return
		}
		for _, row := range read.Rows {
			if row.ID == 0 || row.Status == "ok" && newSpec().CheckOutcome(row.Outcome) != nil {
				t.Errorf("got %+v", row)
			}
		}
	})
}
