package cli

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
)

func init() {
	register("", group("audit", "Read, replay and verify the log of everything that was costed or changed", `  engine audit list --project "North plant"
  engine audit replay --all
  engine audit verify --checkpoint march.checkpoint`))
}

// errEmptyLog keeps a scheduled check from passing on a mistyped path, which opens a new database.
var errEmptyLog error = problem.New(problem.Unavailable, "the log is empty, so nothing was checked").
	WithHint("make sure that --db names the right database")

// filterFlags lets a command select audit records.
func filterFlags(command *cobra.Command, filter *service.RecordFilter) {
	flags := command.Flags()
	flags.StringVar(&filter.Actor, "actor", "", "only this person's records")
	flags.StringVar(&filter.Project, "project", "", "only this project's")
	flags.StringVar(&filter.Method, "method", "", "only those that used this method")
	flags.StringVar(&filter.Kind, "kind", "", "only this kind: estimate, batch, study, catalog…")
	flags.StringVar(&filter.Outcome, "outcome", "", "only this outcome: ok, refused or failed")
	flags.StringVar(&filter.Revision, "revision", "", "only those that used or made this catalog revision, by number or tag")
	flags.StringVar(&filter.Since, "since", "", "from this date or time on (UTC, unless it has an offset)")
	flags.StringVar(&filter.Until, "until", "", "up to and including this date or time")
}

func auditTime(moment time.Time) string { return moment.UTC().Format(time.DateTime) }

// tally writes a number of things.
func tally(count int64, one, many string) string {
	if count == 1 {
		return "1 " + one
	}
	return fmt.Sprint(report.Fixed(float64(count), 0), " ", many)
}
