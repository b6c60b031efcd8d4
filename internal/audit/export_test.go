package audit

import (
	"context"
	"time"

	"github.com/costwright/costwright/internal/store"
)

// AwaitQueue returns once a commit is under way and n appends wait behind it.
func (l *Log) AwaitQueue(n int) {
	for ready := false; !ready; time.Sleep(time.Millisecond) {
		l.mu.Lock()
		ready = l.writing && len(l.queue) == n
		l.mu.Unlock()
	}
}

// AppendAt logs records in one commit, as if the clock read now.
func (l *Log) AppendAt(ctx context.Context, now time.Time, records ...*Record) error {
	drafts := make([]*draft, len(records))
	for i, r := range records {
		var err error
		if drafts[i], err = newDraft(r); err != nil {
			return err
		}
	}
	return l.db.AppendLog(ctx, func(head store.LogHead, _ time.Time) ([]store.LogRow, store.LogHead, error) {
		return extendBy(drafts...)(head, now)
	}, nil)
}
