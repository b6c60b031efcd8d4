package cli

import (
	"cmp"
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
)

func init() { register("", estimateCommand) }

type estimator interface {
	Estimate(context.Context, service.EstimateRequest) (*engine.Result, error)
}

func estimateCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use:   "estimate FILE",
		Short: "Cost an estimate and log the result",
		Long:  "Cost an estimate and log the result. FILE may be - for standard input.",
		Example: `  engine estimate plant.yaml
  engine estimate plant.yaml --revision 3 --format json
  engine estimate plant.yaml -o plant.xlsx
  engine estimate plant.yaml -o basis-of-estimate.html`,
		Args: cobra.ExactArgs(1),
	}
	var at service.At
	atFlags(command, &at)
	out := outputFlags(command, service.RenderFormats()...)
	command.RunE = func(command *cobra.Command, args []string) error {
		if err := cmp.Or(out.checkNotInput(args[0]), a.checkNotTerminal(out)); err != nil {
			return err
		}
		file, err := a.readFile(args[0])
		if err != nil {
			return err
		}
		b, err := backend[estimator](a, command)
		if err != nil {
			return err
		}
		result, err := b.Estimate(command.Context(), service.EstimateRequest{File: file.Name, Data: file.Data, At: at})
		if err != nil {
			return err
		}
		if out.isDocument() {
			err = a.render(command, out, result.ID)
		} else {
			err = a.show(out, result, func(w io.Writer) error { return report.Table(w, result) })
		}
		if err != nil {
			return &service.LoggedError{ID: result.ID, Err: err}
		}
		if out.toFile() || out.isDocument() {
			for _, warning := range result.Warnings {
				if warning.Code != engine.WarnCaveat {
					a.say("Warning: %s", warning.Message)
				}
			}
			a.say("Logged as %s.", result.ID)
		}
		return nil
	}
	return command
}
