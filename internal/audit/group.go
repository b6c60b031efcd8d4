package audit

import (
	"context"
	"slices"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/store"
)

// A shared commit takes no more records once it has reached one of these.
const (
	groupRecords = 500
	groupBytes   = 8 << 20
)

// waiter is an append in the queue.
type waiter struct {
	ctx   context.Context
	draft *draft
	done  chan error
}

// share queues a record for the next commit, and waits for it.
func (l *Log) share(ctx context.Context, d *draft) error {
	w := &waiter{ctx, d, make(chan error, 1)}
	l.mu.Lock()
	l.queue = append(l.queue, w)
	if !l.writing {
		l.writing = true
		go l.drain()
	}
	l.mu.Unlock()
	select {
	case err := <-w.done:
		return err
	case <-ctx.Done():
		return abandoned{ctx.Err()}
	}
}

// abandoned is the error of an append whose caller stopped waiting.
type abandoned struct{ cause error }

func (a abandoned) Error() string { return "stopped waiting for the audit log: " + a.cause.Error() }
func (a abandoned) Unwrap() []error {
	return []error{problem.New(problem.Unavailable, "%s", a.Error()), a.cause}
}

func (l *Log) drain() {
	for {
		l.mu.Lock()
		waiters := l.dequeue(nil)
		l.writing = len(waiters) > 0
		l.mu.Unlock()
		if len(waiters) == 0 {
			return
		}
		l.commit(waiters, true)
	}
}

// dequeue takes the appends that are still wanted off the queue, as many as fit beside those taken before.
// The caller holds l.mu.
func (l *Log) dequeue(before []*waiter) (taken []*waiter) {
	next, size := 0, 0
	for _, w := range before {
		size += len(w.draft.encoded)
	}
	for ; next < len(l.queue) && len(before)+len(taken) < groupRecords && size < groupBytes; next++ {
		if w := l.queue[next]; w.ctx.Err() == nil {
			taken, size = append(taken, w), size+len(w.draft.encoded)
		}
	}
	l.queue = slices.Delete(l.queue, 0, next)
	return taken
}

// group is the appends that share one commit, which is cancelled only once all of them have been.
type group struct {
	log     *Log
	cancel  context.CancelFunc
	waiters []*waiter
	unwatch []func() bool
	wanted  int // how many are still waiting; guarded by log.mu
}

// admit adds waiters to the group. The caller holds log.mu.
func (g *group) admit(waiters []*waiter) {
	for _, w := range waiters {
		g.waiters, g.wanted = append(g.waiters, w), g.wanted+1
		g.unwatch = append(g.unwatch, context.AfterFunc(w.ctx, func() {
			g.log.mu.Lock()
			defer g.log.mu.Unlock()
			if g.wanted--; g.wanted == 0 {
				g.cancel()
			}
		}))
	}
}

// commit writes the waiters' records and answers them. If it is open, those who queue while it waits for the
// lock on the log join in.
func (l *Log) commit(waiters []*waiter, open bool) {
	ctx, cancel := context.WithTimeout(context.Background(), commitTimeout)
	defer cancel()
	g := &group{log: l, cancel: cancel}
	l.mu.Lock()
	g.admit(waiters)
	l.mu.Unlock()
	err := l.db.AppendLog(ctx, func(head store.LogHead, now time.Time) ([]store.LogRow, store.LogHead, error) {
		l.mu.Lock()
		if open && g.wanted > 0 {
			g.admit(l.dequeue(g.waiters))
		}
		l.mu.Unlock()
		drafts := make([]*draft, len(g.waiters))
		for i, w := range g.waiters {
			drafts[i] = w.draft
		}
		return extendBy(drafts...)(head, now)
	}, nil)
	for _, unwatch := range g.unwatch {
		unwatch()
	}
	if half := len(g.waiters) / 2; half > 0 && store.IsRejected(err) {
		// Nothing was committed. Halving finds the record at fault and lets the others through.
		l.commit(g.waiters[:half], false)
		l.commit(g.waiters[half:], false)
		return
	}
	for _, w := range g.waiters {
		w.done <- err
	}
}
