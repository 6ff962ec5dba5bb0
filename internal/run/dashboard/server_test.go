package dashboard

import (
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"
	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/coordinator/engine"
	"github.com/manyfront/manyfront/internal/evaluator/node"
	"github.com/manyfront/manyfront/internal/run/record"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func listen(t *testing.T, config Config) *Server {
	t.Helper()
	config.Address, config.Logger = "127.0.0.1:0", zap.NewNop()
	s, err := Listen(config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func emptyRun() ([]byte, error) { return []byte("{}"), nil }

// ask sends one request to the server's port. Headers come as names and values in turn.
func ask(t *testing.T, s *Server, method, path string, headers ...string) (*http.Response, string) {
	t.Helper()
	request, err := http.NewRequest(method, "http://"+s.base.Host+path, nil)
	if err != nil {
		t.Fatal(err)
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host, request.Close = request.Header.Get("Host"), true
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return response, string(body)
}

func expectStatus(t *testing.T, s *Server, want int, method, path string, headers ...string) {
	t.Helper()
	if response, _ := ask(t, s, method, path, headers...); response.StatusCode != want {
		t.Errorf("%s %s with %q gave %d, want %d", method, path, headers, response.StatusCode, want)
	}
}

func TestOnlyKnownNamesAndAddressesAreAnswered(t *testing.T) {
	s := listen(t, Config{Hosts: []string{"Head.example"}})
	s.show(emptyRun)
	for _, path := range []string{"/", "/data.json", "/metrics", "/healthz"} {
		for _, host := range []string{"localhost:1", "LOCALHOST.", "192.0.2.7:8080", "[::1]:80", "[::1]", "head.example:80"} {
			expectStatus(t, s, http.StatusOK, "GET", path, "Host", host)
		}
		for _, host := range []string{"other.example", "localhost.other.example:80", "127.0.0.1.other.example"} {
			expectStatus(t, s, http.StatusForbidden, "GET", path, "Host", host)
		}
		expectStatus(t, s, http.StatusMethodNotAllowed, "POST", path)
	}
	expectStatus(t, s, http.StatusNotFound, "GET", "/run.db")
}

func TestATokenGuardsThePageButNotTheProbes(t *testing.T) {
	const token = "0123456789+abcdef"
	s := listen(t, Config{Token: token})
	s.show(emptyRun)
	for _, path := range []string{"/", "/data.json"} {
		expectStatus(t, s, http.StatusUnauthorized, "GET", path)
		expectStatus(t, s, http.StatusUnauthorized, "GET", path+"?token="+token[1:])
		expectStatus(t, s, http.StatusOK, "GET", path+"?token="+token)
		expectStatus(t, s, http.StatusOK, "GET", path, "Authorization", "Bearer "+token)
	}
	expectStatus(t, s, http.StatusOK, "GET", "/healthz")
	expectStatus(t, s, http.StatusOK, "GET", "/metrics")
	if strings.Contains(s.URL(), "token") {
		t.Errorf("the user's own token would be logged in %s", s.URL())
	}
}

func TestATokenIsDrawnOffLoopback(t *testing.T) {
	for address, want := range map[string]int{"127.0.0.1": 200, "::1": 200, "0.0.0.0": 401, "::": 401, "192.0.2.7": 401} {
		s := listen(t, Config{})
		s.protect(net.ParseIP(address))
		s.show(emptyRun)
		expectStatus(t, s, want, "GET", "/")
		logged, err := url.Parse(s.URL())
		if err != nil {
			t.Fatal(err)
		}
		expectStatus(t, s, http.StatusOK, "GET", logged.RequestURI())
	}
}

func TestViewersShareOneBuildUntilItExpires(t *testing.T) {
	var builds atomic.Int32
	f := &feed{logger: zap.NewNop(), build: func() ([]byte, error) {
		builds.Add(1)
		return emptyRun()
	}}
	fetch := func(tag string) *httptest.ResponseRecorder {
		response, request := httptest.NewRecorder(), httptest.NewRequest("GET", "/data.json", nil)
		request.Header.Set("If-None-Match", tag)
		f.serveData(response, request)
		return response
	}
	began := time.Now()
	tag := fetch("").Header().Get("ETag")
	if f.expires.Before(began.Add(leastAge)) {
		t.Fatalf("the data expire after %v", f.expires.Sub(began))
	}
	f.expires = began.Add(time.Hour)
	var viewers sync.WaitGroup
	for range 20 {
		viewers.Go(func() {
			if code := fetch(tag).Code; code != http.StatusNotModified {
				t.Errorf("unchanged data gave %d", code)
			}
		})
	}
	viewers.Wait()
	f.expires = time.Time{}
	if response := fetch(tag); response.Body.String() != "{}" || builds.Load() != 2 {
		t.Errorf("after %d builds, expired data gave %d %q", builds.Load(), response.Code, response.Body)
	}
}

func TestAnUnreadableRunGivesNoDetailsAway(t *testing.T) {
	s := listen(t, Config{})
	s.show(func() ([]byte, error) { return nil, errors.New("private/run.db is damaged") })
	if response, body := ask(t, s, "GET", "/"); response.StatusCode != http.StatusServiceUnavailable || strings.Contains(body, "private") {
		t.Errorf("the answer is %d %q", response.StatusCode, body)
	}
}

func TestMetricsFollowTheLatestState(t *testing.T) {
	s := listen(t, Config{})
	observe := s.MeasureRun()
	if _, body := ask(t, s, "GET", "/metrics"); strings.Contains(body, "manyfront_evaluations_total") {
		t.Error("a counter is served before its value is known")
	}
	observe(engine.State{Progress: record.Progress{OK: 1}})
	observe(engine.State{Progress: record.Progress{OK: 41, Failed: 2, Fronts: 3}, Stopping: true, Budget: 500})
	s.MeasureNode(8, func() node.Stats { return node.Stats{RunID: "r", Succeeded: 7, BusySeconds: 1.5} })
	_, body := ask(t, s, "GET", "/metrics")
	for _, line := range []string{
		`evaluations_total{status="ok"} 41`, `evaluations_total{status="failed"} 2`, "evaluations_budget 500", "fronts 3", "stopping 1",
		`node_attempts_total{status="ok"} 7`, "node_slots 8", "node_connected 1", "node_draining 0", "node_busy_seconds_total 1.5",
	} {
		if !strings.Contains(body, "\nmanyfront_"+line+"\n") {
			t.Errorf("the metrics lack %s", line)
		}
	}
}
