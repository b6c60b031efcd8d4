package store

import (
	"context"
	"errors"

	"github.com/costwright/costwright/engine/problem"
)

// fault sorts the drivers' errors by what a caller can do about them.
type fault int

const (
	otherFault fault = iota
	rejected         // the database refused these values, and rolled back
	duplicate        // rejected by a primary key or a unique index
	noTable
)

// failure is a driver's error, put in the user's words. errors.As finds the problem in it, and errors.Is the cause.
type failure struct {
	problem *problem.Problem
	fault   fault
	cause   error
}

func (f *failure) Error() string   { return f.problem.Error() }
func (f *failure) Unwrap() []error { return []error{f.problem, f.cause} }

func newFailure(database, what, hint string, kind fault, cause error) error {
	if errors.Is(cause, context.Canceled) {
		what, hint = "the work was cancelled", ""
	}
	return &failure{problem.New(problem.Unavailable, "database %s: %s", database, what).WithHint("%s", hint), kind, cause}
}

func faultOf(err error) fault {
	if f, ok := errors.AsType[*failure](err); ok {
		return f.fault
	}
	return otherFault
}

// IsDuplicate reports whether a primary key or a unique index refused a row.
func IsDuplicate(err error) bool { return faultOf(err) == duplicate }

// IsRejected reports whether the database is well but refused a statement's values, so that nothing was committed.
func IsRejected(err error) bool { return faultOf(err) == rejected || IsDuplicate(err) }
