package cli

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
)

func init() { register("audit", auditListCommand) }

type recordLister interface {
	ListRecords(context.Context, service.ListRecordsRequest) (*audit.Page, error)
}

func auditListCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "list", Short: "List audit records, newest first",
		Long: "List audit records, newest first. A table or JSON holds one page; CSV and JSON Lines hold every match unless --limit is given.",
		Example: `  engine audit list --method zo.nanofiltration --since 2026-01-01
  engine audit list --outcome refused -o refused.csv`,
		Args: cobra.NoArgs,
	}
	var request service.ListRecordsRequest
	filterFlags(command, &request.RecordFilter)
	command.Flags().IntVarP(&request.Limit, "limit", "n", 50, "the most records to list")
	command.Flags().Int64Var(&request.Before, "before", 0, "start below this index, for the next page")
	all := command.Flags().Bool("all", false, "list every match")
	command.MarkFlagsMutuallyExclusive("limit", "all")
	out := outputFlags(command, "table", "json", "csv", "jsonl")
	command.RunE = func(command *cobra.Command, _ []string) error {
		if request.Limit < 1 {
			return problem.New(problem.OutOfRange, "--limit must be at least 1").WithHint("for no limit, use --all")
		}
		stream := map[string]func(io.Writer, *recordPager) error{"csv": recordsAsCSV, "jsonl": recordsAsLines}[out.format()]
		if *all || stream != nil && !command.Flags().Changed("limit") {
			request.Limit = math.MaxInt
		}
		b, err := backend[recordLister](a, command)
		if err != nil {
			return err
		}
		pager := &recordPager{request: request, list: func(r service.ListRecordsRequest) (*audit.Page, error) {
			return b.ListRecords(command.Context(), r)
		}}
		if stream != nil {
			err = a.write(out.path, func(w io.Writer) error { return stream(w, pager) })
		} else {
			err = a.showRecords(out, pager)
		}
		if next := pager.request.Before; err == nil && next != 0 && out.format() != "json" {
			a.say("There are more. Add --before %d for the next page, or use --all.", next)
		}
		return err
	}
	return command
}

// recordPager reads up to its request's Limit of records, and leaves in Before where the rest start, or 0.
type recordPager struct {
	request service.ListRecordsRequest
	list    func(service.ListRecordsRequest) (*audit.Page, error)
}

func (p *recordPager) each(visit func(audit.Summary) error) error {
	const pageSize = 1000
	for wanted := p.request.Limit; wanted > 0; {
		p.request.Limit = min(wanted, pageSize)
		page, err := p.list(p.request)
		if err != nil {
			return err
		}
		for _, record := range page.Records {
			if err := visit(record); err != nil {
				return err
			}
		}
		if wanted, p.request.Before = wanted-len(page.Records), page.Next; page.Next == 0 {
			break
		}
	}
	return nil
}

func (a *app) showRecords(out *output, pager *recordPager) error {
	page := audit.Page{Records: []audit.Summary{}}
	if err := pager.each(func(r audit.Summary) error { page.Records = append(page.Records, r); return nil }); err != nil {
		return err
	}
	page.Next = pager.request.Before
	if len(page.Records) == 0 {
		return a.show(out, page, printed("No audit record matches.\n"))
	}
	g := &report.Grid{Align: "rlllllrll"}
	g.Header("Index", "ID", "Time (UTC)", "Actor", "Kind", "Outcome", "Rev", "Project", "Name or reason")
	for _, r := range page.Records {
		g.Row(strconv.FormatInt(r.Index, 10), r.ID, auditTime(r.Time), clipped(r.Actor, 32), r.Kind, r.Outcome,
			revisionCell(r.Revision), clipped(r.Project, 24), clipped(r.Name, 48))
	}
	return a.show(out, page, printed(g))
}

func revisionCell(revision int64) string {
	if revision == 0 {
		return ""
	}
	return strconv.FormatInt(revision, 10)
}

// clipped keeps one long text from widening a whole table.
func clipped(text string, most int) string {
	if letters := []rune(text); len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return text
}

func recordsAsCSV(w io.Writer, pager *recordPager) error {
	table := csv.NewWriter(w)
	if err := table.Write([]string{"id", "index", "time", "actor", "kind", "outcome", "revision", "name", "project"}); err != nil {
		return err
	}
	err := pager.each(func(r audit.Summary) error {
		return table.Write([]string{
			report.CSVText(r.ID), strconv.FormatInt(r.Index, 10), r.Time.Format(time.RFC3339Nano), report.CSVText(r.Actor),
			report.CSVText(r.Kind), report.CSVText(r.Outcome), revisionCell(r.Revision), report.CSVText(r.Name), report.CSVText(r.Project),
		})
	})
	if err != nil {
		return err
	}
	table.Flush()
	return table.Error()
}

func recordsAsLines(w io.Writer, pager *recordPager) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return pager.each(func(r audit.Summary) error { return encoder.Encode(r) })
}
