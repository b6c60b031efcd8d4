package server_test

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/api"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/server"
	"github.com/costwright/costwright/internal/service"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var plant = string(must(os.ReadFile(enginetest.Path("examples", "seawater_ro.yaml"))))

// sharedText is a log that a test reads while a server writes it.
type sharedText struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (s *sharedText) Write(data []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.text.Write(data)
}

func (s *sharedText) String() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.text.String()
}

// site is a server in this process.
type site struct {
	api.Backend
	t   *testing.T
	url string
	log sharedText
	// stop returns once the server has.
	stop func()
}

// start serves a database, or a new SQLite one if none is named. adjust may be nil.
func start(t *testing.T, location string, adjust func(*server.Options, *server.Listening)) *site {
	t.Helper()
	if location == "" {
		location = filepath.Join(t.TempDir(), "costwright.db")
	}
	opened := must(service.Open(t.Context(), service.Options{Database: location, KeyFile: filepath.Join(t.TempDir(), "key")}))
	t.Cleanup(opened.Close)
	s := &site{t: t}
	logger := slog.New(slog.NewTextHandler(&s.log, nil))
	s.Backend = api.NewBackend(opened, logger)
	options := server.Options{Backend: s.Backend, Pages: http.NotFoundHandler(), Limits: server.DefaultLimits(), Logger: logger}
	listening := server.Listening{Listener: must(net.Listen("tcp", "127.0.0.1:0")), Grace: time.Minute}
	if adjust != nil {
		adjust(&options, &listening)
	}
	s.url = "http://" + listening.Listener.Addr().String()
	ctx, cancel := context.WithCancel(context.Background())
	served := make(chan error)
	go func() { served <- server.New(options).Serve(ctx, listening) }()
	s.stop = sync.OnceFunc(func() {
		// A spare connection that has carried no request would hold up the stop.
		http.DefaultClient.CloseIdleConnections()
		cancel()
		if err := <-served; err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(s.stop)
	return s
}

// as makes a token for a person, and calls with it.
func (s *site) as(name string, role access.Role) caller {
	issued := must(s.CreateToken(access.With(s.t.Context(), access.Owner("owner")), access.TokenRequest{Name: name, Role: role}))
	return caller{s.t, s.url, issued.Secret}
}

func (s *site) stranger() caller { return caller{t: s.t, url: s.url} }

func (s *site) estimates() int64 {
	return must(s.Log().Count(s.t.Context(), audit.Filter{Kind: audit.KindEstimate}))
}

type caller struct {
	t          testing.TB
	url, token string
}

type reply struct {
	t      testing.TB
	status int
	header http.Header
	body   string
}

// do sends a request such as "GET /healthz". Headers come as names and values in turn.
func (c caller) do(line, body string, headers ...string) reply {
	c.t.Helper()
	r, err := c.try(line, body, headers...)
	if err != nil {
		c.t.Errorf("%s: %v", line, err)
	}
	return r
}

func (c caller) try(line, body string, headers ...string) (reply, error) {
	method, target, _ := strings.Cut(line, " ")
	request := must(http.NewRequest(method, c.url+target, strings.NewReader(body)))
	if c.token != "" {
		request.Header.Set("Authorization", "Bearer "+c.token)
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return reply{t: c.t}, err
	}
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	return reply{c.t, response.StatusCode, response.Header, string(content)}, err
}

// want fails the test unless the reply has a status and some phrases.
func (r reply) want(status int, phrases ...string) reply {
	r.t.Helper()
	if r.status != status {
		r.t.Errorf("the status is %d, not %d: %.600s", r.status, status, r.body)
	}
	enginetest.Contains(r.t, r.body, phrases...)
	return r
}

func read[T any](r reply) (value T) {
	r.t.Helper()
	if err := json.Unmarshal([]byte(r.body), &value); err != nil {
		r.t.Errorf("%v: %.600s", err, r.body)
	}
	return value
}

func (r reply) id() string { return read[struct{ ID string }](r).ID }

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for began := time.Now(); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Since(began) > 2*time.Minute {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}
