// Package jobs runs long batches, simulations and impact runs in the background.
//
// A job is cut into parts, which any worker may take, and a last step that logs its result. All of that is kept in the
// database, so a job outlives every process. On Postgres, River delivers the steps; on SQLite, workers poll for them.
// A step is finished in the transaction that logs its work, and only by the worker that still holds it, so nothing is
// logged twice.
package jobs

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/store"
)

// The states of a job.
const (
	Queued    = "queued"
	Running   = "running"
	Succeeded = "succeeded"
	Failed    = "failed"
	Cancelled = "cancelled"
	// receiving is the state while its parts are being stored. No one sees such a job.
	receiving = "receiving"
)

// Job is long work, and how far it has come.
type Job struct {
	ID string `json:"id"`
	// Kind is Batch, Simulation or Impact.
	Kind  string `json:"kind"`
	Name  string `json:"name,omitempty"`
	Actor string `json:"actor"`
	State string `json:"state"`
	// Done and Total count rows, samples or estimates.
	Done      int64     `json:"done"`
	Total     int64     `json:"total"`
	Submitted time.Time `json:"submitted"`
	Ended     time.Time `json:"ended,omitzero"`
	// Record is the id of its audit record. A job that was stopped gets one a moment after it ends.
	Record string `json:"record,omitempty"`
	// Result is what the direct call would have returned. A list leaves it out.
	Result   json.RawMessage `json:"result,omitempty"`
	Problems problem.List    `json:"problems,omitempty"`
}

// Over reports whether the job has succeeded, failed or been cancelled.
func (j *Job) Over() bool { return !j.Ended.IsZero() }

// Err is what the direct call would have returned, once the job is over.
func (j *Job) Err() error {
	switch {
	case len(j.Problems) == 0:
		return nil
	case j.Record != "":
		return &service.LoggedError{ID: j.Record, Err: j.Problems}
	}
	return j.Problems
}

// Queue is the jobs of one database. It is safe for concurrent use.
type Queue struct {
	s  *service.Service
	db *store.DB
	// quiet is for what is retried many times a second.
	logger, quiet *slog.Logger
	delivery      delivery
}

// delivery gets steps to workers.
type delivery interface {
	// prepare makes what the others need in the database.
	prepare(ctx context.Context) error
	// announce offers steps from the moment that tx commits.
	announce(ctx context.Context, tx store.Querier, steps []stepID) error
	// work takes steps until the context ends.
	work(ctx context.Context, workers int) error
	// now is SQL for the time that all workers share, in Unix microseconds.
	now() string
}

// New returns the service's queue, and does no work. The logger may be nil.
func New(s *service.Service, logger *slog.Logger) *Queue {
	q := &Queue{s: s, db: s.DB(), logger: cmp.Or(logger, slog.New(slog.DiscardHandler))}
	q.quiet, q.delivery = slog.New(quiet{q.logger.Handler(), &sync.Map{}}), &polling{q, make(chan struct{}, 1)}
	if q.db.Pool() != nil {
		q.delivery = &byRiver{Queue: q}
	}
	return q
}

// Migrate creates or upgrades River's tables on Postgres. Submitting and working do so too, if they have the right.
func (q *Queue) Migrate(ctx context.Context) error { return q.delivery.prepare(ctx) }

// Work runs so many steps at a time until the context ends, and then hands back those that are unfinished.
func (q *Queue) Work(ctx context.Context, workers int) error {
	if workers < 1 || workers > 1000 {
		return problem.New(problem.OutOfRange, "the number of workers must be from 1 to 1,000")
	}
	err := q.Migrate(ctx)
	if err == nil {
		err = q.delivery.work(ctx, workers)
	}
	if ctx.Err() != nil {
		return nil
	}
	return err
}

// Request names a job.
type Request struct {
	ID string `json:"id"`
}

const selectJobs = "SELECT id, kind, name, actor, state, done, total, submitted, ended, record, problems FROM jobs WHERE state <> '" + receiving + "'"

func scanJob(row store.Row) (*Job, error) {
	var j Job
	var submitted, ended int64
	var problems []byte
	err := row.Scan(&j.ID, &j.Kind, &j.Name, &j.Actor, &j.State, &j.Done, &j.Total, &submitted, &ended, &j.Record, &problems)
	if j.Submitted = time.UnixMicro(submitted).UTC(); ended != 0 {
		j.Ended = time.UnixMicro(ended).UTC()
	}
	if err == nil && len(problems) > 0 {
		err = json.Unmarshal(problems, &j.Problems)
	}
	return &j, err
}

// Job returns a job's progress and, once it has succeeded, its result.
func (q *Queue) Job(ctx context.Context, request Request) (*Job, error) {
	job, err := store.One(ctx, q.db, scanJob, selectJobs+" AND id = $1", store.Text(strings.TrimSpace(request.ID)))
	if errors.Is(err, store.ErrNoRows) {
		return nil, problem.New(problem.NotFound, "there is no job %q", problem.Shorten(request.ID)).WithHint("`engine jobs list` shows them")
	}
	if err != nil || job.State != Succeeded {
		return job, err
	}
	record, err := q.s.Log().Get(ctx, job.Record)
	if err != nil {
		return nil, err
	}
	var body map[string]json.RawMessage
	err = json.Unmarshal(record.Body, &body)
	job.Result = body[kinds[job.Kind].result]
	return job, err
}

// ListRequest asks for a page of jobs, newest first. An empty field selects all.
type ListRequest struct {
	Actor string `json:"actor,omitempty"`
	State string `json:"state,omitempty"`
	// Before is the Next of the page before.
	Before string `json:"before,omitempty"`
	// Limit is 50 if 0, and at most 1,000.
	Limit int `json:"limit,omitempty"`
}

// Page is part of a list of jobs.
type Page struct {
	Jobs []*Job `json:"jobs"`
	Next string `json:"next,omitempty"`
}

// List returns a page of jobs.
func (q *Queue) List(ctx context.Context, request ListRequest) (*Page, error) {
	if states := []string{Queued, Running, Succeeded, Failed, Cancelled}; request.State != "" && !slices.Contains(states, request.State) {
		return nil, problem.Unknown("state", request.State, states)
	}
	if request.Limit < 0 {
		return nil, problem.New(problem.OutOfRange, "the limit cannot be negative")
	}
	limit := min(cmp.Or(request.Limit, 50), 1000)
	found, err := store.All(ctx, q.db, scanJob, selectJobs+` AND ($1 = '' OR actor = $1) AND ($2 = '' OR state = $2)
		AND ($3 = '' OR (submitted, id) < (SELECT submitted, id FROM jobs WHERE id = $3)) ORDER BY submitted DESC, id DESC LIMIT $4`,
		store.Text(request.Actor), request.State, store.Text(request.Before), limit+1)
	page := &Page{Jobs: append([]*Job{}, found[:min(len(found), limit)]...)}
	if len(found) > limit {
		page.Next = found[limit-1].ID
	}
	return page, err
}

// Cancel stops a job at once. What it has logged stays in the log. A job that is over is returned as it is.
func (q *Queue) Cancel(ctx context.Context, request Request) (*Job, error) {
	job, err := q.Job(ctx, request)
	if err != nil || job.Over() {
		return job, err
	}
	fault := problem.New(problem.Unavailable, "the job was cancelled by %s", service.Actor(ctx))
	if err := q.stop(ctx, job.ID, Cancelled, fault); err != nil {
		return nil, err
	}
	return q.Job(ctx, request)
}

// stop ends a job, drops its unfinished parts, and leaves it to a worker to log why.
func (q *Queue) stop(ctx context.Context, id, state string, fault error) error {
	problems, err := json.Marshal(problem.From(fault))
	if err = cmp.Or(err, q.Migrate(ctx)); err != nil {
		return err
	}
	return q.db.Transact(ctx, func(tx store.Querier) error {
		stopped, err := tx.Exec(ctx, "UPDATE jobs SET state = $2, problems = $3, ended = "+q.delivery.now()+" WHERE id = $1 AND ended = 0", id, state, problems)
		if err != nil || stopped == 0 {
			return err
		}
		if _, err := tx.Exec(ctx, "DELETE FROM job_steps WHERE job = $1 AND finished = 0", id); err != nil {
			return err
		}
		return q.addLastStep(ctx, tx, id)
	})
}
