package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
)

func init() { register("audit", auditReplayCommand) }

type recordReplayer interface {
	Replay(context.Context, service.ReplayRequest) (*service.Replayed, error)
}

func auditReplayCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "replay ID | --all", Short: "Recompute logged results with the revision and methods that they used",
		Long: `Recompute logged results with the revision and methods that they used. What was refused must be refused again.
The exit status is 4 if a record does not match, and 3 if one needs a plugin that cannot be run here.`,
		Example: `  engine audit replay k3v9x2m7q4t8b6nd
  engine audit replay --all --since 2026-01-01`,
		Args: cobra.MaximumNArgs(1),
	}
	var request service.ReplayRequest
	command.Flags().BoolVar(&request.All, "all", false, "replay every record that the filters match")
	filterFlags(command, &request.RecordFilter)
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		if len(args) > 0 {
			request.ID = args[0]
		}
		b, err := backend[recordReplayer](a, command)
		if err != nil {
			return err
		}
		ctx, done := a.withProgress(command.Context(), "Replaying")
		replayed, err := b.Replay(ctx, request)
		if done(); err != nil {
			return err
		}
		if request == (service.ReplayRequest{All: true}) && len(replayed.Groups) == 0 {
			return errEmptyLog
		}
		text := func(w io.Writer) error { return writeReplayed(w, replayed) }
		if !request.All && len(replayed.Groups) == 1 {
			text = printed(fmt.Sprintf("Record %s: %s.\n", request.ID, replayWords(replayed.Groups[0])))
		}
		return cmp.Or(a.show(out, replayed, text), replayed.Err())
	}
	return command
}

// replayWords says how a replay ended.
func replayWords(group service.ReplayGroup) string {
	switch {
	case group.Status == service.ReplayMismatched:
		return "DOES NOT MATCH its replay"
	case group.Status == service.ReplayBlocked:
		return "NOT REPLAYED: it needs a plugin that cannot be run here"
	case group.Status == service.ReplaySkipped:
		return "not replayed: " + group.Reason
	case group.Outcome == audit.Refused:
		return "refused again, as logged"
	}
	return "recomputed, and every figure matches"
}

func writeReplayed(w io.Writer, r *service.Replayed) error {
	if len(r.Groups) == 0 {
		return printed("No audit record matches, so nothing was replayed.\n")(w)
	}
	g := &report.Grid{Align: "llrl"}
	g.Header("Kind", "Outcome", "Records", "Replay")
	for _, group := range r.Groups {
		g.Row(group.Kind, group.Outcome, report.Fixed(float64(group.Records), 0), replayWords(group))
	}
	_, err := fmt.Fprintf(w, "%s\n%d matched, %d did not match, %d not replayed.\n", g, r.Matched, r.Mismatched, r.Blocked+r.Skipped)
	return err
}
