//go:build unix

package jobs_test

import (
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/jobs"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/store"
)

func (f fixture) startWorker(database string) *exec.Cmd {
	worker := enginetest.New(f.T, database).Command("worker", "--workers", "2")
	worker.Stderr = f.Output()
	must(0, worker.Start())
	f.Cleanup(func() { _, _ = worker.Process.Kill(), worker.Wait() }) // it may be gone already
	return worker
}

// freeze stops the only worker at a moment when it holds a step, and no lock that would keep others from working.
func (f fixture) freeze(worker *exec.Cmd, job *jobs.Job) {
	f.until(job, begun)
	f.until(job, func(now *jobs.Job) bool {
		if now.Over() {
			f.Fatal("the job was over before the worker was caught in a step")
		}
		must(0, worker.Process.Signal(syscall.SIGSTOP))
		time.Sleep(50 * time.Millisecond)
		caught := "SELECT EXISTS (SELECT 1 FROM job_steps WHERE finished = 0 AND claim <> '')"
		if f.s.DB().Pool() != nil {
			caught += " AND NOT EXISTS (SELECT FROM pg_stat_activity WHERE datname = current_database() AND backend_xid IS NOT NULL)"
		}
		if must(store.Value[bool](f.ctx, f.s.DB(), caught)) {
			return true
		}
		must(0, worker.Process.Signal(syscall.SIGCONT))
		return false
	})
}

func TestKillingAWorkerChangesNoResult(t *testing.T) {
	t.Parallel()
	pgtest.Both(t, func(t *testing.T, database string) {
		t.Parallel()
		f := open(t, database)
		job := must(f.q.SubmitBatch(f.ctx, batchRequest, sweep(40_000)))
		doomed := f.startWorker(database)
		f.freeze(doomed, job)
		must(0, doomed.Process.Kill())
		f.startWorker(database)
		f.startWorker(database)
		f.checkBatch(f.until(job, logged), 40_000)
	})
}

func TestAWorkerThatWakesAfterItsLeaseLogsNothing(t *testing.T) {
	t.Parallel()
	database := pgtest.New(t)
	f := open(t, database)
	job := must(f.q.SubmitBatch(f.ctx, batchRequest, sweep(40_000)))
	sleeper := f.startWorker(database)
	f.freeze(sleeper, job)
	f.startWorker(database)
	f.until(job, logged)
	must(0, sleeper.Process.Signal(syscall.SIGCONT))
	time.Sleep(time.Second)
	must(0, sleeper.Process.Signal(syscall.SIGTERM))
	if err := sleeper.Wait(); err != nil {
		t.Errorf("the worker did not stop cleanly: %v", err)
	}
	f.checkBatch(f.until(job, logged), 40_000)
}

func TestWorkersRecoverAfterPostgresRestarts(t *testing.T) {
	t.Parallel()
	server := pgtest.Private(t)
	f := open(t, server.URL)
	// Both start on a database that has no River tables yet.
	workers := []*exec.Cmd{f.startWorker(server.URL), f.startWorker(server.URL)}
	job := must(f.q.SubmitBatch(f.ctx, batchRequest, sweep(60_000)))
	f.until(job, begun)
	signal := func(signal syscall.Signal) {
		for _, worker := range workers {
			must(0, worker.Process.Signal(signal))
		}
	}
	signal(syscall.SIGSTOP)
	if f.until(job, begun).Over() {
		t.Fatal("the job was over before Postgres was killed")
	}
	server.Kill(t)
	signal(syscall.SIGCONT)
	time.Sleep(2 * time.Second)
	server.Start(t)
	f.s.DB().Pool().Reset()
	f.checkBatch(f.until(job, logged), 60_000)
	if later := f.until(must(f.q.SubmitSimulation(f.ctx, simulation)), logged); later.State != jobs.Succeeded {
		t.Errorf("%+v", later)
	}
}

func TestABatchIsSubmittedAndFollowedFromTheCommandLine(t *testing.T) {
	database := filepath.Join(t.TempDir(), "costwright.db")
	e, f := enginetest.New(t, database), open(t, database)
	submit := func() string {
		return strings.TrimSpace(e.Must("batch", e.Write("plant.yaml", plant), e.Write("rows.csv", "feed [MGD]\n5\n"), "--submit"))
	}
	kept, dropped := submit(), submit()
	e.Must("jobs", "cancel", dropped)
	f.work()
	_, record, _ := strings.Cut(e.Must("jobs", "show", kept, "--wait"), "--logged ")
	enginetest.Contains(t, e.Must("batch", "--logged", strings.TrimSpace(record), "--format", "csv"), "LCOW", "\n5,")
	if outcome := e.Run("", "jobs", "show", dropped, "--wait"); outcome.Status == 0 || !strings.Contains(outcome.Stderr, "cancelled by tester") {
		t.Errorf("%+v", outcome)
	}
}
