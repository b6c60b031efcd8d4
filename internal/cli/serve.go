package cli

import (
	"cmp"
	"context"
	"log/slog"
	"maps"
	"net"
	"net/url"
	"os"
	"runtime/debug"
	"slices"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/api"
	"github.com/costwright/costwright/internal/server"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/version"
	"github.com/costwright/costwright/internal/web"
)

func init() { register("", serveCommand) }

func serveCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "serve", Short: "Serve the web app and the API",
		Long: `Serve the web app and the API. The first start prints a link that signs an admin in, once.
Each flag can be set in the environment: --public-url as ENGINE_PUBLIC_URL, and so on.`,
		Example: `  engine serve
  engine serve --db postgres://costwright@db/costwright --listen :8443 --tls-cert cert.pem --tls-key key.pem \
    --public-url https://costs.example.com:8443`,
		Args: cobra.NoArgs,
	}
	var f serveFlags
	f.declare(command.Flags())
	command.RunE = func(command *cobra.Command, _ []string) error {
		if err := cmp.Or(readEnvironment(command), f.check()); err != nil {
			return err
		}
		if os.Getenv("GOGC") == "" {
			// Little stays alive between requests, so the default would collect many times a second.
			debug.SetGCPercent(300)
		}
		return a.serve(command.Context(), &f)
	}
	return command
}

func (a *app) serve(ctx context.Context, f *serveFlags) error {
	logger := f.logger(a.stderr)
	listening, err := f.open(logger)
	if err != nil {
		return err
	}
	defer listening.Close()
	public, err := f.public(listening.Listener, logger)
	if err != nil {
		return err
	}
	s, err := a.serviceWith(ctx, logger)
	if err != nil {
		return err
	}
	if _, err := s.Catalog(ctx, service.At{}); err != nil {
		return err
	}
	backend := api.NewBackend(s, logger)
	if f.workers == 0 && s.DB().Pool() == nil {
		return problem.New(problem.Invalid, "on SQLite the server runs its own jobs").WithHint("leave out --workers 0, or use Postgres")
	}
	if err := backend.Migrate(ctx); err != nil {
		return err
	}
	var sso *access.SSO
	if f.sso.PublicURL = public; f.sso.Issuer != "" {
		if sso, err = backend.SSO(f.sso); err != nil {
			return err
		}
	}
	pages := web.New(web.Options{Service: s, Access: backend.Store, Jobs: backend.Queue, SSO: sso, PublicURL: public, Logger: logger})
	logger.Info("listening", "address", listening.Listener.Addr().String(), "url", public.String(), "database", s.DB().Name(), "version", version.String())
	// Where an admin can sign in through the provider, no secret need be printed.
	if !slices.Contains(slices.Collect(maps.Values(f.sso.Roles)), access.Admin) {
		if err := a.welcome(ctx, backend.Store, public); err != nil {
			return err
		}
	}
	running, ctx := errgroup.WithContext(ctx)
	if f.workers > 0 {
		running.Go(func() error { return backend.Work(ctx, f.workers) })
	}
	running.Go(func() error {
		return server.New(server.Options{Backend: backend, Pages: pages, Limits: f.limits, Logger: logger}).Serve(ctx, listening)
	})
	return running.Wait()
}

// welcome writes to standard output, so that the link stays out of the log.
func (a *app) welcome(ctx context.Context, store *access.Store, public *url.URL) error {
	link, err := store.FirstLink(ctx)
	if link == nil {
		return err
	}
	return printed("To sign in as admin, open this link within an hour. It works once.\n\n  " + access.LinkURL(public, link.Secret) + "\n\n")(a.stdout)
}

// open takes the ports before anything else, so that a server that cannot start changes nothing.
func (f *serveFlags) open(logger *slog.Logger) (l server.Listening, err error) {
	l.Drain, l.Grace = f.drain, f.grace
	if f.tlsCert != "" {
		if l.TLS, err = server.LoadTLS(f.tlsCert, f.tlsKey, time.Minute, logger); err != nil {
			return l, err
		}
	}
	if l.Listener, err = listen("--listen", f.listen); err != nil || f.metricsListen == "" {
		return l, err
	}
	if l.Metrics, err = listen("--metrics-listen", f.metricsListen); err != nil {
		l.Close()
		return l, err
	}
	logger.Info("serving metrics", "address", l.Metrics.Addr().String())
	return l, nil
}

func listen(flag, address string) (net.Listener, error) {
	if _, _, err := net.SplitHostPort(address); err != nil {
		return nil, problem.New(problem.Invalid, "%s %q is not a host and a port", flag, address).WithHint("write it as %s", defaultListen)
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, problem.New(problem.Unavailable, "%v", err).WithHint("choose another address with %s", flag)
	}
	return listener, nil
}

func (f *serveFlags) public(listener net.Listener, logger *slog.Logger) (*url.URL, error) {
	bound := listener.Addr().(*net.TCPAddr)
	host, _, _ := net.SplitHostPort(f.listen)
	_, port, _ := net.SplitHostPort(bound.String())
	if bound.IP.IsUnspecified() {
		host = "localhost"
	}
	own := url.URL{Scheme: "http", Host: net.JoinHostPort(host, port)}
	if f.tlsCert != "" {
		own.Scheme = "https"
	}
	public, err := parsePublicURL(cmp.Or(f.publicURL, own.String()))
	if err == nil && !bound.IP.IsLoopback() && own.Scheme == "http" && public.Scheme == "http" {
		logger.Warn("other machines may connect without TLS; give --tls-cert, or an https --public-url behind a proxy")
	}
	return public, err
}
