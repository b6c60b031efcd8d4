package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
)

func init() { register("", reportCommand) }

type renderer interface {
	Render(context.Context, service.RenderRequest) (*service.Rendered, error)
}

func reportCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use:   "report ID",
		Short: "Write a logged estimate as a workbook, a report or CSV",
		Long: "Write a logged estimate again, from the catalog revision that it was costed against. xlsx is a workbook with live\n" +
			"formulas, html a printable basis of estimate, and csv has a row for each cost line.",
		Example: `  engine report ID -o plant.xlsx
  engine report ID --format csv`,
		Args: cobra.ExactArgs(1),
	}
	out := outputFlags(command, service.RenderFormats()...)
	command.RunE = func(command *cobra.Command, args []string) error { return a.render(command, out, args[0]) }
	return command
}

// isDocument reports whether the format is one that only render writes.
func (o *output) isDocument() bool { return o.format() != "table" && o.format() != "json" }

func (o *output) toFile() bool { return o.path != "" && o.path != "-" }

func (a *app) checkNotTerminal(o *output) error {
	if o.format() == "xlsx" && !o.toFile() && isTerminal(a.stdout) {
		return problem.New(problem.Invalid, "a workbook cannot be shown in a terminal").WithHint("name a file for it: -o estimate.xlsx")
	}
	return nil
}

// render writes a logged estimate in the chosen format.
func (a *app) render(command *cobra.Command, o *output, id string) error {
	if err := a.checkNotTerminal(o); err != nil {
		return err
	}
	b, err := backend[renderer](a, command)
	if err != nil {
		return err
	}
	rendered, err := b.Render(command.Context(), service.RenderRequest{ID: id, Format: o.format()})
	if err != nil {
		return err
	}
	return a.write(o.path, func(w io.Writer) error {
		_, err := w.Write(rendered.Data)
		return err
	})
}
