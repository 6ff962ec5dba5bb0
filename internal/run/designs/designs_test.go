package designs

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/manyfront/manyfront/problems"
)

func newSpec() *problems.Spec {
	return &problems.Spec{
		Variables:  []problems.Variable{{Name: "width", Kind: problems.Real, Max: 10, Unit: "mm"}},
		Objectives: []problems.Objective{{Name: "cost", Unit: "EUR"}, {Name: "mass"}},
	}
}

// describe gives the rows and the notices, or the error.
func describe(path string, spec *problems.Spec, options Options) string {
	read, err := Read(path, spec, options)
	if err != nil {
		return "error: " + err.Error()
	}
	var parts []string
	for _, row := range read.Rows {
		text := fmt.Sprint(row.Status, row.Point)
		if options.ByID {
			text = fmt.Sprint(row.ID, " ", text)
		}
		if row.Outcome.Objectives != nil {
			text += fmt.Sprint(row.Outcome.Objectives)
		}
		if len(row.Outcome.Outputs) > 0 {
			text += fmt.Sprint(row.Outcome.Outputs)
		}
		parts = append(parts, text)
	}
	return strings.Join(append(parts, read.Notices...), "; ")
}

func file(tb testing.TB, text string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "start.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

// expect compares a description with a pattern in which … stands for any text.
func expect(t *testing.T, got, want string) {
	t.Helper()
	rest, parts := got, strings.Split(want, "…")
	matches := strings.HasPrefix(got, parts[0]) && strings.HasSuffix(got, parts[len(parts)-1]) && (len(parts) > 1 || got == want)
	for _, part := range parts {
		var found bool
		_, rest, found = strings.Cut(rest, part)
		matches = matches && found
	}
	if !matches {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

var tables = map[string]struct{ text, want string }{
	"placeholders of failures": {"width,cost,mass,status\n1,45,60,ok\n2,0,0,FAIL\n3,inf,#DIV/0!,error\n4,0,0,Running\n5,1,2,\n6,1,1,discarded\n",
		"ok[1][45 60]; failed[2]; failed[3]; pending[4]; ok[5][1 2]; …left out 1 row…row 7"},
	"unknown status":   {"width,cost,mass,status\n1,4,6,ok\n2,0,0,2\n", `error: …row 3, column "status": "2" does not say…`},
	"flag":             {"width,cost,mass,converged\n1,4,6,True\n2,0,0,False\n", "ok[1][4 6]; failed[2]"},
	"error alone":      {"width,cost,mass,error\n1,4,6,\n2,0,0,no mesh\n3,1,1,0.01\n", "ok[1][4 6]; failed[2]; ok[3][1 1]"},
	"another state":    {"width,cost,mass,state\n1,4,6,Ohio\n", "ok[1][4 6]"},
	"other unit":       {"width,cost [kEUR],mass\n1,4.5,6\n", `error: …"cost [kEUR]" is in kEUR, but the study has "cost" in EUR…`},
	"row of units":     {"width,cost,mass\nm,EUR,kg\n1,4.5,6\n", `error: …is in m, but the study has "width" in mm…`},
	"unit given twice": {"width (mm),cost,mass\n[mm],[EUR],\n1,4.5,6\n", "ok[1][4.5 6]"},
	"same unit":        {"width (mm),cost [€],mass [t]\n1,4.5,6\n", `ok[1][4.5 6]; …gives "mass" no unit…`},
	"unmatched names":  {"width,cost_kEUR,mass_t\n1,4.5,6\n", `pending[1]; …["cost_kEUR" "mass_t"] are not used`},
	"part of a result": {"width,cost,mass\n1,4.5,\n", `error: …row 2, column "mass": the row has only part…`},
	"further numbers":  {"id,width,cost,mass,note,span,outputs.id\n7,1,4,6,fine,2.5,3\n", "ok[1][4 6]map[id:3 span:2.5]"},
	"Optuna": {",number,values_cost,values_mass,duration,params_width,user_attrs_sag,state\n" +
		"0,0,45,60,0 days 00:00:01.5,1.5,0.25,COMPLETE\n1,1,,,,2.5,,FAIL\n2,2,3,3,,3.5,,PRUNED\n3,3,,,,,,WAITING\n",
		"ok[1.5][45 60]map[sag:0.25]; failed[2.5]; pending[3.5]; …left out 1 row…"},
	"Optuna in two rows": {",number,values,values,duration,params,user_attrs,state\n,,cost,mass,,width,sag,\n" +
		"0,0,45,60,0 days 00:00:01.5,1.5,0.25,COMPLETE\n1,1,,,,2.5,,FAIL\n2,2,3,3,,3.5,,PRUNED\n",
		"ok[1.5][45 60]map[sag:0.25]; failed[2.5]; pending[3.5]"},
	"Optuna in two rows, with merged cells": {"number,values,,params,state\n,0,1,width,\n\n0,45,60,1.5,COMPLETE\n",
		`ok[1.5][45 60]; …values_0 as "cost", values_1 as "mass"`},
	"groups above the names": {"params,values,,\nwidth,cost,mass,status\n1,4,6,ok\n2,0,0,failed\n", "ok[1][4 6]; failed[2]"},
	"no error":               {"width,cost,mass,error\n1,4,6,OK\n2,0,0,no mesh\n", "ok[1][4 6]; failed[2]"},
	"Optuna without names": {"number,values_0,values_1,params_width,state\n0,45,60,1.5,COMPLETE\n",
		`ok[1.5][45 60]; …values_0 as "cost", values_1 as "mass"`},
	"Optuna with more objectives": {"number,values_0,values_1,values_2,params_width\n0,45,60,1,1.5\n", "pending[1.5]; …are not used"},
	"Dakota":                      {"%eval_id interface    width   cost  mass \n1   NO_ID    1.125  4500  6e3 \n \n2 NO_ID 2 1 1\n\n", "ok[1.125][4500 6000]; ok[2][1 1]"},
	"Dakota without names":        {"%eval_id interface width obj_fn_1 obj_fn_2\n1 NO_ID 1.5 45 60\n", `ok[1.5][45 60]; …obj_fn_2 as "mass"`},
	"NumPy":                       {"# width cost mass\n1.5e+00 4.5e+01 6.0e+01\n# the end\n", "ok[1.5][45 60]"},
}

func TestTables(t *testing.T) {
	for name, c := range tables {
		t.Run(name, func(t *testing.T) { expect(t, describe(file(t, c.text), newSpec(), Options{}), c.want) })
	}
}

func TestRowsByID(t *testing.T) {
	expect(t, describe(file(t, "id,cost,mass,error\n7,1,2,\n9,,,broke\n3,,,\n"), newSpec(), Options{ByID: true}),
		"7 ok[NaN][1 2]; 9 failed[NaN]; 3 pending[NaN]")
	expect(t, describe(file(t, "id,cost,mass\n1.5,1,2\n"), newSpec(), Options{ByID: true}), "error: …1.5 is no id…")
}

func TestWorkbook(t *testing.T) {
	book, path := excelize.NewFile(), filepath.Join(t.TempDir(), "start.xlsx")
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	fill := func(sheet string, rows map[string][]any) {
		_, err := book.NewSheet(sheet)
		must(err)
		for cell, row := range rows {
			must(book.SetSheetRow(sheet, cell, &row))
		}
		must(book.SaveAs(path))
	}
	must(book.SetCellStr("Sheet1", "A1", "Notes on the trials"))
	rounded, err := book.NewStyle(&excelize.Style{NumFmt: 3})
	must(err)
	rows := map[string][]any{"A1": {"Trials"}, "B3": {"Width\n[mm]", "cost", "mass"}, "B4": {1.125, 4500.75, 6}, "B6": {2}}
	fill("Data", rows)
	must(book.SetColStyle("Data", "B:D", rounded))
	must(book.SaveAs(path))
	expect(t, describe(path, newSpec(), Options{}), "ok[1.125][4500.75 6]; pending[2]")

	fill("Copy", rows)
	expect(t, describe(path, newSpec(), Options{}), `error: …["Data" "Copy"] fit equally well…`)
	must(book.SetSheetVisible("Data", false))
	must(book.DeleteSheet("Copy"))
	rows["B4"][1] = "1,250"
	fill("Copy", rows)
	expect(t, describe(path, newSpec(), Options{}), `error: …sheet "Copy", row 4, column "cost": "1,250" is ambiguous…`)
	expect(t, describe(file(t, "PK\x03\x04 and no more"), newSpec(), Options{}), "error: …cannot be read as an .xlsx workbook…")
}

func FuzzRead(f *testing.F) {
	for _, c := range tables {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		spec := newSpec()
		read, err := Read(file(t, text), spec, Options{})
		if err != nil {
			return
		}
		for _, row := range read.Rows {
			if len(row.Point) != 1 || row.Status == "ok" && spec.CheckOutcome(row.Outcome) != nil {
				t.Errorf("got %+v", row)
			}
		}
	})
}

func TestFormulasAreComputedWhereTheirColumnsAre(t *testing.T) {
	spec := newSpec()
	spec.Variables[0].Step = 0.1
	spec.Objectives[0].Formula, spec.Outputs = "price * mass", []problems.Output{{Name: "price"}}
	for text, want := range map[string]string{
		"width,mass,price,cost\n0.30000000000000004,2,3,99\n1,2,,7\n": "ok[0.3][6 2]map[price:3]; ok[1][7 2]",
		"width,mass\n1,2\n": `error: …row 2: there is no value for "cost", nor for all that its formula needs of ["price"]…`,
	} {
		expect(t, describe(file(t, text), spec, Options{}), want)
	}
}

func TestARowMayBeOffAPinnedBoolean(t *testing.T) {
	spec := newSpec()
	spec.Variables = append(spec.Variables, problems.Variable{Name: "coated", Kind: problems.Boolean, Catalog: []float64{0}})
	expect(t, describe(file(t, "width,coated,cost,mass\n1,true,2,3\n"), spec, Options{}), "ok[1 1][2 3]")
}
