package api

import (
	"context"
	"encoding/json"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/costwright/costwright/internal/service"
)

// EventsType is what to accept in order to follow a long operation: one Event a line.
const EventsType = "application/x-ndjson"

// Event is progress, or else the last line, which has a result or a failure.
type Event struct {
	Progress *Progress       `json:"progress,omitempty"`
	Result   json.RawMessage `json:"result,omitempty"`
	Failure  *Failure        `json:"failure,omitempty"`
}

// Progress is how far work has come. The total is 0 while it is unknown.
type Progress struct {
	Done  int64 `json:"done"`
	Total int64 `json:"total"`
}

// HasEvents reports whether the route can be followed.
func (r *Route) HasEvents() bool { return r.slow && !r.GivesFile() }

const progressEvery = 250 * time.Millisecond

// stream reports even when nothing has moved, which keeps a proxy from closing a quiet connection.
func (h *Handler) stream(w http.ResponseWriter, r *http.Request, run func(context.Context) (any, error)) {
	w.Header().Set("Content-Type", EventsType)
	w.Header().Set("X-Accel-Buffering", "no")
	send := func(event Event) {
		line, _ := marshal(event) // its result is JSON already
		w.Write(line)
		_ = http.NewResponseController(w).Flush() // it fails only if the client has gone, which cancels the work
	}
	var latest atomic.Pointer[Progress]
	latest.Store(&Progress{})
	response, err := func() (any, error) {
		defer every(progressEvery, func() { send(Event{Progress: latest.Load()}) })()
		return run(service.WithProgress(r.Context(), func(done, total int64) { latest.Store(&Progress{done, total}) }))
	}()
	var last Event
	if err == nil {
		last.Result, err = marshal(response)
	}
	if err != nil {
		h.gate.Failed(r, err)
		last.Failure = failureOf(err)
	}
	send(last)
}

// every calls tick until stop, which waits for a call in progress.
func every(period time.Duration, tick func()) (stop func()) {
	var running sync.WaitGroup
	ticker, stopped := time.NewTicker(period), make(chan struct{})
	running.Go(func() {
		for {
			select {
			case <-ticker.C:
				tick()
			case <-stopped:
				return
			}
		}
	})
	return func() {
		close(stopped)
		running.Wait()
	}
}
