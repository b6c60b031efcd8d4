package jobs_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/batch"
	"github.com/costwright/costwright/internal/jobs"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/store"
	"github.com/costwright/costwright/internal/study"
)

const plant = `
name: Pilot
variables: {feed: 10 MGD}
product_flow: = 0.85 * feed
units: [{name: nf, method: zo.nanofiltration, inputs: {flow_in: = feed}}]
uncertainty: {feed: {distribution: triangular, low: 0.8x, high: 1.3x}}
`

var (
	estimate     = service.EstimateRequest{Data: []byte(plant)}
	batchRequest = service.BatchRequest{EstimateRequest: estimate, Format: "csv"}
	simulation   = service.SimulateRequest{StudyOf: service.StudyOf{Data: estimate.Data}, SimulationOptions: study.SimulationOptions{Samples: 140_000, Seed: 7}}
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

type fixture struct {
	*testing.T
	ctx context.Context
	s   *service.Service
	q   *jobs.Queue
}

func open(t *testing.T, database string) fixture {
	s := must(service.Open(t.Context(), service.Options{Database: database}))
	t.Cleanup(s.Close)
	return fixture{t, service.WithActor(t.Context(), "estimator"), s, jobs.New(s, nil)}
}

// work runs workers in this process until stop is called or the test ends.
func (f fixture) work() (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		if err := f.q.Work(ctx, 2); err != nil {
			f.Error(err)
		}
	}()
	stop = func() { cancel(); <-stopped }
	f.Cleanup(stop)
	return stop
}

// until polls a job, through any outage, until it passes.
func (f fixture) until(job *jobs.Job, passes func(*jobs.Job) bool) *jobs.Job {
	f.Helper()
	for start := time.Now(); ; time.Sleep(10 * time.Millisecond) {
		now, err := f.q.Job(f.ctx, jobs.Request{ID: job.ID})
		if err == nil && passes(now) {
			return now
		}
		if time.Since(start) > 3*time.Minute {
			f.Fatalf("the job is still %+v: %v", now, err)
		}
	}
}

func logged(job *jobs.Job) bool { return job.Record != "" }
func begun(job *jobs.Job) bool  { return job.Done > 0 }

// sweep has a refused row in every 700.
func sweep(rows int) *strings.Reader {
	var table strings.Builder
	table.WriteString("label,feed [MGD]\n")
	for i := range rows {
		fmt.Fprintf(&table, "case %d,%d\n", i+1, (i+1)%700-1)
	}
	return strings.NewReader(table.String())
}

// checkBatch holds a finished job to the direct call's rows, each logged once.
func (f fixture) checkBatch(job *jobs.Job, rows int) {
	f.Helper()
	if job.State != jobs.Succeeded || job.Done != int64(rows) || job.Total != job.Done || job.Err() != nil {
		f.Fatalf("%+v", job)
	}
	seen := 0
	must(0, f.s.Log().Scan(f.ctx, audit.Filter{Kind: audit.KindBatch, Actor: "estimator"}, func(record *audit.Record) error {
		if body := must(service.DecodeBatch(record)); body.Batch == job.Record {
			seen += len(body.Chunk.Cells)
		}
		return nil
	}))
	var direct, queued bytes.Buffer
	want := must(f.s.Batch(f.ctx, batchRequest, sweep(rows), &direct))
	must(f.s.BatchOutput(f.ctx, service.BatchOutputRequest{ID: job.Record, Format: "csv"}, &queued))
	if strings.ReplaceAll(direct.String(), want.ID, job.Record) != queued.String() || seen != rows {
		f.Errorf("the job logged %d rows of %d, or its output is not the direct call's", seen, rows)
	}
	f.sameResult(job, want, want.ID)
	must(f.s.VerifyLog(f.ctx, service.VerifyRequest{}))
}

func (f fixture) sameResult(job *jobs.Job, want any, id string) {
	f.Helper()
	if direct := strings.ReplaceAll(string(must(json.Marshal(want))), id, job.Record); direct != string(job.Result) {
		f.Errorf("the job gave\n%s\nand the direct call\n%s", job.Result, direct)
	}
}

func TestAJobGivesWhatTheDirectCallDoes(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, database string) {
		f := open(t, database)
		rows := must(f.q.SubmitBatch(f.ctx, batchRequest, sweep(2500)))
		samples := must(f.q.SubmitSimulation(f.ctx, simulation))
		if rows.State != jobs.Queued || rows.Actor != "estimator" || rows.Name != "Pilot" || rows.Over() {
			t.Errorf("%+v", rows)
		}
		if _, err := f.q.SubmitBatch(f.ctx, batchRequest, strings.NewReader("fead\n1\n")); !problem.Has(err, problem.Missing) {
			t.Errorf("a table with no known column gives %v", err)
		}
		f.work()
		f.checkBatch(f.until(rows, logged), 2500)
		want := must(f.s.Simulate(f.ctx, simulation))
		samples = f.until(samples, logged)
		if f.sameResult(samples, want, want.ID); samples.Done != 140_000 {
			t.Errorf("%+v", samples)
		}

		first := must(f.q.List(f.ctx, jobs.ListRequest{Actor: "estimator", State: jobs.Succeeded, Limit: 1}))
		second := must(f.q.List(f.ctx, jobs.ListRequest{Before: first.Next}))
		others := must(f.q.List(f.ctx, jobs.ListRequest{Actor: "editor"}))
		if first.Jobs[0].ID != samples.ID || len(second.Jobs) != 1 || second.Jobs[0].ID != rows.ID || second.Next != "" || len(others.Jobs) != 0 {
			t.Errorf("the pages are %+v, %+v and %+v", first, second, others)
		}
		must(f.s.Estimate(f.ctx, estimate))
		must(f.s.Set(f.ctx, service.SetRequest{Setting: catalog.Setting{Key: "indices.CEPCI.2018", Value: "700", Source: "a test"}, Reason: "to move it"}))
		impact := must(f.s.Impact(f.ctx, service.ImpactRequest{}))
		if f.sameResult(f.until(must(f.q.SubmitImpact(f.ctx, service.ImpactRequest{})), logged), impact, impact.ID); impact.Moved != 1 {
			t.Errorf("%+v", impact)
		}
		if left := must(store.Value[int64](f.ctx, f.s.DB(), "SELECT count(*) FROM job_steps")); left != 0 {
			t.Errorf("%d steps are left", left)
		}
	})
}

func TestAJobOutlivesItsWorkers(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, database string) {
		f := open(t, database)
		job := must(f.q.SubmitBatch(f.ctx, batchRequest, sweep(30_000)))
		stop := f.work()
		f.until(job, begun)
		stop()
		if f.until(job, begun).Over() {
			t.Log("the job was over before its workers stopped")
		}
		open(t, database).work()
		f.checkBatch(f.until(job, logged), 30_000)
	})
}

func TestACancelledJobLogsNoMoreRowsAndSaysWhy(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, database string) {
		f := open(t, database)
		samples := must(f.q.SubmitSimulation(f.ctx, simulation))
		rows := must(f.q.SubmitBatch(f.ctx, batchRequest, sweep(100_000)))
		admin := service.WithActor(f.ctx, "admin")
		must(f.q.Cancel(admin, jobs.Request{ID: samples.ID}))
		f.work()
		f.until(rows, begun)
		cancelled := must(f.q.Cancel(admin, jobs.Request{ID: rows.ID}))
		for _, job := range []*jobs.Job{samples, rows} {
			job = f.until(job, logged)
			record := must(f.s.Log().Get(f.ctx, job.Record))
			if job.State != jobs.Cancelled || job.Result != nil || !strings.Contains(job.Err().Error(), "cancelled by admin") || record.Outcome != audit.Failed {
				t.Errorf("%+v is logged as %s", job, record.Outcome)
			}
		}
		summary := must(service.DecodeBatch(must(f.s.Log().Get(f.ctx, f.until(rows, logged).Record)))).Summary
		chunks := must(f.s.Log().Count(f.ctx, audit.Filter{Kind: audit.KindBatch, Outcome: audit.OK}))
		if int64(summary.Costed+summary.Refused) != cancelled.Done || chunks*batch.ChunkRows != cancelled.Done {
			t.Errorf("it was cancelled at %d rows, but %d chunks are logged, with %+v", cancelled.Done, chunks, summary.Count)
		}
	})
}

func TestAStepThatKeepsKillingItsWorkersFailsTheJob(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, database string) {
		f := open(t, database)
		job := must(f.q.SubmitBatch(f.ctx, batchRequest, sweep(10)))
		must(f.s.DB().Exec(f.ctx, "UPDATE job_steps SET tries = 8"))
		f.work()
		if job = f.until(job, logged); job.State != jobs.Failed || !strings.Contains(job.Err().Error(), "begun 8 times") {
			t.Errorf("%+v", job)
		}
	})
}
