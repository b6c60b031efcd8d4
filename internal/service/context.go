package service

import (
	"context"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/version"
)

type (
	actorKey    struct{}
	progressKey struct{}
)

// WithActor names who is acting, for the log.
func WithActor(ctx context.Context, actor string) context.Context {
	return context.WithValue(ctx, actorKey{}, actor)
}

// Actor is who is acting.
func Actor(ctx context.Context) string {
	if actor, ok := ctx.Value(actorKey{}).(string); ok && actor != "" {
		return actor
	}
	return "unknown"
}

// Progress is told how far long work has come. The total is 0 while it is unknown.
type Progress func(done, total int64)

// WithProgress asks long operations to report as they go.
func WithProgress(ctx context.Context, progress Progress) context.Context {
	return context.WithValue(ctx, progressKey{}, progress)
}

// ProgressOf is where an operation reports. It is never nil.
func ProgressOf(ctx context.Context) Progress {
	if progress, ok := ctx.Value(progressKey{}).(Progress); ok {
		return progress
	}
	return func(int64, int64) {}
}

// newHeader starts a record of the actor's.
func newHeader(ctx context.Context, kind string, revision audit.Catalog) audit.Header {
	return audit.Header{
		ID: audit.NewID(), Actor: Actor(ctx), Kind: kind, Outcome: audit.OK, Engine: version.String(), Catalog: revision,
	}
}

// outcomeOf names how an evaluation ended.
func outcomeOf(err error) string {
	switch {
	case err == nil:
		return audit.OK
	case problem.IsRefusal(err):
		return audit.Refused
	}
	return audit.Failed
}

// LoggedError is a refusal or failure that is in the log.
type LoggedError struct {
	ID  string
	Err error
}

func (e *LoggedError) Error() string { return e.Err.Error() }
func (e *LoggedError) Unwrap() error { return e.Err }
