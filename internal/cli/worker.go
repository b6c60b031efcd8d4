package cli

import (
	"log/slog"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/jobs"
	"github.com/costwright/costwright/internal/version"
)

func init() { register("", workerCommand) }

func workerCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "worker", Short: "Run queued batches, simulations and impact runs until stopped",
		Long: `Run queued batches, simulations and impact runs until stopped. Any number of workers may share a database.
Each flag can be set in the environment: --workers as ENGINE_WORKERS, and so on.`,
		Example: "  engine worker --db postgres://costwright@db/costwright", Args: cobra.NoArgs,
	}
	var f serveFlags
	flags := command.Flags()
	workers := flags.Int("workers", runtime.GOMAXPROCS(0), "how many parts of jobs to work on at a time")
	flags.StringVar(&f.logFormat, "log-format", "text", "text or json")
	flags.TextVar(&f.logLevel, "log-level", slog.LevelInfo, "the least `level` to log: debug, info, warn or error")
	command.RunE = func(command *cobra.Command, _ []string) error {
		if err := readEnvironment(command); err != nil {
			return err
		}
		if f.logFormat != "text" && f.logFormat != "json" {
			return problem.Unknown("log format", f.logFormat, []string{"text", "json"})
		}
		ctx, logger := command.Context(), f.logger(a.stderr)
		s, err := a.serviceWith(ctx, logger)
		if err != nil {
			return err
		}
		logger.Info("starting", "workers", *workers, "database", s.DB().Name(), "version", version.String())
		return jobs.New(s, logger).Work(ctx, *workers)
	}
	return command
}
