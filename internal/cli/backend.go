package cli

import (
	"context"
	"log/slog"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
)

// backend returns what a command calls. T lists the operations that the command needs.
func backend[T any](a *app, command *cobra.Command) (T, error) {
	var operations T
	opened, err := a.service(command.Context())
	if err != nil {
		return operations, err
	}
	operations, ok := any(opened).(T)
	if !ok {
		return operations, problem.New(problem.Invalid, "`%s` needs the database itself", command.CommandPath())
	}
	return operations, nil
}

// service opens the database, for a command that cannot go through a server.
func (a *app) service(ctx context.Context) (*service.Service, error) {
	if a.opened != nil {
		return a.opened, nil
	}
	options, err := a.settings.options()
	if err != nil {
		return nil, err
	}
	options.Logger = slog.New(slog.NewTextHandler(a.stderr, nil))
	a.opened, err = service.Open(ctx, options)
	return a.opened, err
}

func (a *app) close() {
	if a.opened != nil {
		a.opened.Close()
	}
}
