package pluginhost

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"time"

	"github.com/hashicorp/go-hclog"
	goplugin "github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-plugin/runner"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/costwright/costwright/catalog"
	pluginv1 "github.com/costwright/costwright/plugins/proto/v1"
)

const (
	largestAnswer = 64 << 20
	allowLonger   = "if it is only slow, allow it longer with --plugin-timeout or ENGINE_PLUGIN_TIMEOUT"
)

// process is one run of a plugin, with the connection to it.
type process struct {
	child
	timeout time.Duration
	client  *goplugin.Client
	rpc     pluginv1.PluginClient

	description *pluginv1.DescribeResponse
	// files maps each method to the digest of its file's entry.
	files map[string]string
}

// start runs the binary with a digest until ctx ends or the process is closed. The name labels its logs.
func (h *Host) start(ctx context.Context, name, digest string) (*process, error) {
	loaded, err := h.load(digest)
	if err != nil {
		return nil, err
	}
	p := &process{timeout: h.options.Timeout, files: map[string]string{}, child: child{
		name: name, image: loaded, exited: make(chan struct{}), journal: &journal{logger: h.options.Logger.With("plugin", name)},
	}}
	p.life, p.stop = context.WithCancelCause(ctx)
	late := time.AfterFunc(p.timeout, func() {
		p.stop(faultf("did not start within %s%s", p.timeout, p.journal.lastWords()).hint(allowLonger))
	})
	defer late.Stop()
	if err = p.connect(); err == nil {
		p.description, err = p.describe(p.life)
	}
	if err != nil {
		if cause, stopped := errors.AsType[*fault](context.Cause(p.life)); stopped {
			err = cause
		}
		p.close()
		return nil, err
	}
	// The one connection is made, so nobody else needs the socket, and a host that is killed leaves none behind.
	os.RemoveAll(p.socketDir)
	for _, method := range p.description.Methods {
		if entry, err := readMethod(p.description.Name, method); err == nil {
			p.files[method.Name] = entry.Digest()
		}
	}
	p.journal.logger.Debug("the plugin started", "sha256", digest, "pid", p.command.Process.Pid)
	return p, nil
}

func (p *process) connect() error {
	p.client = goplugin.NewClient(&goplugin.ClientConfig{
		HandshakeConfig: goplugin.HandshakeConfig{
			ProtocolVersion: pluginv1.Version, MagicCookieKey: pluginv1.CookieKey, MagicCookieValue: pluginv1.CookieValue,
		},
		Plugins: goplugin.PluginSet{}, AllowedProtocols: []goplugin.Protocol{goplugin.ProtocolGRPC},
		AutoMTLS: true, SkipHostEnv: true, Logger: hclog.NewNullLogger(),
		SyncStdout: &lines{each: p.journal.add}, SyncStderr: &lines{each: p.journal.add},
		UnixSocketConfig: &goplugin.UnixSocketConfig{TempDir: socketParent()},
		GRPCDialOptions: []grpc.DialOption{
			grpc.WithIdleTimeout(0), grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(largestAnswer)),
		},
		RunnerFunc: func(_ hclog.Logger, command *exec.Cmd, socketDir string) (runner.Runner, error) {
			p.command, p.socketDir = command, socketDir
			return &p.child, nil
		},
	})
	protocol, err := p.client.Client()
	if err != nil {
		return err
	}
	connected, ok := protocol.(*goplugin.GRPCClient)
	if !ok {
		return faultf("does not offer gRPC")
	}
	p.rpc = pluginv1.NewPluginClient(connected.Conn)
	return nil
}

// close kills the process and clears up after it. A plugin keeps no state, so it is given no time to save any.
func (p *process) close() {
	p.stop(nil)
	if p.started() {
		<-p.exited
	}
	p.client.Kill()
	p.image.discard()
}

// gone reports whether the process can take no more calls.
func (p *process) gone() bool {
	select {
	case <-p.exited:
		return true
	default:
		return p.life.Err() != nil
	}
}

// death waits for a process that is gone, and says what became of it.
func (p *process) death() *fault {
	<-p.exited
	if cause, stopped := errors.AsType[*fault](context.Cause(p.life)); stopped {
		return cause
	}
	if p.life.Err() != nil {
		return errClosed
	}
	return p.crash()
}

var errClosed = faultf("was stopped, since the engine is shutting down").hint("try again")

func (p *process) crash() *fault {
	return faultf("crashed (%s)%s", p.command.ProcessState, p.journal.lastWords())
}

func (p *process) describe(ctx context.Context) (*pluginv1.DescribeResponse, error) {
	return call(ctx, p, "to describe itself", p.rpc.Describe, &pluginv1.DescribeRequest{})
}

func (p *process) evaluate(ctx context.Context, request *request) (*response, error) {
	return call(ctx, p, "in "+request.Method, p.rpc.Evaluate, request)
}

// call kills a process that does not answer in time, since a deadline alone would free only the caller.
func call[In, Out any](ctx context.Context, p *process, what string, rpc func(context.Context, In, ...grpc.CallOption) (*Out, error), in In) (*Out, error) {
	late := time.AfterFunc(p.timeout, func() {
		p.stop(faultf("did not answer within %s, and was stopped", p.timeout).hint(allowLonger))
	})
	out, err := rpc(ctx, in)
	late.Stop()
	switch {
	case err == nil:
		return out, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case status.Code(err) == codes.Unavailable:
		// The connection breaks a moment before the process is seen to end.
		select {
		case <-p.exited:
			p.stop(p.crash())
		case <-time.After(2 * time.Second):
			p.stop(faultf("cannot be reached: %s", clip(status.Convert(err).Message())))
		}
	}
	if p.gone() {
		return nil, p.death()
	}
	return nil, faultf("failed %s: %s", what, clip(status.Convert(err).Message()))
}

// serves refuses a process that is not the plugin which the catalog takes it for.
func (p *process) serves(pin *catalog.Plugin) error {
	if p.description.Name != pin.Name {
		return faultf("is pinned to a binary that calls itself %q", clip(p.description.Name)).hint(reinstall)
	}
	return nil
}
