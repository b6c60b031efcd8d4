package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/internal/jobs"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/store"
)

func init() { register("", migrateCommand) }

func migrateCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "migrate", Short: "Create or upgrade the database's tables",
		Long: `Create or upgrade the database's tables, and seed an empty catalog.
Other commands do this when they have the right to. Run it as the owner when they do not.`,
		Example: "  engine migrate --db postgres://owner@db/costwright", Args: cobra.NoArgs,
	}
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, _ []string) error {
		ctx := command.Context()
		options, err := a.settings.options()
		if err != nil {
			return err
		}
		migration, err := store.Migrate(ctx, options.Database)
		if err != nil {
			return err
		}
		s, err := a.service(ctx)
		if err != nil {
			return err
		}
		if err := jobs.New(s, nil).Migrate(ctx); err != nil {
			return err
		}
		head, err := s.Catalog(ctx, service.At{})
		if err != nil {
			return err
		}
		done := fmt.Sprintf("went from schema %d to %d", migration.From, migration.To)
		if migration.From == migration.To {
			done = fmt.Sprintf("is up to date at schema %d", migration.To)
		}
		return a.show(out, migration, printed(fmt.Sprintf("%s %s; its catalog is at revision %d.\n", s.DB().Name(), done, head.Revision.Number)))
	}
	return command
}
