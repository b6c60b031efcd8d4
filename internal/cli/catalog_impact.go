package cli

import (
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
)

func init() { register("catalog", impactCommand) }

type impactRunner interface {
	Impact(context.Context, service.ImpactRequest) (*service.Impact, error)
}

func impactCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "impact [PROPOSAL]", Short: "Reprice logged estimates under a proposal or a revision, and alter none",
		Long: `Reprice logged estimates under a proposal or a revision (by default the newest), and list them by size of change.
No estimate is altered, and the run is logged. Batch rows and studies are not repriced.`,
		Example: `  engine catalog impact --proposal 3
  engine catalog impact --revision 12 --against 11 --project Harbour --since 2026-01-01 -o impact.csv`, Args: cobra.MaximumNArgs(1),
	}
	var request service.ImpactRequest
	atFlags(command, &request.At)
	flags := command.Flags()
	flags.StringVar(&request.Against, "against", "", `compare with "logged" figures, or with a revision or tag (default: the revision under a proposal, else logged)`)
	flags.StringVar(&request.Project, "project", "", "only this project's estimates")
	flags.StringVar(&request.Since, "since", "", "only estimates from this date or time on")
	flags.StringVar(&request.Until, "until", "", "only estimates up to this date or time")
	flags.IntVarP(&request.Limit, "limit", "n", 0, "list this many, up to 10,000; all are counted (default: 25 in a table, else 1,000)")
	out := outputFlags(command, "table", "json", "csv")
	command.RunE = func(command *cobra.Command, args []string) error {
		if len(args) == 1 && request.Proposal != "" {
			return problem.New(problem.Invalid, "two proposals are named").WithHint("name one")
		}
		request.Proposal += strings.Join(args, "")
		ctx, done := a.withProgress(command.Context(), "Repricing")
		command.SetContext(ctx)
		impact, err := callCatalog(a, command, request, impactRunner.Impact)
		if done(); err != nil {
			return err
		}
		write := func(w io.Writer) error { writeImpact(w, impact, cmp.Or(request.Limit, 25)); return nil }
		if out.format() == "csv" {
			write = func(w io.Writer) error { return writeImpactCSV(w, impact) }
			defer a.say("%s It lists %d. Audit record %s", impactSummary(impact), len(impact.Changes)+len(impact.Refusals), impact.ID)
		}
		if err := a.show(out, impact, write); err != nil {
			return &service.LoggedError{ID: impact.ID, Err: err}
		}
		return nil
	}
	return command
}

func impactSummary(impact *service.Impact) string {
	count := func(n int64) string { return report.Fixed(float64(n), 0) }
	text := fmt.Sprintf("Estimates: %s. Moved: %s. Unchanged: %s. Would be refused: %s.",
		count(impact.Estimates), count(impact.Moved), count(impact.Unchanged), count(impact.Refused))
	for _, other := range []struct {
		what string
		n    int64
	}{
		{"Refused already", impact.AlreadyRefused}, {"Need a plugin that cannot run here", impact.Blocked},
		{"Trials of proposals, not repriced", impact.Trials}, {"Batches, not repriced", impact.Batches}, {"Studies, not repriced", impact.Studies},
	} {
		if other.n > 0 {
			text += fmt.Sprintf(" %s: %s.", other.what, count(other.n))
		}
	}
	return text
}

func writeImpact(w io.Writer, impact *service.Impact, most int) {
	against := "the logged figures"
	if impact.Against != 0 {
		against = stateName(impact.Against, "")
	}
	fmt.Fprintf(w, "Impact of %s, against %s\n", stateName(impact.Revision, impact.Proposal), against)
	report.Wrap(w, "", impactSummary(impact))
	more := func(shown int, all int64) {
		if int64(shown) < all {
			fmt.Fprintf(w, "… and %s more; --limit shows up to 10,000\n", report.Fixed(float64(all-int64(shown)), 0))
		}
	}
	if changes := impact.Changes[:min(most, len(impact.Changes))]; len(changes) > 0 {
		grid := &report.Grid{Align: "lllrrrl"}
		grid.Header("Estimate", "Name", "Project", "Capital", "Operating", "LCOW", "Largest change")
		for _, row := range changes {
			grid.Row(row.ID, problem.Shorten(row.Name), problem.Shorten(row.Project),
				percentOfTotal(row, "total_capital_cost"), percentOfTotal(row, "total_operating_cost"), percentOfTotal(row, engine.LCOW), largestChange(row))
		}
		fmt.Fprint(w, "\n", grid)
		more(len(changes), impact.Moved)
	}
	if refusals := impact.Refusals[:min(most, len(impact.Refusals))]; len(refusals) > 0 {
		fmt.Fprintln(w, "\nThese could not be costed:")
		for _, row := range refusals {
			report.Wrap(w, "  "+row.ID+"  ", strings.TrimPrefix(row.Name+": "+row.Problems[0].Error(), ": "))
		}
		more(len(refusals), impact.Refused+impact.Blocked)
	}
	fmt.Fprintf(w, "\nAudit record %s\n", impact.ID)
}

func percentOfTotal(row service.Repriced, name string) string {
	if i := slices.IndexFunc(row.Totals, func(t service.RepricedTotal) bool { return t.Name == name }); i >= 0 {
		return signedPercent(row.Totals[i].Percent)
	}
	return ""
}

func largestChange(row service.Repriced) string {
	t := slices.MaxFunc(row.Totals, func(a, b service.RepricedTotal) int { return cmp.Compare(math.Abs(a.Percent), math.Abs(b.Percent)) })
	return fmt.Sprintf("%s %s → %s %s", t.Name, report.Number(t.Before), report.Number(t.After), t.Unit)
}

// writeImpactCSV gives a row to each total of a moved estimate, and one to each estimate that could not be costed.
func writeImpactCSV(w io.Writer, impact *service.Impact) error {
	rows := [][]string{{"id", "time", "name", "project", "revision", "total", "unit", "logged", "before", "after", "percent", "problem"}}
	for _, row := range slices.Concat(impact.Changes, impact.Refusals) {
		lead := []string{row.ID, row.Time.Format(time.RFC3339), report.CSVText(row.Name), report.CSVText(row.Project), fmt.Sprint(row.Revision)}
		for _, t := range row.Totals {
			rows = append(rows, slices.Concat(lead, []string{
				report.CSVText(t.Name), report.CSVText(t.Unit),
				report.CSVNumber(t.Logged), report.CSVNumber(t.Before), report.CSVNumber(t.After), report.CSVNumber(t.Percent), "",
			}))
		}
		if len(row.Problems) > 0 {
			rows = append(rows, slices.Concat(lead, make([]string, 6), []string{report.CSVText(row.Problems[0].Error())}))
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}
