package jobs

import (
	"context"
	"encoding/json"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/store"
)

// submit stores a job and the parts that split gives, at least one. Workers see none of them until all are there.
func (q *Queue) submit(ctx context.Context, job Job, plan any, split func(add func(input any) error) error) (*Job, error) {
	encoded, err := json.Marshal(plan)
	if err == nil {
		err = q.Migrate(ctx)
	}
	if err == nil {
		err = q.dropUnreceived(ctx, "submitted < "+q.delivery.now()+" - $1", (24 * time.Hour).Microseconds())
	}
	if err != nil {
		return nil, err
	}
	id := audit.NewID()
	_, err = q.db.Exec(ctx, "INSERT INTO jobs (id, kind, name, actor, state, total, plan, submitted) VALUES ($1, $2, $3, $4, $5, $6, $7, "+q.delivery.now()+")",
		id, job.Kind, store.Text(problem.Shorten(job.Name)), store.Text(service.Actor(ctx)), receiving, job.Total, encoded)
	if err == nil {
		err = q.receive(ctx, id, split)
	}
	if err != nil {
		_ = q.dropUnreceived(context.WithoutCancel(ctx), "id = $1", id) // or else a later submission will
		return nil, err
	}
	return q.Job(context.WithoutCancel(ctx), Request{ID: id})
}

// receive stores parts a few at a time, so that a long table does not shut other writers out of SQLite.
func (q *Queue) receive(ctx context.Context, id string, split func(add func(input any) error) error) error {
	var steps []stepID
	var waiting [][]byte
	size := 0
	flush := func(tx store.Querier) error {
		for _, input := range waiting {
			steps = append(steps, stepID{id, int64(len(steps) + 1)})
			if _, err := tx.Exec(ctx, "INSERT INTO job_steps (job, number, data) VALUES ($1, $2, $3)", id, len(steps), input); err != nil {
				return err
			}
		}
		waiting, size = nil, 0
		return nil
	}
	err := split(func(input any) error {
		encoded, err := json.Marshal(input)
		if waiting, size = append(waiting, encoded), size+len(encoded); err != nil || size < 2<<20 {
			return err
		}
		return q.db.Transact(ctx, flush)
	})
	if err != nil {
		return err
	}
	return q.db.Transact(ctx, func(tx store.Querier) error {
		if err := flush(tx); err != nil {
			return err
		}
		if _, err := tx.Exec(ctx, "UPDATE jobs SET state = $2, remaining = $3 WHERE id = $1", id, Queued, len(steps)); err != nil {
			return err
		}
		return q.delivery.announce(ctx, tx, steps)
	})
}

// dropUnreceived removes what is left of submissions that were cut short.
func (q *Queue) dropUnreceived(ctx context.Context, condition string, argument any) error {
	unreceived := "FROM jobs WHERE ended = 0 AND state = '" + receiving + "' AND " + condition
	if _, err := q.db.Exec(ctx, "DELETE FROM job_steps WHERE job IN (SELECT id "+unreceived+")", argument); err != nil {
		return err
	}
	_, err := q.db.Exec(ctx, "DELETE "+unreceived, argument)
	return err
}
