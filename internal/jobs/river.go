package jobs

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/store"
)

const (
	riverQueue = "costwright"
	// riverLock is the advisory lock that River's migrators share: "costjobs" in ASCII.
	riverLock = 0x636f73746a6f6273
)

// Kind names the River job that delivers a step.
func (stepID) Kind() string { return "costwright_step" }

// byRiver delivers steps on Postgres.
type byRiver struct {
	*Queue
	river.WorkerDefaults[stepID]

	mu sync.Mutex
	// inserter is set once River's tables are known to be there.
	inserter *river.Client[pgx.Tx]
}

func (*byRiver) now() string {
	return "CAST(extract(epoch FROM clock_timestamp()) * 1000000 AS bigint)"
}

func (r *byRiver) prepare(ctx context.Context) (err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.inserter != nil {
		return nil
	}
	if err := r.migrate(ctx); err != nil {
		return problem.New(problem.Unavailable, "database %s: the job queue's tables cannot be made ready: %v", r.db.Name(), err).
			WithHint("run `engine migrate` as the database's owner")
	}
	r.inserter, err = river.NewClient(riverpgxv5.New(r.db.Pool()), &river.Config{Logger: r.quiet})
	return err
}

func (r *byRiver) migrate(ctx context.Context) error {
	migrator, err := rivermigrate.New(riverpgxv5.New(r.db.Pool()), &rivermigrate.Config{Logger: r.quiet})
	if err != nil {
		return err
	}
	if found, err := migrator.Validate(ctx, nil); err != nil || found.OK {
		return err
	}
	// River commits each migration on its own and takes no lock, so one is held beside the pool.
	conn, err := pgx.ConnectConfig(ctx, r.db.Pool().Config().ConnConfig)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	if _, err := conn.Exec(ctx, fmt.Sprintf("BEGIN; SELECT pg_advisory_xact_lock(%d)", int64(riverLock))); err != nil {
		return err
	}
	_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
	return err
}

func (r *byRiver) announce(ctx context.Context, tx store.Querier, steps []stepID) error {
	if len(steps) == 0 {
		return nil
	}
	params := make([]river.InsertManyParams, len(steps))
	for i, step := range steps {
		// Steps 0 to 9 go first, then those to 99, and so on: a short job does not wait behind a long one.
		priority := min(len(fmt.Sprint(step.Number)), 4)
		params[i] = river.InsertManyParams{Args: step, InsertOpts: &river.InsertOpts{Queue: riverQueue, Priority: priority, MaxAttempts: 1}}
	}
	inserted, err := r.inserter.InsertManyTx(ctx, store.PostgresTx(tx), params)
	if err != nil {
		return err
	}
	var tickets []int64
	for _, result := range inserted {
		tickets = append(tickets, result.Job.ID)
	}
	_, err = tx.Exec(ctx, `UPDATE job_steps SET ticket = r.id, lease = 0, claim = '' FROM river_job r
		WHERE r.id = ANY($1) AND job = r.args->>'job' AND number = CAST(r.args->>'number' AS bigint)`, tickets)
	return err
}

// Work takes the step that River delivers. Trying it again is left to recover.
func (r *byRiver) Work(ctx context.Context, job *river.Job[stepID]) error {
	r.report(ctx, job.Args, r.take(ctx, job.Args))
	return nil
}

func (r *byRiver) work(ctx context.Context, workers int) error {
	registered := river.NewWorkers()
	river.AddWorker(registered, r)
	client, err := river.NewClient(riverpgxv5.New(r.db.Pool()), &river.Config{
		Queues: map[string]river.QueueConfig{riverQueue: {MaxWorkers: workers}}, Workers: registered, Logger: r.quiet,
		// LISTEN does not pass through PgBouncer in transaction mode.
		PollOnly: true, FetchPollInterval: 250 * time.Millisecond, FetchCooldown: 2 * time.Millisecond,
		JobTimeout: -1, CompletedJobRetentionPeriod: time.Hour,
		// Only the tables' owner may reindex them.
		ReindexerSchedule: river.NeverSchedule(),
	})
	if err == nil {
		err = client.Start(ctx)
	}
	if err != nil {
		return err
	}
	for sleep(ctx, renewal) {
		if err := r.recover(ctx); err != nil && ctx.Err() == nil {
			r.quiet.Warn("cannot look for abandoned steps", "error", err)
		}
	}
	<-client.Stopped()
	return nil
}

// recover offers again the steps whose lease has run out, or whose River job ended or stalled before they were claimed.
// River's own rescue cannot tell a dead worker from a slow one, and so must wait longer than any step may take.
func (r *byRiver) recover(ctx context.Context) error {
	return r.db.Transact(ctx, func(tx store.Querier) error {
		abandoned, err := store.All(ctx, tx, scanStepID, `SELECT job, number FROM job_steps WHERE finished = 0 AND ticket <> 0 AND
			CASE WHEN lease > 0 THEN lease < `+r.now()+` ELSE NOT EXISTS (SELECT FROM river_job r WHERE r.id = ticket AND
				(r.state = 'available' OR r.state = 'running' AND r.attempted_at > now() - make_interval(secs => $1))) END
			FOR UPDATE SKIP LOCKED`, lease.Seconds())
		if err != nil {
			return err
		}
		return r.announce(ctx, tx, abandoned)
	})
}
