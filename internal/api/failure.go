package api

import (
	"errors"
	"net/http"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/service"
)

// FailureType is the media type of a Failure.
const FailureType = "application/problem+json"

// Failure is an error as RFC 9457 problem details.
type Failure struct {
	Title  string `json:"title"`
	Status int    `json:"status"`
	Detail string `json:"detail" doc:"The first problem, on one line."`
	// Problems are the same as the command line shows.
	Problems problem.List `json:"problems"`
	ID       string       `json:"id,omitempty" doc:"The audit record, if the refusal or failure was logged."`
}

func failureOf(err error) *Failure {
	status, problems := statusOf(err), problem.From(err)
	failure := &Failure{Title: http.StatusText(status), Status: status, Detail: problems[0].Error(), Problems: problems}
	if logged, ok := errors.AsType[*service.LoggedError](err); ok {
		failure.ID = logged.ID
	}
	return failure
}

// Err is the error that the operation returned on the server.
func (f *Failure) Err() error {
	if f.ID != "" {
		return &service.LoggedError{ID: f.ID, Err: f.Problems}
	}
	return f.Problems
}

// statusError is an error of HTTP's own, whose status does not follow from its code.
type statusError struct {
	error
	status int
}

func (e statusError) Unwrap() error { return e.error }

func withStatus(status int, err error) error {
	if err == nil {
		return nil
	}
	return statusError{err, status}
}

func statusOf(err error) int {
	if own, ok := errors.AsType[statusError](err); ok {
		return own.status
	}
	switch {
	case errors.Is(err, access.ErrUnauthenticated):
		return http.StatusUnauthorized
	case problem.Has(err, problem.Mismatch):
		return http.StatusInternalServerError
	case problem.Has(err, problem.Unavailable):
		return http.StatusServiceUnavailable
	case problem.Has(err, problem.Plugin):
		return http.StatusBadGateway
	case problem.Has(err, problem.Forbidden):
		return http.StatusForbidden
	case problem.Has(err, problem.Conflict):
		return http.StatusConflict
	case problem.Has(err, problem.NotFound):
		return http.StatusNotFound
	}
	return http.StatusUnprocessableEntity
}

// WriteFailure answers a request with an error, under a status of the caller's choosing.
func WriteFailure(w http.ResponseWriter, status int, err error) { fail(w, withStatus(status, err)) }

func fail(w http.ResponseWriter, err error) {
	failure := failureOf(err)
	switch failure.Status {
	case http.StatusUnauthorized:
		w.Header().Set("WWW-Authenticate", "Bearer")
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		w.Header().Set("Retry-After", "1")
	}
	writeJSON(w, failure.Status, FailureType, failure)
}
