package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
)

func init() { register("audit", auditShowCommand) }

type recordShower interface {
	ShowRecord(context.Context, service.RecordRequest) (*service.ShownRecord, error)
}

// recordViews lay out the bodies of some kinds of record. Any other is shown as YAML.
var recordViews = map[string]func(io.Writer, *audit.Record) error{}

func auditShowCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "show ID", Short: "Show an audit record: who asked what, and the result or the refusal",
		Long: "Show an audit record of any kind. ID:ROW shows one row of a batch.\n" +
			"--format json gives the record as it is stored; csv, xlsx and html give an estimate's report.",
		Example: `  engine audit show k3v9x2m7q4t8b6nd
  engine audit show k3v9x2m7q4t8b6nd --format json`,
		Args: cobra.ExactArgs(1),
	}
	out := outputFlags(command, service.RenderFormats()...)
	command.RunE = func(command *cobra.Command, args []string) error {
		if out.isDocument() {
			return a.render(command, out, args[0])
		}
		b, err := backend[recordShower](a, command)
		if err != nil {
			return err
		}
		shown, err := b.ShowRecord(command.Context(), service.RecordRequest{ID: args[0]})
		if err != nil {
			return err
		}
		return a.show(out, shown, func(w io.Writer) error { return writeRecord(w, shown) })
	}
	return command
}

func writeRecord(w io.Writer, shown *service.ShownRecord) error {
	fmt.Fprint(w, recordFacts(&shown.Record))
	estimate, err := shown.Estimate()
	switch {
	case err != nil:
		return err
	case estimate != nil:
		return writeLoggedEstimate(w, estimate)
	case recordViews[shown.Kind] != nil:
		fmt.Fprintln(w)
		return recordViews[shown.Kind](w, &shown.Record)
	}
	const mostLines = 200
	lines := yamlLines(shown.Body)
	if len(lines) > mostLines {
		lines = append(lines[:mostLines], fmt.Sprintf("… and %d more lines; --format json gives them all", len(lines)-mostLines))
	}
	writeSection(w, "Content", lines)
	return nil
}

// recordFacts lays out what every record states.
func recordFacts(r *audit.Record) *report.Grid {
	g := &report.Grid{Align: "ll"}
	g.Row("Record", fmt.Sprintf("%s · index %d · %s · %s", r.ID, r.Index, r.Kind, r.Outcome))
	g.Row("Logged", fmt.Sprintf("%s UTC by %s, with engine %s", auditTime(r.Time), problem.Shorten(r.Actor), r.Engine))
	if r.Catalog.Revision != 0 {
		g.Row("Catalog", fmt.Sprintf("revision %d, digest %s", r.Catalog.Revision, r.Catalog.Digest))
	}
	if r.Project != "" {
		g.Row("Project", problem.Shorten(r.Project))
	}
	if r.Name != "" {
		g.Row("Subject", problem.Shorten(r.Name))
	}
	return g
}

func writeLoggedEstimate(w io.Writer, body *service.EstimateBody) error {
	request := body.Request
	if estimate := request.Estimate; estimate != nil {
		var basis bytes.Buffer
		paragraphs := func(lead string, texts ...string) {
			for _, text := range texts {
				if text != "" && text != "0" {
					report.Wrap(&basis, fmt.Sprintf("  %-12s", lead), text)
				}
			}
		}
		paragraphs("Purpose", estimate.Purpose)
		paragraphs("AACE class", strconv.Itoa(estimate.AACEClass))
		paragraphs("Assumes", estimate.Assumptions...)
		paragraphs("Excludes", estimate.Exclusions...)
		if basis.Len() > 0 {
			fmt.Fprintf(w, "\nBasis of estimate\n%s", &basis)
		}
	}
	if err := writeRequest(w, request); err != nil {
		return err
	}
	if body.Result != nil {
		fmt.Fprintln(w)
		return report.Table(w, body.Result)
	}
	var lines []string
	for _, p := range body.Problems {
		lines = append(lines, strings.Split(strings.TrimRight(p.Render(), "\n"), "\n")...)
	}
	writeSection(w, "Problems", lines)
	return nil
}

func writeRequest(w io.Writer, request service.LoggedRequest) error {
	var lines []string
	for _, fact := range [][2]string{
		{"file", request.File}, {"SHA-256", request.SHA256},
		{"--revision", request.Revision}, {"--as-of", request.AsOf}, {"--proposal", request.Proposal},
	} {
		if fact[1] != "" {
			lines = append(lines, "# "+fact[0]+" "+fact[1])
		}
	}
	if request.Estimate == nil {
		writeSection(w, "Request, which could not be read", append(lines, strings.Split(strings.TrimRight(request.Text, "\r\n"), "\n")...))
		return nil
	}
	estimate := *request.Estimate
	estimate.Purpose, estimate.AACEClass, estimate.Assumptions, estimate.Exclusions = "", 0, nil, nil // shown above
	encoded, err := json.Marshal(estimate)
	writeSection(w, "Request", append(lines, yamlLines(encoded)...))
	return err
}

// yamlLines lays JSON out as YAML, or leaves it as it is if it is too large for that.
func yamlLines(encoded []byte) []string {
	if root, err := document.ParseStored(encoded); err == nil {
		if text, err := root.YAML(); err == nil {
			encoded = text
		}
	}
	return strings.Split(strings.TrimSpace(string(encoded)), "\n")
}

// writeSection indents users' text, so that none of it can pass for a line of the report.
func writeSection(w io.Writer, title string, lines []string) {
	fmt.Fprintf(w, "\n%s\n", title)
	for _, line := range lines {
		fmt.Fprintln(w, strings.TrimRight("  "+problem.Printable(line), " "))
	}
}
