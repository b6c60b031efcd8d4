package pluginhost

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/costwright/costwright/catalog"
)

// longestWait is how much of the pause before a restart a caller sits out. With more of it left, the call fails at once.
const longestWait = time.Second

// supervisor keeps at most one process of a binary in use.
type supervisor struct {
	host   *Host
	digest string

	mu sync.Mutex
	// current is nil when there is no process, and none is being started.
	current *attempt
	users   int
	used    time.Time
	// failures counts the processes that have died since the last good answer.
	failures  int
	lastFault *fault
	notBefore time.Time
}

// attempt is a start that all who need the plugin wait for.
type attempt struct {
	// ready is closed once process or err is set, and over once the attempt is no longer the current one.
	ready, over chan struct{}
	process     *process
	err         error
}

// acquire returns a running process of the plugin. Unless it fails, the caller must release the supervisor.
func (h *Host) acquire(ctx context.Context, pin *catalog.Plugin) (*supervisor, *process, error) {
	h.mu.Lock()
	s := h.supervisors[pin.SHA256]
	if s == nil {
		s = &supervisor{host: h, digest: pin.SHA256}
		h.supervisors[pin.SHA256] = s
	}
	h.mu.Unlock()
	p, err := s.process(ctx, pin.Name)
	if err == nil {
		err = p.serves(pin)
	}
	if err != nil {
		s.release(false)
		return nil, nil, err
	}
	return s, p, nil
}

// process counts the caller as a user, even if it fails.
func (s *supervisor) process(ctx context.Context, name string) (*process, error) {
	s.mu.Lock()
	s.users++
	s.mu.Unlock()
	for {
		a, err := s.attempt(name)
		if err != nil {
			return nil, err
		}
		if err := await(ctx, a.ready); err != nil {
			return nil, err
		}
		if a.err != nil || !a.process.gone() {
			return a.process, a.err
		}
		if err := await(ctx, a.over); err != nil {
			return nil, err
		}
	}
}

func await(ctx context.Context, event <-chan struct{}) error {
	select {
	case <-event:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (s *supervisor) release(answered bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.users, s.used = s.users-1, time.Now(); answered {
		s.failures = 0
	}
}

// attempt returns the current attempt, after beginning one if there is none.
func (s *supervisor) attempt(name string) (*attempt, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.current != nil {
		return s.current, nil
	}
	pause := time.Until(s.notBefore)
	if pause > longestWait {
		return nil, faultf("keeps failing, and will not be started again for %s: it %s", pause.Round(time.Second), s.lastFault.text).hint(s.lastFault.cure)
	}
	h := s.host
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.closing.Err() != nil {
		return nil, errClosed
	}
	a := &attempt{ready: make(chan struct{}), over: make(chan struct{})}
	s.current = a
	h.running.Go(func() { s.run(a, name, pause) })
	return a, nil
}

// run sees one process from its start to its end. It belongs to no caller, so one that gives up harms no other.
func (s *supervisor) run(a *attempt, name string, pause time.Duration) {
	h := s.host
	select {
	case <-time.After(pause):
		a.process, a.err = h.start(h.closing, name, s.digest)
	case <-h.closing.Done():
		a.err = errClosed
	}
	if a.err != nil {
		if h.closing.Err() != nil {
			a.err = errClosed
		}
		s.end(a, name, asFault(a.err))
		close(a.ready)
		return
	}
	close(a.ready)
	s.watch(a.process)
	s.end(a, name, a.process.death())
	a.process.close()
}

var errIdle = faultf("was stopped, since it was not in use")

// watch returns when the process has ended. It stops one that nobody has used for a while.
func (s *supervisor) watch(p *process) {
	tick := time.NewTicker(s.host.idleTime / 2)
	defer tick.Stop()
	for {
		select {
		case <-p.exited:
			p.stop(p.crash())
			return
		case <-tick.C:
			s.mu.Lock()
			if s.users == 0 && time.Since(s.used) > s.host.idleTime {
				p.stop(errIdle)
			}
			s.mu.Unlock()
		}
	}
}

// end makes way for the next attempt. A missing or altered file earns no pause, so that restoring it works at once.
func (s *supervisor) end(a *attempt, name string, f *fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.current = nil
	close(a.over)
	if errors.Is(f, errIdle) || errors.Is(f, errClosed) {
		return
	}
	// Callers are told of a fault, but nobody else would know of one between calls.
	if s.users == 0 && a.err == nil {
		s.host.options.Logger.Warn("the plugin "+f.text, "plugin", name)
	}
	if f.state == "" {
		const mostDoublings = 20
		pause := min(s.host.firstPause<<min(s.failures, mostDoublings), s.host.longestPause)
		s.failures, s.lastFault, s.notBefore = s.failures+1, f, time.Now().Add(pause)
	}
}
