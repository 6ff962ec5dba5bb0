package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"
)

func numbersOf(text, name string, expected ...string) ([]float64, error) {
	t, err := parse("in.csv", text, expected)
	if err != nil {
		return nil, err
	}
	column, err := t.Column(name)
	if err != nil {
		return nil, err
	}
	return t.Numbers(column)
}

func TestUntidyFilesReadLikeCleanOnes(t *testing.T) {
	want := []float64{1234.5, -0.25, 1.125}
	for name, text := range map[string]string{
		"clean":             "id,heat load\n1,1234.5\n2,-0.25\n3,1.125\n",
		"semicolons":        "id;heat load\n1;1234,5\n2;-0,25\n3;1,125",
		"commas in headers": "id, own;heat load\n1;1234,5\n2;-0,25\n3;1,125",
		"tabs":              "id\theat load\n\t1234.5\n2\t-0.25\n3\t1.125\n",
		"bars":              "id | heat load\n1 | 1234.5\n2 | -0.25\n3 | 1.125\n",
		"declared":          "sep=:\nid:heat load\n1:1234.5\n2:-0.25\n3:1.125\n",
		"quoted commas":     `"id", "heat load"` + "\n1, \"1234,5\" \n2,\"-0,25\"\n3,\"1,125\"\n",
		"thousands":         "id;heat load\n1;1.234,5\n2;−0,25\n3;1,125\n",
		"spaced thousands":  "id;heat load\n1;1\u00a0234,5\n2;-,25\n3;+1125E-3\n",
		"English thousands": "id,heat load\n1,\"1,234.5\"\n2,-0.25\n3,1.125\n",
		"titles":            "Report; draft, 2019\n\"Unclosed\nDate:,2020-01-31\n,\n\nid,heat load\n1,1234.5\n2,-0.25\n3,1.125\n",
		"blanks, footnotes": "\nid,heat load,\n\n1,1234.5,\n,,\n# a comment\n2,-0.25,,\n3,1.125\n\nSource: our meters\n",
		"header spelling":   " ID ,  Heat_Load (MW) \n1,1234.5\n2,-0.25\n3,1.125\n",
		"units row":         "id,heat load\n,[MW]\n1,1234.5\n2,-0.25\n3,1.125\n",
		"bare units, total": "id,heat load\nno.,MW\n1,1234.5\n2,-0.25\n3,1.125\nTotal,1235.375\n",
		"accounting":        "id,heat load\n1,１２３４．５\n2,(0.25)\n3,1.125\n",
		"trailing minus":    "id,heat load\n1,1234.5\n2,0.25-\n3,1.125\n",
		"repeated header":   "id,heat load\n1,1234.5\nid,heat load\n2,-0.25\n3,1.125\n",
		"unnamed index":     ",heat load\n0,1234.5\n1,-0.25\n2,1.125\n",
		"one column":        "heat load\n1234,5\n-0,25\n1,125\n",
		"inch mark":         "pipe,heat load\n5\" steel,1234.5\n\"two\nlines\",-0.25\nx;y,1.125\n",
	} {
		for _, expected := range [][]string{nil, {"heat load"}} {
			if got, err := numbersOf(text, "heat load", expected...); err != nil || !slices.Equal(got, want) {
				t.Errorf("%s, expecting %q: got %v, %v", name, expected, got, err)
			}
		}
	}
}

func TestExpectedNamesFindTheHeaderBelowAWiderTitle(t *testing.T) {
	for _, text := range []string{"Site,Town hall,by,us\nx,y\n7,8\n", "Loads, measured\nx\n7\n"} {
		if got, err := numbersOf(text, "x", "x"); err != nil || !slices.Equal(got, []float64{7}) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestRowsThatOnlyLookLikeDecorationStay(t *testing.T) {
	for _, text := range []string{"pooling,x\nmax,1\nmean,2\n", "x,y\nNA,NA\n1,2\n", "x,y\n5 kW,6 kW\n1,2\n", "name,x\nold town,\nport,2\n"} {
		if table, err := parse("in.csv", text, nil); err != nil || table.Len() != 2 {
			t.Errorf("%q loses a row: %v", text, err)
		}
	}
}

func TestTheFileSettlesAnAmbiguousNumber(t *testing.T) {
	for text, want := range map[string]float64{
		"x;y\n1.234;0,5\n": 1234,
		"x;y\n1.234;0.5\n": 1.234,
		"x;y\n1,234;0,5\n": 1.234,
		"x,y\n1.234,5\n":   1.234,
	} {
		if got, err := numbersOf(text, "x"); err != nil || got[0] != want {
			t.Errorf("%q: got %v, %v; want %g", text, got, err, want)
		}
	}
}

func TestFaultsNameTheirPlaceAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                           "no header",
		"1,2\n3,4\n":                 "no header",
		"x,y\n":                      "no data",
		"a,b\n1,2\n":                 `no column "x"; its columns are ["a" "b"]`,
		"X, x (m),X\n1,2,3\n":        "ambiguous",
		"x;y\n1.234;5\n":             `row 2, column "x": "1.234" is ambiguous`,
		"x;y\n1,5;1\n1.5;1\n1,234;1": `row 4, column "x": "1,234" is ambiguous`,
		"x,y\n1,2\n\n,3\n":           `row 4, column "x": the value is missing`,
		"y,x\n1,2\n3\n":              `row 3, column "x": the value is missing`,
		"x,y\n#N/A,3\n":              `row 2, column "x": the value is missing`,
		"y,x\n\"a\nb\",1\nc,5 kW\n":  `row 4, column "x": "5 kW" is not a number`,
		"x,y\ninf,1\n":               "not a number",
		"x,y\n1e999,1\n":             "not a number",
		"x,y\n0x10,1\n":              "not a number",
		"x,y\n1.2.3,1\n":             "not a number",
		"x,y\n1,2\n1,5,2,5\n":        "row 3: there are 4 cells",
		"x,y\n1,2\n\"3,4\n5,6\n":     "row 3: a quote opens",

		strings.Repeat("x,", maxColumns+5) + "\n1\n": "more than 25000 columns",
	} {
		_, err := numbersOf(text, "x")
		if err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "in.csv") {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
}

func TestReadDecodesTheFile(t *testing.T) {
	data, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("Größe [m²]\tb\r\n1,5\tx\r\nNA\ty\r\n")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "in.txt")
	if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
		t.Fatal(err)
	}
	table, err := Read(path)
	if err != nil {
		t.Fatal(err)
	}
	values, err := table.NumbersWithGaps(0)
	if err != nil || values[0] != 1.5 || !math.IsNaN(values[1]) || table.Unit(0) != "m²" {
		t.Errorf("got %v %s, %v", values, table.Unit(0), err)
	}
	if _, err := table.Column("c"); !errors.Is(err, ErrNoColumn) {
		t.Errorf("an absent column gives %v", err)
	}
}

func TestWhatEncodingCSVWritesReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.Float64(), 1, 20).Draw(t, "values")
		labels := rapid.SliceOfN(rapid.StringMatching(`([a-c=;,"é][a-c ;,"\t\n]*[a-c])?`), len(values), len(values)).Draw(t, "labels")
		var text strings.Builder
		w := csv.NewWriter(&text)
		records := [][]string{{"label", "x"}}
		for i, value := range values {
			records = append(records, []string{labels[i], strconv.FormatFloat(value, 'g', -1, 64)})
		}
		if err := w.WriteAll(records); err != nil {
			t.Fatal(err)
		}
		table, err := parse("in.csv", text.String(), []string{"label", "x"})
		if err != nil {
			t.Fatal(err)
		}
		if got, err := table.Numbers(1); err != nil || !slices.Equal(got, values) {
			t.Fatalf("got %v, %v", got, err)
		}
		for row, label := range labels {
			if got := table.Text(row, 0); got != label {
				t.Fatalf("got %q, want %q", got, label)
			}
		}
	})
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"a,b\n1,2\n", "T\n\na;b\n;[m]\n1.234,5;\"x\"\"\"\n", "sep=|\ndate|x\n31.03.2019 01:00|1\n31.03.2019 03:00|\n",
		"time\tx\n43466.5\t1\n", "d,t\n1/2/19,1:00 PM\n",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		table, err := parse("in.csv", text, []string{"x"})
		if err != nil {
			return
		}
		for column := range table.Header() {
			values, err := table.Numbers(column)
			if err == nil && (len(values) != table.Len() || math.IsInf(slices.Max(values), 0) || math.IsNaN(slices.Max(values))) {
				t.Errorf("column %d of %q is %v", column, text, values)
			}
		}
		if year, err := table.Year(table.TimeColumn()); err == nil && len(year.Rows) != HoursPerYear {
			t.Errorf("a year of %d hours", len(year.Rows))
		}
	})
}

func BenchmarkMillionRows(b *testing.B) {
	var text strings.Builder
	text.WriteString("a,b,c,d,e,f,g,h,i,j\n")
	for row := range 1_000_000 {
		text.WriteString(strings.Repeat(fmt.Sprintf("%g,", math.Sin(float64(row))), 9) + "1\n")
	}
	b.SetBytes(int64(text.Len()))
	for b.Loop() {
		table, err := parse("in.csv", text.String(), nil)
		for column := 0; err == nil && column < 10; column++ {
			_, err = table.Numbers(column)
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}
