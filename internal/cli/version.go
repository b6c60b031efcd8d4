package cli

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/version"
	"github.com/costwright/costwright/migrations"
)

func init() { register("", versionCommand) }

func versionCommand(a *app) *cobra.Command {
	command := &cobra.Command{Use: "version", Short: "Show the engine's version", Example: "  engine version", Args: cobra.NoArgs}
	out := outputFlags(command, "table", "json")
	command.RunE = func(*cobra.Command, []string) error {
		about := struct {
			Version      string `json:"version"`
			Go           string `json:"go"`
			Schema       int    `json:"schema"`
			RecordFormat int    `json:"record_format"`
		}{version.String(), runtime.Version(), migrations.Latest(), audit.Format}
		return a.show(out, about, printed(fmt.Sprintf("Costwright %s (%s, database schema %d, record format %d)\n",
			about.Version, about.Go, about.Schema, about.RecordFormat)))
	}
	return command
}
