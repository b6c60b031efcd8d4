package jobs

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/store"
)

const (
	// lastStep logs the job's result, once all its parts are finished or it has been stopped.
	lastStep = 0
	// A step whose worker has not renewed it for the length of a lease goes to another.
	lease, renewal = 8 * time.Second, time.Second
	// mostTries ends a job with a step that kills every worker that takes it.
	mostTries = 8
)

// errLost rolls back the work of a worker whose step was cancelled or has gone to another.
var errLost = errors.New("the step is no longer this worker's")

type stepID struct {
	JobID  string `json:"job"`
	Number int64  `json:"number"`
}

// step is one that this worker holds.
type step struct {
	*Queue
	stepID
	claim       string
	tries       int
	plan, input []byte
}

// held selects a step while its worker holds it. Its arguments come first.
const held = "job = $1 AND number = $2 AND claim = $3 AND finished = 0"

func (s *step) update(ctx context.Context, db store.Querier, set string, args ...any) error {
	changed, err := db.Exec(ctx, "UPDATE job_steps SET "+set+" WHERE "+held, append([]any{s.JobID, s.Number, s.claim}, args...)...)
	if err == nil && changed == 0 {
		return errLost
	}
	return err
}

func (q *Queue) after(d time.Duration) string {
	return fmt.Sprintf("%s + %d", q.delivery.now(), d.Microseconds())
}

// take does a step, unless it is finished or another worker holds it.
func (q *Queue) take(ctx context.Context, id stepID) error {
	s := &step{Queue: q, stepID: id, claim: audit.NewID()}
	_, err := store.One(ctx, q.db, func(row store.Row) (any, error) { return nil, row.Scan(&s.tries, &s.input) },
		"UPDATE job_steps SET claim = $3, tries = tries + 1, lease = "+q.after(lease)+
			" WHERE job = $1 AND number = $2 AND finished = 0 AND lease < "+q.delivery.now()+" RETURNING tries, data", id.JobID, id.Number, s.claim)
	if errors.Is(err, store.ErrNoRows) {
		return nil
	}
	if err != nil {
		return err
	}
	working, release := context.WithCancelCause(ctx)
	defer release(nil)
	go s.renew(working, release)
	err = s.run(working)
	_, logged := errors.AsType[*service.LoggedError](err)
	if err == nil || logged || errors.Is(err, errLost) || errors.Is(context.Cause(working), errLost) {
		return nil
	}
	release(nil)
	tidy, cancel := context.WithTimeout(context.WithoutCancel(ctx), lease)
	defer cancel()
	switch {
	case ctx.Err() != nil:
		// The worker is stopping, which is no fault of the step's.
		return s.update(tidy, q.db, "claim = '', lease = 1, tries = tries - 1")
	case problem.Has(err, problem.Unavailable):
		// It is tried again when its lease runs out.
		return err
	}
	return q.stop(tidy, id.JobID, Failed, err)
}

// renew keeps the lease, and gives up the work when the step is gone. A database that is down may yet come back in time.
func (s *step) renew(ctx context.Context, release context.CancelCauseFunc) {
	for sleep(ctx, renewal) {
		if err := s.update(ctx, s.db, "lease = "+s.after(lease)); errors.Is(err, errLost) {
			release(err)
		}
	}
}

// sleep reports whether the context is still live after the time.
func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}

func (s *step) run(ctx context.Context) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the step crashed: %v", cause)
		}
	}()
	var name, actor, state string
	var problems []byte
	_, err = store.One(ctx, s.db, func(row store.Row) (any, error) { return nil, row.Scan(&name, &actor, &state, &problems, &s.plan) },
		"SELECT kind, actor, state, problems, plan FROM jobs WHERE id = $1", s.JobID)
	if err == nil && state == Queued {
		_, err = s.db.Exec(ctx, "UPDATE jobs SET state = $2 WHERE id = $1 AND state = $3", s.JobID, Running, Queued)
	}
	var stopped problem.List
	if err == nil && len(problems) > 0 {
		err = json.Unmarshal(problems, &stopped)
	}
	ctx = service.WithActor(ctx, actor)
	switch {
	case err != nil:
		return err
	case s.tries > mostTries && stopped != nil:
		s.logger.Error("a job that was stopped could not be logged", "job", s.JobID)
		_, err = s.db.Exec(ctx, "DELETE FROM job_steps WHERE job = $1", s.JobID)
		return err
	case s.tries > mostTries:
		return s.stop(ctx, s.JobID, Failed, problem.New(problem.Unavailable, "a step of the job was begun %d times and never finished", mostTries).
			WithHint("see the workers' logs, and submit it again"))
	case s.Number == lastStep:
		// It is short, and would log a worker's shutdown as the job's failure.
		return kinds[name].last(context.WithoutCancel(ctx), s, stopped.Err())
	}
	return kinds[name].part(ctx, s)
}

// finished finishes a part, in the transaction that logs its work. Like every writer, it locks the job before the step.
func (s *step) finished(output any, done int64) audit.Step {
	encoded, fault := json.Marshal(output)
	return func(ctx context.Context, tx store.Querier, _ *audit.Record) error {
		if fault != nil {
			return fault
		}
		remaining, err := store.Value[int64](ctx, tx, "UPDATE jobs SET done = done + $2, remaining = remaining - 1 WHERE id = $1 RETURNING remaining", s.JobID, done)
		if err == nil {
			err = s.update(ctx, tx, "finished = 1, data = $4", encoded)
		}
		if err != nil || remaining > 0 {
			return err
		}
		return s.addLastStep(ctx, tx, s.JobID)
	}
}

// finish finishes a part that logs nothing.
func (s *step) finish(ctx context.Context, output any, done int64) error {
	finished := s.finished(output, done)
	return s.db.Transact(ctx, func(tx store.Querier) error { return finished(ctx, tx, nil) })
}

func (q *Queue) addLastStep(ctx context.Context, tx store.Querier, job string) error {
	if _, err := tx.Exec(ctx, "INSERT INTO job_steps (job, number) VALUES ($1, $2)", job, lastStep); err != nil {
		return err
	}
	return q.delivery.announce(ctx, tx, []stepID{{job, lastStep}})
}

// logged ends the job, in the transaction that logs its record.
func (s *step) logged(ctx context.Context, tx store.Querier, r *audit.Record) error {
	state := Succeeded
	var body struct {
		Problems json.RawMessage `json:"problems"`
	}
	if r.Outcome != audit.OK {
		if state = Failed; json.Unmarshal(r.Body, &body) != nil {
			return fmt.Errorf("record %s does not say why it failed", r.ID)
		}
	}
	_, err := tx.Exec(ctx, `UPDATE jobs SET record = $2, plan = NULL, problems = $3,
		state = CASE ended WHEN 0 THEN $4 ELSE state END, ended = CASE ended WHEN 0 THEN $5 ELSE ended END WHERE id = $1`,
		s.JobID, r.ID, []byte(body.Problems), state, r.Time.UnixMicro())
	if err == nil {
		err = s.update(ctx, tx, "finished = 1")
	}
	if err == nil {
		_, err = tx.Exec(ctx, "DELETE FROM job_steps WHERE job = $1", s.JobID)
	}
	return err
}

// outputs visits what the finished parts gave, in order, holding one at a time.
func outputs[T any](ctx context.Context, s *step, visit func(*T)) error {
	numbers, err := store.All(ctx, s.db, store.Column[int64], "SELECT number FROM job_steps WHERE job = $1 AND finished = 1 ORDER BY number", s.JobID)
	if err != nil {
		return err
	}
	for _, number := range numbers {
		var output T
		data, err := store.Value[[]byte](ctx, s.db, "SELECT data FROM job_steps WHERE job = $1 AND number = $2", s.JobID, number)
		if err == nil {
			err = json.Unmarshal(data, &output)
		}
		if err != nil {
			return err
		}
		visit(&output)
	}
	return nil
}

// report logs a step that did not finish.
func (q *Queue) report(ctx context.Context, id stepID, err error) {
	if err != nil && ctx.Err() == nil {
		q.quiet.Warn("a step of a job did not finish, and will be tried again", "job", id.JobID, "step", id.Number, "error", err)
	}
}
