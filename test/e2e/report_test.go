//go:build unix

package e2e

import (
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

func httpGet(t *testing.T, url string) (int, string) {
	t.Helper()
	response, err := http.Get(url)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return response.StatusCode, string(body)
}

func expectReport(t *testing.T, path string, texts ...string) {
	t.Helper()
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range texts {
		if !strings.Contains(string(page), text) {
			t.Errorf("%s lacks %s", path, text)
		}
	}
}

func TestRunResumeAndReportWriteThePage(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	page, other := filepath.Join(dir, "report.html"), filepath.Join(t.TempDir(), "client.html")
	if out := harness.Run(t, "run", "--problem", "zdt1", "--evaluations", "200", "--seed", "77", "--out", dir); !strings.Contains(out, page) {
		t.Errorf("the report's path is not in:\n%s", out)
	}
	expectReport(t, page, `"ok":200`, `"seed":"77"`, "Apache License")
	harness.Run(t, "resume", dir, "--evaluations", "300")
	expectReport(t, page, `"ok":300`)
	if out := harness.Run(t, "report", dir, "--file", other); out != other+"\n" {
		t.Errorf("report printed %q", out)
	}
	expectReport(t, other, `"ok":300`)
	harness.Start(t, "report", dir, "--file", filepath.Join(dir, "run.db")).Expect(2)
	harness.Start(t, "report", t.TempDir()).Expect(2).AwaitLog("holds no run")
}

func TestAnUnwritableReportIsOnlyAWarning(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	harness.WriteFile(t, dir, "report.html/in-the-way", "")
	harness.Start(t, "run", "--problem", "zdt1", "--evaluations", "50", "--out", dir).Expect(0).AwaitLog("the report could not be written")
	harness.Start(t, "report", dir).Expect(1).AwaitLog("cannot write the report")
	if drafts, _ := filepath.Glob(filepath.Join(dir, "report.html.*")); len(drafts) > 0 {
		t.Errorf("%v were left behind", drafts)
	}
}

func TestBadHTTPFlagsFailBeforeTheRunIsCreated(t *testing.T) {
	t.Parallel()
	busy, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer busy.Close()
	dir := filepath.Join(t.TempDir(), "run")
	for message, flags := range map[string][]string{
		"address already in use": {"--http", busy.Addr().String()},
		"is not HOST:PORT":       {"--http", "8080"},
		"is not a token":         {"--http", "127.0.0.1:0", "--http-token-file", harness.WriteFile(t, t.TempDir(), "token", "short")},
	} {
		harness.Start(t, append([]string{"run", "--problem", "zdt1", "--evaluations", "5", "--out", dir}, flags...)...).Expect(2).AwaitLog(message)
	}
	if _, err := os.Stat(dir); err == nil {
		t.Error("the run's folder was made")
	}
}

func TestCoordinatorAndNodeServeHTTP(t *testing.T) {
	t.Parallel()
	const token = "a-token-for-this-test"
	c := newCluster(t, "--problem", "district-heating")
	run := c.run("--evaluations", "1000000", "--http", "127.0.0.1:0",
		"--http-token-file", harness.WriteFile(t, t.TempDir(), "token", "\ufeff"+token+"\r\n"))
	head := run.AwaitURL()
	if status, page := httpGet(t, head+"?token="+token); status != http.StatusOK || !strings.Contains(page, `"ok":0`) {
		t.Errorf("before any node has joined, the page gives %d", status)
	}
	worker := c.node("--slots", "1", "--http", "127.0.0.1:0").AwaitURL()
	for url, text := range map[string]string{
		head + "healthz": "ok", head + "metrics": "\nmanyfront_nodes 1\n", head + "data.json?token=" + token: `"knee"`,
		worker + "healthz": "ok", worker + "metrics": "\nmanyfront_node_connected 1\n",
	} {
		harness.Eventually(t, text+" at "+url, func() bool {
			_, body := httpGet(t, url)
			return strings.Contains(body, text)
		})
	}
	for url, want := range map[string]int{head: http.StatusUnauthorized, worker: http.StatusNotFound} {
		if status, _ := httpGet(t, url); status != want {
			t.Errorf("%s gives %d, want %d", url, status, want)
		}
	}
	run.Signal(os.Interrupt)
	run.Expect(130)
	expectReport(t, filepath.Join(c.out, "report.html"), `"state":"interrupted"`)
}
