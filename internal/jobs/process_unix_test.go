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

// withholdStepsAfter makes workers wait to claim the later steps, on Postgres.
func (f fixture) withholdStepsAfter(number int) (release func()) {
	tx := must(f.s.DB().Pool().Begin(f.ctx))
	release = func() { _ = tx.Rollback(f.ctx) } // it may be over already
	f.Cleanup(release)
	must(tx.Exec(f.ctx, "SELECT FROM job_steps WHERE number > $1 FOR UPDATE", number))
	return release
}

// frozenWorker starts the only worker and stops it mid-job, when it holds a step. On Postgres it then holds no lock,
// so others can work on while it lives.
func (f fixture) frozenWorker(database string, job *jobs.Job) *exec.Cmd {
	holds := func(query string) func(*jobs.Job) bool {
		return func(now *jobs.Job) bool {
			if now.Over() {
				f.Fatal("the job was over before the worker was caught in a step")
			}
			return begun(now) && must(store.Value[bool](f.ctx, f.s.DB(), query))
		}
	}
	claimed := holds("SELECT EXISTS (SELECT 1 FROM job_steps WHERE finished = 0 AND claim <> '')")
	if f.s.DB().Pool() == nil {
		worker := f.startWorker(database)
		f.until(job, begun)
		f.until(job, func(now *jobs.Job) bool {
			must(0, worker.Process.Signal(syscall.SIGSTOP))
			time.Sleep(50 * time.Millisecond)
			caught := claimed(now)
			if !caught {
				must(0, worker.Process.Signal(syscall.SIGCONT))
			}
			return caught
		})
		return worker
	}
	// A busy worker nearly always holds the log's lock. So it is made to wait at its claims, which commit without it.
	release := f.withholdStepsAfter(20)
	worker := f.startWorker(database)
	f.until(job, holds(`SELECT count(*) = 2 FROM pg_stat_activity
		WHERE datname = current_database() AND wait_event_type = 'Lock' AND query LIKE 'UPDATE job_steps SET claim%'`))
	must(0, worker.Process.Signal(syscall.SIGSTOP))
	must(syscall.Wait4(worker.Process.Pid, nil, syscall.WUNTRACED, nil))
	release()
	f.until(job, claimed)
	return worker
}

func TestKillingAWorkerChangesNoResult(t *testing.T) {
	t.Parallel()
	pgtest.Both(t, func(t *testing.T, database string) {
		t.Parallel()
		f := open(t, database)
		job := must(f.q.SubmitBatch(f.ctx, batchRequest, sweep(40_000)))
		must(0, f.frozenWorker(database, job).Process.Kill())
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
	sleeper := f.frozenWorker(database, job)
	// It wakes when another worker has done its steps, but the job is still open to a second copy of their rows.
	release := f.withholdStepsAfter(39)
	f.startWorker(database)
	f.until(job, func(now *jobs.Job) bool { return now.Done == 39_000 })
	must(0, sleeper.Process.Signal(syscall.SIGCONT))
	time.Sleep(time.Second)
	must(0, sleeper.Process.Signal(syscall.SIGTERM))
	if err := sleeper.Wait(); err != nil {
		t.Errorf("the worker did not stop cleanly: %v", err)
	}
	release()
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
