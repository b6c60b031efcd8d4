package cli

import (
	"context"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
)

func init() { register("catalog", catalogShowCommand) }

type catalogViewer interface {
	ShowCatalog(context.Context, service.ShowCatalogRequest) (*service.CatalogView, error)
}

func catalogShowCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "show [KEY]", Short: "Show the catalog, a kind of entry, an entry or one value",
		Example: `  engine catalog show prices
  engine catalog show bases.standard.wacc --revision fy2026
  engine catalog show methods.pump -o pump.yaml`, Args: cobra.MaximumNArgs(1),
	}
	var request service.ShowCatalogRequest
	atFlags(command, &request.At)
	out := outputFlags(command, "table", "json", "yaml")
	command.RunE = func(command *cobra.Command, args []string) error {
		request.Key = strings.Join(args, "")
		view, err := callCatalog(a, command, request, catalogViewer.ShowCatalog)
		switch {
		case err != nil:
			return err
		case out.format() != "yaml":
			return a.show(out, view, func(w io.Writer) error { writeCatalogView(w, view); return nil })
		case view.File == "":
			return problem.New(problem.Invalid, "only an entry, such as bases.standard, has a file").WithHint("`engine catalog export DIR` writes them all")
		}
		return a.write(out.path, printed(view.File))
	}
	return command
}

func writeCatalogView(w io.Writer, view *service.CatalogView) {
	if view.Key == "" {
		writeCatalogSummary(w, view)
		return
	}
	fmt.Fprintf(w, "%s in %s\n\n", problem.Printable(view.Key), stateName(view.Revision.Number, view.Proposal))
	switch {
	case len(view.Values) > 0:
		writeCatalogValues(w, view.Values)
	case view.File != "":
		fmt.Fprintln(w, "It states no values; --format yaml shows its file.")
	case len(view.Entries) == 0:
		fmt.Fprintln(w, "There are none.")
	default:
		fmt.Fprintln(w, strings.Join(view.Entries, "\n"))
	}
	if view.SetBy != nil {
		fmt.Fprintf(w, "\nLast changed: %s\n", revisionLine(*view.SetBy, nil))
		report.Wrap(w, "Why: ", view.SetBy.Reason)
	}
}

func writeCatalogSummary(w io.Writer, view *service.CatalogView) {
	fmt.Fprintln(w, revisionLine(view.Revision, view.Tags))
	report.Wrap(w, "Why: ", view.Revision.Reason)
	fmt.Fprintf(w, "Digest %s\nReview is %s.\n", view.Revision.Digest, onOrOff(view.Review))
	if view.Proposal != "" {
		fmt.Fprintf(w, "Proposal %s is laid over it.\n", view.Proposal)
	}
	names := map[string][]string{}
	for _, key := range view.Entries {
		kind, name := catalog.SplitKey(key)
		names[kind] = append(names[kind], name)
	}
	grid := &report.Grid{Align: "lrl"}
	for _, kind := range slices.Sorted(maps.Keys(names)) {
		const most = 4
		listed := strings.Join(names[kind][:min(most, len(names[kind]))], ", ")
		if len(names[kind]) > most {
			listed += ", …"
		}
		grid.Row(kind, fmt.Sprint(len(names[kind])), listed)
	}
	fmt.Fprint(w, "\n", grid)
}

// writeCatalogValues lists the sources once, beneath, since they are long and repeat.
func writeCatalogValues(w io.Writer, values []catalog.Value) {
	var sources []string
	grid := &report.Grid{Align: "llrl"}
	grid.Header("Key", "Value", "Source", "")
	for _, value := range values {
		if !slices.Contains(sources, value.Source) {
			sources = append(sources, value.Source)
		}
		remark := ""
		if value.Provisional {
			remark = "provisional"
		} else if value.StatedAt != value.Key {
			remark = "from " + value.StatedAt
		}
		grid.Row(value.Key, value.Value, fmt.Sprintf("[%d]", slices.Index(sources, value.Source)+1), remark)
	}
	fmt.Fprintln(w, grid)
	for i, source := range sources {
		report.Wrap(w, fmt.Sprintf("[%d] ", i+1), source)
	}
}
