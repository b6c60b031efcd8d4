// Package pluginhost runs plugins. It runs nothing but a file of one folder whose SHA-256 is the one asked for, and
// needs no database.
package pluginhost

import (
	"cmp"
	"context"
	"log/slog"
	"sync"
	"time"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/registry"
)

// DefaultTimeout is how long a plugin has to start, and to answer each call.
const DefaultTimeout = 15 * time.Second

// Options says where the plugins are. Only Dir is needed.
type Options struct {
	// Dir holds each binary under its SHA-256.
	Dir     string
	Logger  *slog.Logger
	Timeout time.Duration
}

// Host is a registry.Plugins. It starts a plugin when it is first used, and is safe for concurrent use.
type Host struct {
	options Options
	// An old version that was started for one replay should not stay for the life of a server.
	idleTime time.Duration
	// The pause before a restart doubles with each failure in a row.
	firstPause, longestPause time.Duration

	closing context.Context
	cancel  context.CancelFunc
	running sync.WaitGroup

	mu sync.Mutex
	// supervisors has one for each binary in use, by its digest.
	supervisors map[string]*supervisor
}

// New makes a host. It touches no file until a plugin is used.
func New(options Options) *Host {
	options.Timeout = cmp.Or(max(options.Timeout, 0), DefaultTimeout)
	if options.Logger == nil {
		options.Logger = slog.New(slog.DiscardHandler)
	}
	h := &Host{
		options: options, supervisors: map[string]*supervisor{},
		idleTime: 10 * time.Minute, firstPause: 100 * time.Millisecond, longestPause: 30 * time.Second,
	}
	h.closing, h.cancel = context.WithCancel(context.Background())
	return h
}

// Close stops every plugin, and returns once they have gone.
func (h *Host) Close() {
	h.mu.Lock()
	h.cancel()
	h.mu.Unlock()
	h.running.Wait()
}

// Code returns the code of a plugin's method. The plugin is not started until that is called.
func (h *Host) Code(_ *catalog.Snapshot, method *catalog.Method) (registry.Code, error) {
	pin, err := method.Pin()
	if err != nil {
		return nil, err
	}
	if pin.Disabled {
		return nil, problem.New(problem.Invalid, "%s needs the plugin %s, which is disabled", method.Name, pin.Name).
			WithHint("use another method, or install the plugin again; `engine catalog log` says why it was disabled")
	}
	layouts := map[string]*layout{}
	for _, variant := range method.Variants {
		declaration, err := method.Declare(variant)
		if err != nil {
			return nil, err
		}
		layouts[variant] = newLayout(declaration)
	}
	file := catalog.Entry{Document: pin.Methods[method.Name].File}.Digest()
	return func(ctx context.Context, batch *engine.Batch) error {
		return layouts[batch.Variant].evaluate(batch, func(request *request) (*response, error) {
			return h.evaluate(ctx, pin, file, request)
		}).about(ctx, pin.Name)
	}, nil
}

// evaluate makes one call. The file is the digest of the method's file, as the catalog says that the plugin gave it.
func (h *Host) evaluate(ctx context.Context, pin *catalog.Plugin, file string, request *request) (*response, error) {
	s, p, err := h.acquire(ctx, pin)
	if err != nil {
		return nil, err
	}
	if p.files[request.Method] != file {
		s.release(false)
		return nil, faultf("does not have the method %s as the catalog records it", request.Method).hint(reinstall)
	}
	response, err := p.evaluate(ctx, request)
	s.release(err == nil)
	return response, err
}

// The states of a plugin.
const (
	Healthy  = "healthy"
	Disabled = "disabled"
	Missing  = "missing"
	Altered  = "altered"
	Failing  = "failing"
)

// Health checks a plugin's binary, starts it if need be, and sees that it answers. The error says why it does not.
func (h *Host) Health(ctx context.Context, pin *catalog.Plugin) (state string, err error) {
	if pin.Disabled {
		return Disabled, nil
	}
	f := asFault(h.probe(ctx, pin))
	if f == nil {
		return Healthy, nil
	}
	return cmp.Or(f.state, Failing), f.about(ctx, pin.Name)
}

func (h *Host) probe(ctx context.Context, pin *catalog.Plugin) error {
	// A running process says nothing of the file that the next one would start from.
	if err := h.verify(pin.SHA256); err != nil {
		return err
	}
	s, p, err := h.acquire(ctx, pin)
	if err != nil {
		return err
	}
	defer s.release(false)
	_, err = p.describe(ctx)
	return err
}
