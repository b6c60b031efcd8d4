package store

import (
	"context"
	"sync"
	"time"
)

// headTimeout ends a shared query of a database that has stopped answering.
const headTimeout = time.Minute

// headReads lets those who ask for the head while one query is under way share the next.
type headReads struct {
	mu      sync.Mutex
	running bool
	next    *headRead
}

type headRead struct {
	done     chan struct{}
	revision Revision
	err      error
}

// SharedHead is Head for callers that come in crowds. Its answer is as fresh: the query starts after the call does.
func (db *DB) SharedHead(ctx context.Context) (Revision, error) {
	h := &db.heads
	h.mu.Lock()
	if !h.running {
		h.running = true
		h.mu.Unlock()
		defer db.passHeadOn()
		return db.Head(ctx)
	}
	if h.next == nil {
		h.next = &headRead{done: make(chan struct{})}
	}
	read := h.next
	h.mu.Unlock()
	select {
	case <-read.done:
		return read.revision, read.err
	case <-ctx.Done():
		return Revision{}, newFailure(db.Name(), "it did not answer in time", "try again", otherFault, ctx.Err())
	}
}

// passHeadOn starts the next query, if anybody is waiting for one.
func (db *DB) passHeadOn() {
	h := &db.heads
	h.mu.Lock()
	defer h.mu.Unlock()
	read := h.next
	if h.next, h.running = nil, read != nil; read == nil {
		return
	}
	go func() {
		ctx, cancel := context.WithTimeout(context.Background(), headTimeout)
		defer cancel()
		read.revision, read.err = db.Head(ctx)
		close(read.done)
		db.passHeadOn()
	}()
}
