package manual

import (
	"os"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/study/catalog"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

// capabilities returns the cells of the manual's table, by algorithm and column.
func capabilities(t *testing.T) map[string]map[string]string {
	t.Helper()
	_, section, _ := strings.Cut(prose(os.DirFS(testkit.Root(t)), "docs/reference/algorithms.md"), "## What each can take\n\n")
	table, _, _ := strings.Cut(section, "\n\n")
	rows := strings.Split(table, "\n")
	if len(rows) < 3 {
		t.Fatal("the page has no table of what each algorithm can take")
	}
	cells := func(row string) []string { return strings.Split(strings.Trim(row, "| "), " | ") }
	header, byAlgorithm := cells(rows[0]), map[string]map[string]string{}
	for _, row := range rows[2:] {
		byColumn := map[string]string{}
		for i, cell := range cells(row) {
			byColumn[header[i]] = cell
		}
		for name := range strings.SplitSeq(byColumn["Algorithm"], ", ") {
			byAlgorithm[strings.Trim(name, "`")] = byColumn
		}
	}
	return byAlgorithm
}

func TestTableOfAlgorithmsMatchesTheCode(t *testing.T) {
	x := problems.Variable{Name: "x", Kind: problems.Real, Max: 1}
	objectives := []problems.Objective{{Name: "f"}, {Name: "g"}}
	specOf := func(variables ...problems.Variable) problems.Spec {
		return problems.Spec{Variables: variables, Objectives: objectives}
	}
	constrained := specOf(x)
	constrained.Constraints = []problems.Constraint{{Name: "c", Max: new(0.0)}}

	table := capabilities(t)
	if len(table) != len(catalog.Algorithms()) {
		t.Errorf("the table has %d algorithms, and the catalog %d", len(table), len(catalog.Algorithms()))
	}
	for _, entry := range catalog.Algorithms() {
		factory := testkit.Must(entry.Make(entry.Options()))
		takes := func(spec problems.Spec) bool {
			_, err := factory(algorithms.Setup{Spec: spec})
			return err == nil
		}
		_, findsRegions := testkit.Must(factory(algorithms.Setup{Spec: specOf(x)})).(algorithms.RegionFinder)
		for _, c := range []struct {
			column, yes string
			holds       bool
		}{
			{"Real variables", "any number", takes(specOf(x, problems.Variable{Name: "y", Kind: problems.Real, Max: 1}))},
			{"Integer, choice, boolean", "yes", takes(specOf(testkit.MixedSpec().Variables...))},
			{"Objectives", "1 or more", takes(problems.Spec{Variables: []problems.Variable{x}, Objectives: objectives[:1]})},
			{"Constraints", "yes", takes(constrained)},
			{"Regions of its own", "yes", findsRegions},
			{"Ends by itself", "yes", catalog.EndsByItself(entry.Options())},
		} {
			if cell := table[entry.Name][c.column]; cell == "" || (cell == c.yes) != c.holds {
				t.Errorf("%s, %s: the table says %q, but %q is %v", entry.Name, c.column, cell, c.yes, c.holds)
			}
		}
	}
}
