package jobs

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/costwright/costwright/internal/store"
)

// polling delivers steps on SQLite. The lowest numbers go first, so a short job does not wait behind a long one.
type polling struct {
	*Queue
	// woken saves a worker in this process the wait for its next look.
	woken chan struct{}
}

func (*polling) prepare(context.Context) error { return nil }
func (*polling) now() string                   { return "CAST(unixepoch('subsec') * 1000000 AS INTEGER)" }

func (p *polling) announce(context.Context, store.Querier, []stepID) error {
	select {
	case p.woken <- struct{}{}:
	default:
	}
	return nil
}

func (p *polling) work(ctx context.Context, workers int) error {
	const idle, commit = 500 * time.Millisecond, 20 * time.Millisecond
	var all sync.WaitGroup
	for range workers {
		all.Go(func() {
			for ctx.Err() == nil {
				id, err := store.One(ctx, p.db, scanStepID, `SELECT job, number FROM job_steps WHERE finished = 0 AND lease < `+p.now()+
					` AND job NOT IN (SELECT id FROM jobs WHERE ended = 0 AND state = $1) ORDER BY number LIMIT 1`, receiving)
				if err == nil {
					if err = p.take(ctx, id); err == nil {
						continue
					}
				}
				if !errors.Is(err, store.ErrNoRows) {
					p.report(ctx, id, err)
				}
				select {
				case <-p.woken:
					sleep(ctx, commit)
				case <-time.After(idle):
				case <-ctx.Done():
				}
			}
		})
	}
	all.Wait()
	return nil
}

func scanStepID(row store.Row) (id stepID, err error) {
	err = row.Scan(&id.JobID, &id.Number)
	return id, err
}
