// Package server runs the API and the web app in one process: listening, limits, logs, metrics and health.
package server

import (
	"context"
	"crypto/tls"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/api"
)

// Options says what a server serves.
type Options struct {
	Backend api.Backend
	// Pages serves every path that is not the server's own.
	Pages  http.Handler
	Limits Limits
	Logger *slog.Logger
}

// Server is an http.Handler. It keeps nothing that another replica would need.
type Server struct {
	options  Options
	gate     *gate
	metrics  *metrics
	api      *api.Handler
	rest     *http.ServeMux
	stopping atomic.Bool
}

// New puts a server together.
func New(options Options) *Server {
	s := &Server{options: options, gate: newGate(options.Limits), metrics: newMetrics(options.Backend), rest: http.NewServeMux()}
	s.api = api.New(options.Backend, s.gate)
	s.rest.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { plain(w, http.StatusOK, "ok") })
	s.rest.HandleFunc("GET /readyz", s.ready)
	s.rest.Handle("GET /metrics", s.api.Guard(access.Read, false, s.Metrics()))
	s.rest.HandleFunc("/", s.page)
	return s
}

// Metrics serves the metrics to anybody, for a listener of their own.
func (s *Server) Metrics() http.Handler { return s.metrics.handler }

func (s *Server) route(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("X-Content-Type-Options", "nosniff")
	if r.TLS != nil {
		w.Header().Set("Strict-Transport-Security", "max-age=31536000")
	}
	if !strings.HasPrefix(r.URL.Path, "/v1/") {
		s.rest.ServeHTTP(w, r)
		return
	}
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'")
	s.api.ServeHTTP(w, r)
}

func (s *Server) page(w http.ResponseWriter, r *http.Request) {
	// A table takes long to come and go. It gets no place among the long requests, since the caller may be a stranger.
	limited, done := s.gate.bound(w, r, strings.HasPrefix(r.URL.Path, "/batches/"))
	defer done()
	if err := s.gate.Admit(limited, ""); err != nil {
		w.Header().Set("Retry-After", "1")
		plain(w, http.StatusTooManyRequests, err.Error())
		return
	}
	s.options.Pages.ServeHTTP(w, limited)
	r.Pattern = limited.Pattern // the page's own, for the metrics
}

// ready says no more than yes or no, since anybody may ask. It has no rate limit, which would let a flood take replicas
// out of service.
func (s *Server) ready(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithTimeout(r.Context(), 2*time.Second)
	defer cancel()
	if s.stopping.Load() {
		plain(w, http.StatusServiceUnavailable, "stopping")
	} else if err := s.options.Backend.DB().Ping(ctx); err != nil {
		s.gate.Failed(r, err)
		plain(w, http.StatusServiceUnavailable, "the database cannot be used")
	} else {
		plain(w, http.StatusOK, "ready")
	}
}

func plain(w http.ResponseWriter, status int, text string) {
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	w.Header().Set("Cache-Control", "no-store")
	w.WriteHeader(status)
	w.Write([]byte(text + "\n"))
}

// Listening says how to serve.
type Listening struct {
	Listener net.Listener
	// TLS and Metrics may be nil.
	TLS     *tls.Config
	Metrics net.Listener
	// Drain is how long to go on serving, while not ready, so that a load balancer can look elsewhere. Grace is how long
	// the requests in progress then have to finish.
	Drain, Grace time.Duration
}

// Serve serves until ctx ends and the requests in progress have been answered.
func (s *Server) Serve(ctx context.Context, l Listening) error {
	requests, cancelRequests := context.WithCancel(context.Background())
	defer cancelRequests()
	failed := make(chan error, 2)
	start := func(handler http.Handler, listener net.Listener, secure *tls.Config) *http.Server {
		server := &http.Server{
			Handler: handler, TLSConfig: secure, BaseContext: func(net.Listener) context.Context { return requests },
			ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 2 * time.Minute, MaxHeaderBytes: 64 << 10,
			ReadTimeout: s.options.Limits.Timeout, WriteTimeout: s.options.Limits.Timeout + timeToAnswer,
			ErrorLog: slog.NewLogLogger(s.options.Logger.Handler(), slog.LevelWarn),
		}
		go func() {
			if secure != nil {
				failed <- server.ServeTLS(listener, "", "")
			} else {
				failed <- server.Serve(listener)
			}
		}()
		return server
	}
	main := start(s, l.Listener, l.TLS)
	defer main.Close()
	if l.Metrics != nil {
		defer start(s.Metrics(), l.Metrics, nil).Close()
	}
	select {
	case err := <-failed:
		return problem.New(problem.Unavailable, "the server stopped: %v", err)
	case <-ctx.Done():
	}
	s.stopping.Store(true)
	s.options.Logger.Info("stopping")
	time.Sleep(l.Drain)
	if errors.Is(shutDown(main, l.Grace), context.DeadlineExceeded) {
		s.options.Logger.Warn("cancelling the requests that are still running")
		cancelRequests()
		// Work that is cut short is still logged, and its caller told.
		_ = shutDown(main, timeToAnswer)
	}
	return nil
}

func shutDown(server *http.Server, patience time.Duration) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	return server.Shutdown(ctx)
}

// Close releases the listeners that there are.
func (l Listening) Close() {
	for _, listener := range []net.Listener{l.Listener, l.Metrics} {
		if listener != nil {
			listener.Close()
		}
	}
}
