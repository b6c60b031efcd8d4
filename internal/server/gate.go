package server

import (
	"context"
	"maps"
	"net/http"
	"net/netip"
	"runtime"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"github.com/costwright/costwright/engine/problem"
)

// Limits bound what one request, or one caller, can take.
type Limits struct {
	// Timeout is for a request, and LongTimeout for one such as a verification, a batch or a simulation.
	Timeout, LongTimeout time.Duration
	// MaxBody is in bytes.
	MaxBody int64
	// Rate is the requests a second of one person, or else of one address. 0 is no limit.
	Rate int
}

// DefaultLimits leave room for the largest estimate, and stop only a caller who has run away.
func DefaultLimits() Limits {
	return Limits{Timeout: time.Minute, LongTimeout: time.Hour, MaxBody: 64 << 20, Rate: 1000}
}

const (
	// timeToAnswer is left for saying that a request took too long.
	timeToAnswer = 10 * time.Second
	// longestHold is how long a caller is held back before being refused. A busy client thus slows down without errors.
	longestHold = time.Second
	forgetAfter = time.Minute
)

// gate applies the limits.
type gate struct {
	limits Limits
	// long has a place for each long request that may run. The others wait, which bounds memory.
	long chan struct{}

	mu      sync.Mutex
	callers map[string]*rate.Limiter
	swept   time.Time
}

func newGate(limits Limits) *gate {
	return &gate{limits: limits, long: make(chan struct{}, 2*runtime.GOMAXPROCS(0)), callers: map[string]*rate.Limiter{}}
}

// bound limits a request's time and size.
func (g *gate) bound(w http.ResponseWriter, r *http.Request, long bool) (*http.Request, context.CancelFunc) {
	deadline := time.Now().Add(g.limits.Timeout)
	if long {
		deadline = time.Now().Add(g.limits.LongTimeout)
		// These fail only where there is no connection to time out.
		connection := http.NewResponseController(w)
		_ = connection.SetWriteDeadline(deadline.Add(timeToAnswer))
		if r.ContentLength != 0 {
			_ = connection.SetReadDeadline(deadline)
		}
	}
	ctx, cancel := context.WithDeadline(r.Context(), deadline)
	r = r.WithContext(ctx)
	if r.ContentLength > g.limits.MaxBody {
		r.Body = oversized{r.Body, g.limits.MaxBody}
	} else {
		r.Body = http.MaxBytesReader(w, r.Body, g.limits.MaxBody)
	}
	return r, cancel
}

func (g *gate) Limit(w http.ResponseWriter, r *http.Request, long bool) (*http.Request, context.CancelFunc) {
	r, cancel := g.bound(w, r, long)
	if _, refused := r.Body.(oversized); refused || !long {
		return r, cancel
	}
	select {
	case g.long <- struct{}{}:
		return r, func() { cancel(); <-g.long }
	case <-r.Context().Done():
		return r, cancel
	}
}

func (g *gate) Admit(r *http.Request, name string) error {
	visitOf(r).actor = name
	if g.limits.Rate == 0 {
		return nil
	}
	caller := "name " + name
	if name == "" {
		caller = "address " + network(r.RemoteAddr)
	}
	turn := g.limiter(caller).Reserve()
	wait := turn.Delay()
	if wait > longestHold {
		turn.Cancel()
		// Unavailable, since the input is not at fault and a later try will do.
		return problem.New(problem.Unavailable, "there are too many requests; the limit is %d a second", g.limits.Rate).WithHint("slow down, and try again")
	}
	time.Sleep(wait)
	return nil
}

// network is an address, or for IPv6 its /64, all of which one machine may hold.
func network(remote string) string {
	peer, err := netip.ParseAddrPort(remote)
	if address := peer.Addr().Unmap(); err == nil && address.Is4() {
		return address.String()
	}
	return netip.PrefixFrom(peer.Addr(), 64).Masked().String()
}

func (g *gate) limiter(caller string) *rate.Limiter {
	g.mu.Lock()
	defer g.mu.Unlock()
	if time.Since(g.swept) > forgetAfter {
		g.swept = time.Now()
		maps.DeleteFunc(g.callers, func(_ string, l *rate.Limiter) bool { return l.Tokens() >= float64(l.Burst()) })
	}
	if g.callers[caller] == nil {
		g.callers[caller] = rate.NewLimiter(rate.Limit(g.limits.Rate), 2*g.limits.Rate)
	}
	return g.callers[caller]
}

func (*gate) Failed(r *http.Request, err error) {
	if v := visitOf(r); v.err == nil {
		v.err = err
	}
}
