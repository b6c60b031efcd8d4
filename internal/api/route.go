// Package api is the JSON API under /v1. One table of operations drives the server, its OpenAPI document and the client.
package api

import (
	"cmp"
	"context"
	"log/slog"
	"net/http"
	"reflect"
	"slices"
	"strings"

	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/jobs"
	"github.com/costwright/costwright/internal/service"
)

// Backend is everything that the operations call. The command line uses one too, when it has the database itself.
type Backend struct {
	*service.Service
	*access.Store
	*jobs.Queue
}

// NewBackend gathers the parts that work on a service's database. The logger may be nil.
func NewBackend(s *service.Service, logger *slog.Logger) Backend {
	return Backend{Service: s, Store: access.New(s), Queue: jobs.New(s, logger)}
}

// Route is an operation as HTTP sees it.
type Route struct {
	Method, Path string

	id, summary       string
	permission        access.Permission
	request, response reflect.Type
	// slow operations have the longer time limit.
	slow bool
	// call takes a pointer to the request.
	call func(b Backend, ctx context.Context, request any) (any, error)
}

// Operation is a route that takes a Q and gives an R.
type Operation[Q, R any] struct{ *Route }

var routes []*Route

// define adds an operation to the table. Nothing is served without a permission.
func define[Q, R any](id, pattern string, permission access.Permission, call func(Backend, context.Context, Q) (R, error), summary string) Operation[Q, R] {
	method, path, _ := strings.Cut(pattern, " ")
	route := &Route{
		Method: method, Path: path, id: id, summary: summary, permission: permission,
		request: reflect.TypeFor[Q](), response: reflect.TypeFor[R](),
		call: func(b Backend, ctx context.Context, request any) (any, error) { return call(b, ctx, *request.(*Q)) },
	}
	routes = append(routes, route)
	return Operation[Q, R]{route}
}

func (o Operation[Q, R]) long() Operation[Q, R] {
	o.slow = true
	return o
}

// Where a field of a request travels.
const (
	inPath  = "path"
	inQuery = "query"
	inJSON  = "json"
	inBody  = "body"
)

// field is one field of a request, under its JSON name.
type field struct {
	reflect.StructField
	name, in string
}

// fields places a request's fields. A file's bytes are the body itself, so that a user can send the file as it is; two
// files are the parts of a form. The rest then goes in the query, as it does for a GET.
func (r *Route) fields() []field {
	var fields []field
	rest := inJSON
	if r.Method == http.MethodGet {
		rest = inQuery
	}
	for _, f := range reflect.VisibleFields(r.request) {
		switch name := jsonName(f); {
		case name == "" || name == "-":
		case strings.Contains(r.Path, "{"+name+"}"):
			fields = append(fields, field{f, name, inPath})
		case f.Type == reflect.TypeFor[[]byte]():
			fields, rest = append(fields, field{f, name, inBody}), inQuery
		default:
			fields = append(fields, field{f, name, ""})
		}
	}
	var flat []field
	for _, f := range fields {
		f.in = cmp.Or(f.in, rest)
		if f.in != inQuery || f.Type != reflect.TypeFor[service.At]() {
			flat = append(flat, f)
			continue
		}
		// A state of the catalog has the same parameters on every route. Of two, each has its name before them.
		for _, part := range reflect.VisibleFields(f.Type) {
			part.Index = slices.Concat(f.Index, part.Index)
			flat = append(flat, field{part, strings.TrimPrefix(f.name+"_"+jsonName(part), "at_"), inQuery})
		}
	}
	return flat
}

func jsonName(f reflect.StructField) string {
	name, _, _ := strings.Cut(f.Tag.Get("json"), ",")
	return name
}

func placed(fields []field, in string) []field {
	return slices.DeleteFunc(slices.Clone(fields), func(f field) bool { return f.in != in })
}
