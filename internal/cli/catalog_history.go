package cli

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/store"
)

func init() { register("catalog", catalogLogCommand, revertCommand, upgradeCommand, tagCommand) }

type (
	catalogHistorian interface {
		CatalogLog(context.Context, service.CatalogLogRequest) (*service.CatalogHistory, error)
	}
	reverter interface {
		Revert(context.Context, service.RevertRequest) (*service.Published, error)
	}
	upgrader interface {
		Upgrade(context.Context, service.UpgradeRequest) (*service.Published, error)
	}
	tagger interface {
		Tag(context.Context, service.TagRequest) (*service.Tagged, error)
		Tags(context.Context, service.TagsRequest) (*service.TagList, error)
	}
)

func pagingFlags(command *cobra.Command, paging *service.Paging, what string) {
	command.Flags().IntVarP(&paging.Limit, "limit", "n", 50, "show at most this many "+what+", up to 1,000")
	command.Flags().Int64Var(&paging.Before, "before", 0, "show only "+what+" with a lower number")
}

func catalogLogCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "log [KEY]", Short: "Show who changed the catalog, an entry or one value, when and why",
		Example: "  engine catalog log\n  engine catalog log bases.standard.wacc", Args: cobra.MaximumNArgs(1),
	}
	var request service.CatalogLogRequest
	pagingFlags(command, &request.Paging, "revisions")
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		request.Key = strings.Join(args, "")
		history, err := callCatalog(a, command, request, catalogHistorian.CatalogLog)
		if err != nil {
			return err
		}
		if history.Next != 0 {
			defer a.say("For older revisions, add --before %d.", history.Next)
		}
		return a.show(out, history, func(w io.Writer) error {
			for i, r := range history.Revisions {
				if i > 0 {
					fmt.Fprintln(w)
				}
				fmt.Fprintf(w, "%s (%s, audit record %s)\n", revisionLine(r.Revision, r.Tags), r.Action, r.ID)
				if report.Wrap(w, "  Why: ", r.Reason); r.Remark != "" {
					report.Wrap(w, "  Approved: ", r.Remark)
				}
				writeSomeDifferences(w, r.Differences, 10)
			}
			return nil
		})
	}
	return command
}

func revisionLine(r store.Revision, tags []string) string {
	names := ""
	if len(tags) > 0 {
		names = " [" + strings.Join(tags, ", ") + "]"
	}
	return problem.Printable(fmt.Sprintf("Revision %d%s, %s, by %s", r.Number, names, toTheSecond(r.Time), r.Author))
}

func toTheSecond(moment time.Time) string { return moment.UTC().Format(time.DateTime + " UTC") }

func revertCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "revert {REVISION | --to REVISION} -m WHY", Short: "Undo one revision, or go back to one, in a new revision",
		Example: `  engine catalog revert 7 -m "The quote was in euros"
  engine catalog revert --to fy2026 -m "Back to the approved figures"`, Args: cobra.MaximumNArgs(1),
	}
	var request service.RevertRequest
	command.Flags().StringVar(&request.To, "to", "", "undo everything since this revision or tag")
	changeFlags(command, &request.Reason, &request.Terms)
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		request.Revision = strings.Join(args, "")
		return changeCatalog(a, command, out, request, reverter.Revert)
	}
	return command
}

func upgradeCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "upgrade", Short: "Merge in this release's shipped catalog, and keep your own edits",
		Example: "  engine catalog upgrade --dry-run\n  engine catalog upgrade --propose", Args: cobra.NoArgs,
	}
	var request service.UpgradeRequest
	changeFlags(command, &request.Reason, &request.Terms)
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, _ []string) error {
		return changeCatalog(a, command, out, request, upgrader.Upgrade)
	}
	return command
}

func tagCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "tag [NAME [REVISION]]", Aliases: []string{"tags"}, Short: "Name a revision, or list the names",
		Example: `  engine catalog tag fy2026
  engine catalog tag fy2026 12 --move -m "Include the corrected tariff"`, Args: cobra.MaximumNArgs(2),
	}
	var request service.TagRequest
	command.Flags().BoolVar(&request.Move, "move", false, "let the tag name another revision than it does")
	command.Flags().BoolVar(&request.Delete, "delete", false, "remove the tag")
	reasonFlag(command, &request.Reason)
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		if len(args) == 0 && request == (service.TagRequest{}) {
			return a.listTags(command, out)
		}
		args = append(args, "", "")
		request.Name, request.Revision = args[0], args[1]
		tagged, err := callCatalog(a, command, request, tagger.Tag)
		if err != nil {
			return err
		}
		if request.Delete {
			return a.show(out, tagged, printed(fmt.Sprintf("Deleted the tag %s.\n", tagged.Name)))
		}
		return a.show(out, tagged, printed(fmt.Sprintf("%s names revision %d.\n", tagged.Name, tagged.Revision)))
	}
	return command
}

func (a *app) listTags(command *cobra.Command, out *output) error {
	list, err := callCatalog(a, command, service.TagsRequest{}, tagger.Tags)
	if err != nil {
		return err
	}
	if len(list.Tags) == 0 {
		return a.show(out, list, printed("There are no tags.\n"))
	}
	grid := &report.Grid{Align: "lrll"}
	grid.Header("Tag", "Revision", "Tagged", "By")
	for _, tag := range list.Tags {
		grid.Row(tag.Name, fmt.Sprint(tag.Revision), toTheSecond(tag.Time), tag.Actor)
	}
	return a.show(out, list, printed(grid))
}
