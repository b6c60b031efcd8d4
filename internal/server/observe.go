package server

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/api"
)

// visit is what is learnt of a request while it is served.
type visit struct {
	http.ResponseWriter
	upload *upload
	status int
	actor  string
	err    error
}

type visitKey struct{}

func visitOf(r *http.Request) *visit { return r.Context().Value(visitKey{}).(*visit) }

func (v *visit) Unwrap() http.ResponseWriter { return v.ResponseWriter }

func (v *visit) WriteHeader(status int) {
	if status >= http.StatusBadRequest {
		v.upload.discardRest(v.ResponseWriter)
	}
	v.status = status
	v.ResponseWriter.WriteHeader(status)
}

func (v *visit) Write(data []byte) (int, error) {
	v.status = cmp.Or(v.status, http.StatusOK)
	return v.ResponseWriter.Write(data)
}

// ServeHTTP serves, counts and logs a request.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	began, id, v := time.Now(), rand.Text()[:16], &visit{ResponseWriter: w, upload: newUpload(r)}
	w.Header().Set("X-Request-Id", id)
	r = r.WithContext(context.WithValue(r.Context(), visitKey{}, v))
	r.Body = v.upload
	s.metrics.running.Inc()
	defer func() {
		fault, begun := recover(), v.status != 0
		if fault != nil && fault != http.ErrAbortHandler { //nolint:errorlint // a panic's value is not wrapped
			v.err = fmt.Errorf("panic: %v\n%s", fault, debug.Stack())
			if !begun {
				api.WriteFailure(v, http.StatusInternalServerError,
					problem.New(problem.Unavailable, "the server met a fault of its own").WithHint("its log has the details, under request %s", id))
			}
		}
		s.metrics.running.Dec()
		s.note(r, v, id, time.Since(began))
		if fault != nil && begun {
			panic(http.ErrAbortHandler) // half an answer must not pass for a whole one
		}
	}()
	s.route(v, r)
}

// note logs the route's pattern and never the address, headers or body, any of which may hold a secret.
func (s *Server) note(r *http.Request, v *visit, id string, took time.Duration) {
	route, status := cmp.Or(r.Pattern, "/"), cmp.Or(v.status, http.StatusOK)
	s.metrics.count(route, status, took)
	level := slog.LevelInfo
	attrs := []slog.Attr{
		slog.String("route", route), slog.Int("status", status), slog.Float64("ms", float64(took.Microseconds())/1000),
		slog.String("remote", r.RemoteAddr), slog.String("request", id),
	}
	if v.actor != "" {
		attrs = append(attrs, slog.String("actor", v.actor))
	}
	switch {
	case problem.IsRefusal(v.err):
		attrs = append(attrs, slog.String("code", string(problem.From(v.err)[0].Code)))
	case status == http.StatusTooManyRequests:
		level = slog.LevelWarn
	case v.err != nil:
		level, attrs = slog.LevelError, append(attrs, slog.String("error", v.err.Error()))
	case status == http.StatusOK && (route == "GET /healthz" || route == "GET /readyz" || route == "GET /metrics"):
		level = slog.LevelDebug
	}
	s.options.Logger.LogAttrs(r.Context(), level, "request", attrs...)
}
