package client

import (
	"context"
	"encoding/json"
	"io"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/api"
	"github.com/costwright/costwright/internal/batch"
	"github.com/costwright/costwright/internal/jobs"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/study"
)

// SubmitBatch is the operation of that name.
func (c *Client) SubmitBatch(ctx context.Context, request service.BatchRequest, rows io.Reader) (*jobs.Job, error) {
	table, err := io.ReadAll(rows)
	if err != nil {
		return nil, problem.New(problem.Invalid, "cannot read %s: %v", request.Table, err)
	}
	return call(ctx, c, api.SubmitBatch, api.BatchUpload{Estimate: request.Data, Rows: table, File: request.File, At: request.At, Options: request.Options})
}

// Job is the operation of that name.
func (c *Client) Job(ctx context.Context, request jobs.Request) (*jobs.Job, error) {
	return call(ctx, c, api.Job, request)
}

// List is the operation of that name.
func (c *Client) List(ctx context.Context, request jobs.ListRequest) (*jobs.Page, error) {
	return call(ctx, c, api.Jobs, request)
}

// Cancel is the operation of that name.
func (c *Client) Cancel(ctx context.Context, request jobs.Request) (*jobs.Job, error) {
	return call(ctx, c, api.Cancel, request)
}

// Batch runs as a job, and then fetches the rows from the log.
func (c *Client) Batch(ctx context.Context, request service.BatchRequest, rows io.Reader, output io.Writer) (*batch.Summary, error) {
	summary, err := await[batch.Summary](ctx, c, func() (*jobs.Job, error) { return c.SubmitBatch(ctx, request, rows) })
	if err != nil {
		return nil, err
	}
	if err := c.batchRows(ctx, service.BatchOutputRequest{ID: summary.ID, Format: request.Format}, output); err != nil {
		return nil, &service.LoggedError{ID: summary.ID, Err: err}
	}
	return summary, nil
}

// Simulate runs as a job if it is too large for one request.
func (c *Client) Simulate(ctx context.Context, request service.SimulateRequest) (*study.Simulation, error) {
	if request.Samples <= api.MostSamples {
		return call(ctx, c, api.Simulate, request)
	}
	return await[study.Simulation](ctx, c, func() (*jobs.Job, error) { return call(ctx, c, api.SubmitSimulation, request) })
}

// Impact runs as a job.
func (c *Client) Impact(ctx context.Context, request service.ImpactRequest) (*service.Impact, error) {
	return await[service.Impact](ctx, c, func() (*jobs.Job, error) { return call(ctx, c, api.SubmitImpact, request) })
}

const (
	longestPoll = 500 * time.Millisecond
	// outage is how long to wait for a server or its database to come back. The job outlives both.
	outage = time.Minute
)

// await submits a job and follows it. If the caller gives up, so does the job.
func await[R any](ctx context.Context, c *Client, submit func() (*jobs.Job, error)) (*R, error) {
	job, err := submit()
	if err != nil {
		return nil, err
	}
	which, heard := jobs.Request{ID: job.ID}, time.Now()
	for wait := 20 * time.Millisecond; !job.Over(); wait = min(wait*3/2, longestPoll) {
		pause(ctx, wait)
		latest, err := c.Job(ctx, which)
		switch {
		case ctx.Err() != nil:
			c.abandon(ctx, which)
			return nil, ctx.Err()
		case err == nil:
			job, heard = latest, time.Now()
			service.ProgressOf(ctx)(job.Done, job.Total)
		case problem.IsRefusal(err) || time.Since(heard) > outage:
			return nil, append(problem.From(err), problem.New(problem.Unavailable, "job %s may still be running", job.ID).WithHint("`engine jobs list` shows it"))
		}
	}
	if err := job.Err(); err != nil {
		return nil, err
	}
	result := new(R)
	return result, json.Unmarshal(job.Result, result)
}

func (c *Client) abandon(ctx context.Context, job jobs.Request) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
	defer cancel()
	_, _ = c.Cancel(ctx, job) // if this fails, the job runs to its end and is logged
}
