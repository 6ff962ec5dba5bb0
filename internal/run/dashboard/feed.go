package dashboard

import (
	"context"
	"io"
	"net/http"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/run/collected"
	"github.com/manyfront/manyfront/internal/run/report"
	"github.com/manyfront/manyfront/internal/run/store"
)

const (
	// Data stay fresh for leastAge, or for restFactor times as long as they took to
	// make. So any number of viewers costs at most a tenth of one core.
	leastAge   = time.Second
	restFactor = 9
	// farewell is how long an ended run waits for open pages, which ask every second.
	farewell = 1500 * time.Millisecond
	// finalTag tells a page to ask no more.
	finalTag = `"final"`
)

// A feed makes a run's report on demand, and keeps the latest.
type feed struct {
	build  func() ([]byte, error)
	logger *zap.Logger
	// asked is when a page last asked for news, and sending counts the answers under way.
	asked   atomic.Pointer[time.Time]
	sending atomic.Int32
	// final, once set, is served for good.
	final atomic.Pointer[edition]

	mutex   sync.Mutex
	latest  *edition
	expires time.Time
}

type edition struct {
	data []byte
	tag  string
	err  error
}

// ShowRun adds the live page of the run in dir.
func (s *Server) ShowRun(dir string) {
	s.mux.Handle("GET /"+collected.FolderName+"/{id}/{name...}", withToken(s.token, serveFiles(dir)))
	var follower report.Follower
	s.show(func() ([]byte, error) {
		reader, err := store.Open(dir)
		if err != nil {
			return nil, err
		}
		defer reader.Close()
		current, err := follower.Read(reader)
		if err != nil {
			return nil, err
		}
		return current.JSON()
	})
}

func (s *Server) show(build func() ([]byte, error)) {
	s.live = &feed{build: build, logger: s.logger}
	s.mux.Handle("GET /{$}", withToken(s.token, s.live.servePage))
	s.mux.Handle("GET /data.json", withToken(s.token, s.live.serveData))
}

// Conclude gives open pages a moment to fetch the report of the ended run. With
// none open it returns at once.
func (s *Server) Conclude(ctx context.Context, final *report.Report) {
	asked := s.live.asked.Load()
	if s.live.sending.Load() == 0 && (asked == nil || time.Since(*asked) > 2*farewell) {
		return
	}
	data, err := final.JSON()
	s.live.final.Store(&edition{data, finalTag, err})
	select {
	case <-ctx.Done():
	case <-time.After(farewell):
	}
}

func (f *feed) current() *edition {
	if final := f.final.Load(); final != nil {
		return final
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if began := time.Now(); began.After(f.expires) {
		data, err := f.build()
		f.latest = &edition{data, strconv.Quote(strconv.FormatInt(began.UnixNano(), 36)), err}
		f.expires = time.Now().Add(max(leastAge, restFactor*time.Since(began)))
		if err != nil {
			f.logger.Warn("the live page could not be made", zap.Error(err))
		}
	}
	return f.latest
}

// open returns the current edition, or answers with an error and returns nil.
func (f *feed) open(w http.ResponseWriter, contentType string) *edition {
	e := f.current()
	if e.err != nil {
		http.Error(w, "The run cannot be read now. The coordinator's log says why.", http.StatusServiceUnavailable)
		return nil
	}
	w.Header().Set("Content-Type", contentType)
	return e
}

func (f *feed) servePage(w http.ResponseWriter, _ *http.Request) {
	if e := f.open(w, "text/html; charset=utf-8"); e != nil {
		_, _ = io.Copy(w, report.Page(e.data, true)) // A viewer may leave.
		f.asked.Store(new(time.Now()))
	}
}

func (f *feed) serveData(w http.ResponseWriter, r *http.Request) {
	f.sending.Add(1)
	defer func() {
		f.asked.Store(new(time.Now()))
		f.sending.Add(-1)
	}()
	e := f.open(w, "application/json")
	if e == nil {
		return
	}
	w.Header().Set("ETag", e.tag)
	if r.Header.Get("If-None-Match") == e.tag {
		w.WriteHeader(http.StatusNotModified)
		return
	}
	_, _ = w.Write(e.data) // A viewer may leave.
}
