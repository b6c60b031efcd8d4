package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
)

func init() { register("catalog", catalogDiffCommand) }

type catalogDiffer interface {
	Diff(context.Context, service.DiffRequest) (*service.CatalogDiff, error)
}

func catalogDiffCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "diff A [B]", Short: "Show what differs between two revisions",
		Long: "Show what differs between two revisions, each a number, a tag or a date. B is the newest unless it is given.",
		Example: `  engine catalog diff 1 4
  engine catalog diff fy2026
  engine catalog diff --proposal 3`, Args: cobra.MaximumNArgs(2),
	}
	var proposal string
	command.Flags().StringVar(&proposal, "proposal", "", "lay this proposal over B; A is then the newest revision unless it is given")
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		if len(args) == 0 && proposal == "" {
			return problem.New(problem.Missing, "there is nothing to compare").WithHint("name a revision, or --proposal")
		}
		var sides [2]service.At
		for i, arg := range args {
			// No tag starts with a digit.
			if sides[i].Revision = arg; strings.IndexAny(arg, "0123456789") == 0 && strings.Contains(arg, "-") {
				sides[i] = service.At{AsOf: arg}
			}
		}
		sides[1].Proposal = proposal
		diff, err := callCatalog(a, command, service.DiffRequest{From: sides[0], To: sides[1]}, catalogDiffer.Diff)
		if err != nil {
			return err
		}
		return a.show(out, diff, func(w io.Writer) error {
			fmt.Fprintf(w, "From revision %d to %s:\n", diff.From, stateName(diff.To, proposal))
			if writeDifferences(w, "  ", diff.Differences); len(diff.Differences) == 0 {
				fmt.Fprintln(w, "  Nothing differs.")
			}
			return nil
		})
	}
	return command
}

func stateName(revision int64, proposal string) string {
	if proposal != "" {
		return fmt.Sprintf("revision %d with proposal %s", revision, problem.Printable(proposal))
	}
	return fmt.Sprintf("revision %d", revision)
}

func writeDifferences(w io.Writer, indent string, differences []catalog.Difference) {
	for _, d := range differences {
		text := d.Old + " → " + d.New
		switch {
		case d.Old == d.New:
			text = d.New
		case d.Old == "":
			text = "added, " + d.New
		case d.New == "":
			text = "removed, was " + d.Old
		}
		var asides []string
		if d.Percent != nil && d.Old != d.New {
			asides = append(asides, signedPercent(*d.Percent))
		}
		if d.Note != "" {
			asides = append(asides, d.Note)
		}
		if len(asides) > 0 {
			text += " (" + strings.Join(asides, "; ") + ")"
		}
		fmt.Fprintln(w, problem.Printable(indent+d.Key+": "+strings.TrimSpace(text)))
		if d.Source != "" && d.Old == d.New && d.OldSource != d.Source {
			report.Wrap(w, indent+"  Source: ", cmp.Or(d.OldSource, "none")+" → "+d.Source)
		} else if d.Source != "" {
			report.Wrap(w, indent+"  Source: ", d.Source)
		}
	}
}

func writeSomeDifferences(w io.Writer, differences []catalog.Difference, most int) {
	writeDifferences(w, "  ", differences[:min(most, len(differences))])
	if len(differences) > most {
		fmt.Fprintf(w, "  … and %d more, which `engine catalog diff` shows\n", len(differences)-most)
	}
}

// signedPercent never rounds a change to nothing.
func signedPercent(percent float64) string {
	text := report.Fixed(percent, 1)
	if math.Abs(percent) < 1 {
		text = report.Significant(percent, 2)
	}
	if percent > 0 {
		text = "+" + text
	}
	return text + " %"
}
