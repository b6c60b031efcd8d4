package api

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"reflect"
	"strconv"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/version"
)

// Gate is the server's own say in each request.
type Gate interface {
	// Admit may hold a caller back, or refuse one who calls too often. The name is empty for a stranger.
	Admit(r *http.Request, name string) error
	// Limit bounds a request's time and the size of its body.
	Limit(w http.ResponseWriter, r *http.Request, long bool) (*http.Request, context.CancelFunc)
	// Failed is told of each error, for the server's log.
	Failed(r *http.Request, err error)
}

// VersionHeader gives the engine's version, to those who have a token.
const VersionHeader = "Costwright-Version"

// Handler serves everything under /v1.
type Handler struct {
	*http.ServeMux
	backend Backend
	gate    Gate
}

// New routes the table of operations.
func New(backend Backend, gate Gate) *Handler {
	h := &Handler{ServeMux: http.NewServeMux(), backend: backend, gate: gate}
	described := humago.New(h.ServeMux, huma.Config{OpenAPI: newDocument()})
	for _, route := range routes {
		// huma.Register would read bodies itself, and answer mistakes without our codes and positions.
		operation, serve := route.describe(described.OpenAPI().Components.Schemas), h.operation(route)
		described.OpenAPI().AddOperation(operation)
		described.Adapter().Handle(operation, func(ctx huma.Context) {
			r, w := humago.Unwrap(ctx)
			serve.ServeHTTP(w, r)
		})
	}
	h.Handle("GET "+documentPath, h.public(documentHandler(described.OpenAPI())))
	h.Handle("/", h.public(http.HandlerFunc(h.unknown)))
	return h
}

func (h *Handler) fail(w http.ResponseWriter, r *http.Request, err error) {
	h.gate.Failed(r, err)
	fail(w, err)
}

func (h *Handler) public(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if err := h.gate.Admit(r, ""); err != nil {
			h.fail(w, r, withStatus(http.StatusTooManyRequests, err))
			return
		}
		next.ServeHTTP(w, r)
	})
}

// Guard lets through only the bearer of a token whose role has the permission. Cookies count for nothing here, so
// another site cannot make a browser call the API.
func (h *Handler) Guard(permission access.Permission, long bool, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		who, err := h.authenticate(w, r)
		if busy := h.gate.Admit(r, who.Name); busy != nil {
			err = withStatus(http.StatusTooManyRequests, busy)
		}
		if err == nil {
			err = who.Need(permission)
		}
		if err != nil {
			h.fail(w, r, err)
			return
		}
		r, done := h.gate.Limit(w, r, long)
		defer done()
		next.ServeHTTP(w, r.WithContext(access.With(r.Context(), who)))
	})
}

func (h *Handler) authenticate(w http.ResponseWriter, r *http.Request) (access.Identity, error) {
	r, done := h.gate.Limit(w, r, false)
	defer done()
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	if token = strings.TrimSpace(token); !strings.EqualFold(scheme, "Bearer") || token == "" {
		return access.Identity{}, withStatus(http.StatusUnauthorized, problem.New(problem.Forbidden, "the request has no token").
			WithHint("send the header `Authorization: Bearer TOKEN`, or set ENGINE_TOKEN for the command line"))
	}
	who, err := h.backend.Authenticate(r.Context(), token)
	if err != nil && !errors.Is(err, access.ErrUnauthenticated) {
		// The caller is still a stranger, and the error names the database.
		h.gate.Failed(r, err)
		err = problem.New(problem.Unavailable, "the server cannot reach its database").WithHint("try again shortly")
	}
	return who, err
}

func (h *Handler) operation(route *Route) http.Handler {
	fields, engine := route.fields(), version.String()
	return h.Guard(route.permission, route.slow, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set(VersionHeader, engine)
		request := reflect.New(route.request)
		if err := decode(r, fields, request.Elem()); err != nil {
			h.fail(w, r, err)
			return
		}
		run := func(ctx context.Context) (any, error) {
			response, err := route.call(h.backend, context.WithValue(ctx, headersKey{}, headers{r.Header, w.Header()}), request.Interface())
			if err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded) {
				err = tookTooLong(err)
			}
			return response, err
		}
		if route.HasEvents() && strings.Contains(r.Header.Get("Accept"), EventsType) {
			h.stream(w, r, run)
			return
		}
		response, err := run(r.Context())
		if err != nil {
			h.fail(w, r, err)
		} else if file, ok := response.(File); ok {
			h.send(w, r, file)
		} else {
			writeJSON(w, http.StatusOK, "application/json", response)
		}
	}))
}

// headers are for the few operations that have to do with HTTP itself.
type (
	headers    struct{ request, response http.Header }
	headersKey struct{}
)

func tookTooLong(cause error) error {
	var err error = problem.New(problem.Unavailable, "the work took longer than this server allows").
		WithHint("run it as a job, or ask an admin to raise the time limit")
	if logged, ok := errors.AsType[*service.LoggedError](cause); ok {
		err = &service.LoggedError{ID: logged.ID, Err: err}
	}
	return withStatus(http.StatusGatewayTimeout, err)
}

func (h *Handler) unknown(w http.ResponseWriter, r *http.Request) {
	var allowed []string
	for _, method := range []string{http.MethodGet, http.MethodPost} {
		if _, pattern := h.Handler(&http.Request{Method: method, URL: r.URL}); pattern != "/" {
			allowed = append(allowed, method)
		}
	}
	if methods := strings.Join(allowed, ", "); methods != "" {
		w.Header().Set("Allow", methods)
		fail(w, withStatus(http.StatusMethodNotAllowed, problem.New(problem.Invalid, "this route takes %s", methods)))
		return
	}
	fail(w, problem.New(problem.NotFound, "this server has no route %s", problem.Shorten(r.URL.Path)).
		WithHint("%s lists those it has; it may be older than its client", documentPath))
}

// writeJSON encodes first, so that a failure cannot leave half an answer under a status of 200.
func writeJSON(w http.ResponseWriter, status int, contentType string, value any) {
	encoded, err := marshal(value)
	if err != nil {
		fail(w, withStatus(http.StatusInternalServerError, err))
		return
	}
	write(w, status, contentType, encoded)
}

// marshal gives one line. It leaves < and > alone, so that stored JSON arrives as it was hashed.
func marshal(value any) ([]byte, error) {
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return line.Bytes(), err
}

func write(w http.ResponseWriter, status int, contentType string, body []byte) {
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Content-Length", strconv.Itoa(len(body)))
	w.WriteHeader(status)
	w.Write(body)
}
