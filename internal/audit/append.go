package audit

import (
	"context"
	"sync"
	"time"

	"github.com/costwright/costwright/internal/store"
)

// commitTimeout ends the wait for a database that has stopped answering.
const commitTimeout = 2 * time.Minute

// Log is the audit log of one database. Share one Log within a process, so that its writers share commits.
type Log struct {
	db *store.DB

	mu      sync.Mutex
	queue   []*waiter
	writing bool // whether a goroutine is draining the queue
}

// New returns the log of db. It needs no closing.
func New(db *store.DB) *Log { return &Log{db: db} }

// Step is more work for the transaction that appends r, whose Index and Time are set by then. It runs with the
// log locked against every other writer, so it must be quick, and must use tx alone.
type Step func(ctx context.Context, tx store.Querier, r *Record) error

// AddRevision is the step that makes the revision that the record names in Catalog, with the record's actor and time.
// It fails with store.ErrStaleParent unless the revision before that one is the head.
func AddRevision(reason string, changes []store.Change) Step {
	return func(ctx context.Context, tx store.Querier, r *Record) error {
		return store.AddRevision(ctx, tx, store.Revision{
			Number: r.Catalog.Revision, Parent: r.Catalog.Revision - 1, Digest: r.Catalog.Digest,
			Author: r.Actor, Time: r.Time, Reason: reason, LogIndex: r.Index,
		}, changes)
	}
}

// Append logs r, and on success leaves in it what was stored. It returns once the record is durable.
//
// The record and its steps commit together or not at all, and a step's error comes back unchanged. A record with
// steps has a transaction to itself; others share one. After a cancellation or a lost connection the record may be
// in the log in spite of the error.
func (l *Log) Append(ctx context.Context, r *Record, steps ...Step) error {
	d, err := newDraft(r)
	if err != nil {
		return err
	}
	if len(steps) == 0 {
		err = l.share(ctx, d)
	} else {
		err = l.commitWith(ctx, d, steps)
	}
	if err == nil {
		*r = d.Record
	}
	return err
}

func (l *Log) commitWith(ctx context.Context, d *draft, steps []Step) error {
	ctx, cancel := context.WithTimeout(ctx, commitTimeout)
	defer cancel()
	return l.db.AppendLog(ctx, extendBy(d), func(tx store.Querier) error {
		for _, step := range steps {
			if err := step(ctx, tx, &d.Record); err != nil {
				return err
			}
		}
		return nil
	})
}

func extendBy(drafts ...*draft) store.Extend {
	return func(head store.LogHead, now time.Time) ([]store.LogRow, store.LogHead, error) {
		t, err := treeAt(head)
		if err != nil {
			return nil, head, err
		}
		rows := make([]store.LogRow, len(drafts))
		for i, d := range drafts {
			d.seal(t.size, now)
			rows[i] = t.add(&d.Record)
		}
		return rows, t.head(), nil
	}
}
