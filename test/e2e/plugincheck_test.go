//go:build unix

package e2e

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

func TestCheckShowsWhatWentInAndCameOut(t *testing.T) {
	sent := map[string]string{
		"json": `{"id": 1, "variables": {"x": 0.5, "tag": "a b; $(x)"}}`, "lines": "0.5 a;$(x)", "files": "TAG a b; $(x)",
		"dakota": "5.000000000000000e-01 x", "grpc": "pass  the process exits",
	}
	forProtocols(t, allProtocols, func(t *testing.T, protocol string) {
		output := newFakeStudy(t, protocol, "none").check().Expect(0).Stdout.String()
		testkit.Contains(t, output, sent[protocol], "cost = 1000.5, life = 0.75", "no timeout", "no limit on the run", "The model works")
	})
}

func TestCheckSuspectsAConstantObjective(t *testing.T) {
	t.Parallel()
	output := newFakeStudy(t, "files", "none").check("evaluator.outputs.cost.after=FINAL size", "variables.tag.values=[steel]", "constraints.size.max=1").
		Expect(0).Stdout.String()
	testkit.Contains(t, output, `"cost" never changed`, `No point satisfied "size"`)
}

func TestCheckNamesTheRulesThatAPluginBreaks(t *testing.T) {
	t.Parallel()
	for quirk, verdict := range map[string]string{
		"forgetful": "FAIL  a result copies", "clingy": "FAIL  the process exits", "cancels": "pass  a cancelled task",
	} {
		t.Run(quirk, func(t *testing.T) {
			t.Parallel()
			status := 1
			if quirk == "cancels" {
				status = 0
			}
			s := newFakeStudy(t, "grpc", "none")
			testkit.Contains(t, s.check("evaluator.env.FAKE_QUIRK="+quirk).Expect(status).Stdout.String(), verdict, "pass  a message without tasks")
			s.expectNoSurvivors()
		})
	}
}

func TestCheckLocatesFaultsOfTheStudy(t *testing.T) {
	t.Parallel()
	s := newFakeStudy(t, "files", "none")
	harness.WriteFile(t, s.dir, "deck.inp.tmpl", "X {{x}}\nTAG {{tga}}\n")
	s.check().Expect(2).AwaitLog("study.yaml:15:", "deck.inp.tmpl, line 2", `did you mean "tag"`)
	if err := os.Remove(filepath.Join(s.dir, "deck.inp.tmpl")); err != nil {
		t.Fatal(err)
	}
	s.check().Expect(2).AwaitLog("study.yaml:15:", "there is no file")
}

func TestCheckNamesTheFolderOfAFailure(t *testing.T) {
	t.Parallel()
	s := newFakeStudy(t, "dakota", "abort")
	output := s.check().Expect(1).AwaitLog("failed on 3 of 3").Stdout.String()
	kept := s.workFolders()[0]
	testkit.Contains(t, output, "exited with status 255", "work folder: "+kept)
	log, _ := os.ReadFile(filepath.Join(kept, "manyfront.log"))
	testkit.Contains(t, string(log), "1 eval_id", "FAKE SOLVER")
}
