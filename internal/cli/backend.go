package cli

import (
	"cmp"
	"context"
	"log/slog"
	"os"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/api"
	"github.com/costwright/costwright/internal/client"
	"github.com/costwright/costwright/internal/service"
)

// backend returns what a command calls: a server if one is named, and else the database. T lists the operations that
// the command needs.
func backend[T any](a *app, command *cobra.Command) (operations T, err error) {
	var chosen any
	if a.settings.remote() {
		chosen, err = a.client()
	} else {
		chosen, err = a.direct(command)
	}
	if err != nil {
		return operations, err
	}
	operations, ok := chosen.(T)
	if !ok {
		return operations, problem.New(problem.Invalid, "`%s` needs the database itself", command.CommandPath()).WithHint("name it with --db")
	}
	return operations, nil
}

func (a *app) client() (*client.Client, error) {
	c, err := client.New(a.settings.serverURL(), cmp.Or(a.settings.token, os.Getenv("ENGINE_TOKEN")))
	if err == nil && c.Exposed() {
		a.say("Warning: %s is not https, so the token crosses the network unencrypted.", c.URL())
	}
	return c, err
}

func (a *app) direct(command *cobra.Command) (api.Backend, error) {
	ctx := command.Context()
	s, err := a.service(ctx)
	if err != nil {
		return api.Backend{}, err
	}
	command.SetContext(access.With(ctx, access.Owner(service.Actor(ctx))))
	return api.NewBackend(s, nil), nil
}

// service opens the database, for a command that cannot go through a server.
func (a *app) service(ctx context.Context) (*service.Service, error) {
	return a.serviceWith(ctx, slog.New(slog.NewTextHandler(a.stderr, nil)))
}

func (a *app) serviceWith(ctx context.Context, logger *slog.Logger) (*service.Service, error) {
	if a.opened != nil {
		return a.opened, nil
	}
	options, err := a.settings.options()
	if err != nil {
		return nil, err
	}
	options.Logger = logger
	a.opened, err = service.Open(ctx, options)
	return a.opened, err
}

func (a *app) close() {
	if a.opened != nil {
		a.opened.Close()
	}
}
