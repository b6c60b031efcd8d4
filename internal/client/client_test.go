package client_test

import (
	"bytes"
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/api"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/client"
	"github.com/costwright/costwright/internal/jobs"
	"github.com/costwright/costwright/internal/server"
	"github.com/costwright/costwright/internal/service"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var pump = service.EstimateRequest{Data: []byte("units: [{name: p, method: pump, inputs: {work: 4 kW}}]")}

// behind gives a client of a real server with no workers, and with something between them.
func behind(t *testing.T, between func(w http.ResponseWriter, r *http.Request, actual http.Handler)) (*client.Client, api.Backend) {
	s := must(service.Open(t.Context(), service.Options{Database: filepath.Join(t.TempDir(), "costwright.db")}))
	t.Cleanup(s.Close)
	quiet := slog.New(slog.DiscardHandler)
	backend := api.NewBackend(s, quiet)
	actual := server.New(server.Options{Backend: backend, Pages: http.NotFoundHandler(), Limits: server.DefaultLimits(), Logger: quiet})
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { between(w, r, actual) }))
	t.Cleanup(proxy.Close)
	token := must(backend.CreateToken(access.With(t.Context(), access.Owner("owner")), access.TokenRequest{Name: "editor", Role: access.Editor}))
	return must(client.New(proxy.URL+"/", token.Secret+"\n")), backend
}

func TestALostAnswerDoesNothingTwice(t *testing.T) {
	var calls atomic.Int64
	c, backend := behind(t, func(w http.ResponseWriter, r *http.Request, actual http.Handler) {
		if calls.Add(1) == 2 {
			actual.ServeHTTP(w, r)
			return
		}
		actual.ServeHTTP(httptest.NewRecorder(), r)
		w.WriteHeader(http.StatusBadGateway)
	})
	result := must(c.Estimate(t.Context(), pump))
	if page := must(backend.Log().List(t.Context(), audit.Filter{Kind: audit.KindEstimate}, 0, 0)); len(page.Records) != 1 || page.Records[0].ID != result.ID {
		t.Errorf("the result is %s, and the log has %+v", result.ID, page.Records)
	}
	if _, err := c.Tag(t.Context(), service.TagRequest{Name: "fy2026"}); !problem.Has(err, problem.Unavailable) || calls.Load() != 3 {
		t.Errorf("a change should be sent once, but there were %d calls in all: %v", calls.Load(), err)
	}
}

func TestAnotherServersAnswerIsNoResult(t *testing.T) {
	for want, answer := range map[string]http.HandlerFunc{
		"not Costwright's": func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "{}") },
		"redirect to /in":  func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, "/in", http.StatusFound) },
		"404 Not Found":    http.NotFound,
		"connection broke": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set(api.VersionHeader, "1")
			w.Header().Set("Content-Type", api.EventsType)
			fmt.Fprintln(w, `{"progress": {"done": 1, "total": 2}}`)
		},
	} {
		other := httptest.NewServer(answer)
		var progress string
		ctx := service.WithProgress(t.Context(), func(done, total int64) { progress = fmt.Sprint(done, total) })
		_, err := must(client.New(other.URL, "cwt_A")).VerifyLog(ctx, service.VerifyRequest{})
		if other.Close(); !problem.Has(err, problem.Unavailable) || !strings.Contains(err.Error(), want) || (progress == "1 2") != (want == "connection broke") {
			t.Errorf("want %q, got %v after the progress %q", want, err, progress)
		}
	}
}

func TestGivingUpCancelsTheJob(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	c, backend := behind(t, func(w http.ResponseWriter, r *http.Request, actual http.Handler) {
		if r.Method == http.MethodGet {
			interrupt()
		}
		actual.ServeHTTP(w, r)
	})
	var output bytes.Buffer
	_, err := c.Batch(ctx, service.BatchRequest{EstimateRequest: pump, Format: "csv"}, strings.NewReader("p.work [kW]\n1\n"), &output)
	if all := must(backend.List(t.Context(), jobs.ListRequest{})).Jobs; err == nil || output.Len() > 0 || len(all) != 1 || all[0].State != "cancelled" {
		t.Errorf("got %v and %q, with the jobs %+v", err, &output, all)
	}
}
