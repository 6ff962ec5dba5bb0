// Package dashboard serves a process's health and metrics over HTTP, and a
// coordinator's live report. Nothing that it serves can change a run.
package dashboard

import (
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"go.uber.org/zap"
	"golang.org/x/net/netutil"
)

const (
	mostConnections = 128
	mostHeaderBytes = 32 << 10
	mostScrapes     = 8
	readTimeout     = 10 * time.Second
	writeTimeout    = 2 * time.Minute
	idleTimeout     = 30 * time.Second
	closeTimeout    = time.Second
)

// Config describes a server.
type Config struct {
	// Address is HOST:PORT. Port 0 takes a free one.
	Address string
	// Hosts are further names by which the server may be called.
	Hosts []string
	// Token guards the page. If it is empty, one is drawn unless Address is on loopback.
	Token  string
	Logger *zap.Logger
}

// A Server answers /healthz and /metrics from the start.
type Server struct {
	server   http.Server
	mux      *http.ServeMux
	registry *prometheus.Registry
	logger   *zap.Logger
	base     url.URL
	token    string
	// drawn says that the user can learn the token only from the page's URL.
	drawn bool
	live  *feed
	done  chan struct{}
}

// Listen opens the port and starts to serve.
func Listen(config Config) (*Server, error) {
	host, _, err := net.SplitHostPort(config.Address)
	if err != nil {
		return nil, fmt.Errorf("%q is not HOST:PORT; give, for example, 127.0.0.1:8080", config.Address)
	}
	listener, err := net.Listen("tcp", config.Address)
	if err != nil {
		return nil, fmt.Errorf("%w; choose another address, or port 0 for a free one", err)
	}
	bound := listener.Addr().(*net.TCPAddr)
	s := &Server{
		mux: http.NewServeMux(), registry: prometheus.NewRegistry(), logger: config.Logger,
		base: url.URL{Scheme: "http", Host: bound.String(), Path: "/"}, token: config.Token, done: make(chan struct{}),
	}
	s.protect(bound.IP)
	machine, err := os.Hostname()
	if err == nil && bound.IP.IsUnspecified() {
		s.base.Host = net.JoinHostPort(machine, fmt.Sprint(bound.Port))
	}
	s.route()
	s.server = http.Server{
		Handler:     guard(append([]string{"localhost", host, machine}, config.Hosts...), s.mux),
		ReadTimeout: readTimeout, WriteTimeout: writeTimeout, IdleTimeout: idleTimeout,
		MaxHeaderBytes: mostHeaderBytes, ErrorLog: zap.NewStdLog(config.Logger),
	}
	go func() {
		defer close(s.done)
		_ = s.server.Serve(netutil.LimitListener(listener, mostConnections)) // It ends with Close.
	}()
	return s, nil
}

// protect draws a token where other machines can reach the page and none was given.
func (s *Server) protect(bound net.IP) {
	if s.token == "" && !bound.IsLoopback() {
		s.token, s.drawn = rand.Text(), true
	}
}

func (s *Server) route() {
	s.registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	s.mux.Handle("GET /metrics", promhttp.HandlerFor(s.registry, promhttp.HandlerOpts{MaxRequestsInFlight: mostScrapes}))
	// A process that waits for its peers is healthy, and a restart would lose the work it holds.
	s.mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "ok\n") })
}

// URL returns the address to open. It holds the token if that was drawn for a page.
func (s *Server) URL() string {
	address := s.base
	if s.live != nil && s.drawn {
		address.RawQuery = url.Values{"token": {s.token}}.Encode()
	}
	return address.String()
}

// Close lets running requests end, briefly, and closes the port.
func (s *Server) Close() {
	ctx, cancel := context.WithTimeout(context.Background(), closeTimeout)
	defer cancel()
	if s.server.Shutdown(ctx) != nil {
		_ = s.server.Close()
	}
	<-s.done
}
