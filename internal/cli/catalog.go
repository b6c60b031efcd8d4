package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
)

func init() {
	register("", group("catalog", "Check, publish and review the cost catalog", `  engine catalog check methods/
  engine catalog publish methods/ -m "Add the 2024 vendor curves"
  engine catalog set bases.standard.wacc "7 %" --source "Treasury memo" -m "This year's rate"
  engine catalog log bases.standard.wacc`))
}

// reasonFlag declares the -m that every change to the catalog needs.
func reasonFlag(command *cobra.Command, reason *string) {
	command.Flags().StringVarP(reason, "message", "m", "", "why, for the catalog's history")
}

// changeFlags declares the flags of a command that changes the catalog.
func changeFlags(command *cobra.Command, reason *string, terms *service.Terms) {
	reasonFlag(command, reason)
	flags := command.Flags()
	flags.Int64Var(&terms.Parent, "parent", 0, "the revision that you worked from; later changes to the same values are conflicts (default: the newest)")
	flags.BoolVar(&terms.Propose, "propose", false, "make a proposal for somebody to approve")
	flags.BoolVar(&terms.DryRun, "dry-run", false, "check the change and show it, and store nothing")
}

// changeCatalog calls an operation that changes the catalog, and shows what it did. T holds the operation.
func changeCatalog[T, Request any](a *app, command *cobra.Command, out *output, request Request,
	operation func(T, context.Context, Request) (*service.Published, error),
) error {
	published, err := callCatalog(a, command, request, operation)
	if err != nil {
		return err
	}
	return a.showPublished(out, published)
}

func callCatalog[T, Request, Response any](a *app, command *cobra.Command, request Request,
	operation func(T, context.Context, Request) (*Response, error),
) (*Response, error) {
	b, err := backend[T](a, command)
	if err != nil {
		return nil, err
	}
	return operation(b, command.Context(), request)
}

func (a *app) showPublished(out *output, published *service.Published) error {
	return a.show(out, published, func(w io.Writer) error { writePublished(w, published); return nil })
}

func writePublished(w io.Writer, published *service.Published) {
	switch changed := someOf(published.Changed); {
	case published.Proposal != "":
		fmt.Fprintf(w, "Made proposal %s on revision %d: %s\n", published.Proposal, published.Revision, cmp.Or(changed, "no entry changes"))
	case changed == "":
		fmt.Fprintf(w, "Nothing changed; the catalog stays at revision %d.\n", published.Revision)
	case published.DryRun:
		fmt.Fprintf(w, "This would change revision %d, and nothing was stored: %s\n", published.Revision, changed)
	default:
		fmt.Fprintf(w, "Published revision %d: %s\n", published.Revision, changed)
	}
	if published.DryRun {
		writeDifferences(w, "  ", published.Differences)
	} else {
		writeSomeDifferences(w, published.Differences, 20)
	}
	for _, c := range published.Conflicts {
		report.Wrap(w, "Conflict: ", fmt.Sprintf("%s stays as you have it, %s. The shipped catalog went from %s to %s.",
			c.Key, cmp.Or(c.Kept, "removed"), cmp.Or(c.Was, "nothing"), cmp.Or(c.Incoming, "nothing")))
	}
	writeNotes(w, published.Notes)
	if published.ID != "" {
		fmt.Fprintf(w, "Audit record %s\n", published.ID)
	}
}

func writeNotes(w io.Writer, notes []string) {
	for _, note := range notes {
		report.Wrap(w, "Note: ", note)
	}
}

// someOf lists keys, or the first few of many.
func someOf(keys []string) string {
	const most = 8
	if len(keys) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(keys[:most-1], ", "), len(keys)-most+1)
	}
	return strings.Join(keys, ", ")
}
