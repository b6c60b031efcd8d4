package cli

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/study"
)

func init() {
	register("", sensitivityCommand, simulateCommand)
	recordViews[audit.KindStudy] = writeLoggedStudy
}

type studier interface {
	Sensitivity(context.Context, service.SensitivityRequest) (*study.Sensitivity, error)
	Simulate(context.Context, service.SimulateRequest) (*study.Simulation, error)
}

// shownEffects is how many bars a tornado has unless more are asked for.
const shownEffects = 20

func sensitivityCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use:   "sensitivity FILE",
		Short: "Rank every input, parameter and price by its effect on a total",
		Example: `  engine sensitivity plant.yaml
  engine sensitivity plant.yaml --figure total_capital_cost --step 20 --only variables,prices`,
		Args: cobra.ExactArgs(1),
	}
	var request service.SensitivityRequest
	atFlags(command, &request.At)
	figureFlag(command, &request.Figure)
	command.Flags().Float64Var(&request.Step, "step", 10, "move each value down and up by this many percent")
	command.Flags().StringSliceVar(&request.Only, "only", nil, "move only these: names, units, or variables, inputs, parameters, prices")
	top := command.Flags().Int("top", shownEffects, "show this many in the table; 0 shows all")
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		b, err := a.beginStudy(command, out, args[0], &request.StudyOf)
		if err != nil {
			return err
		}
		ctx, done := a.withProgress(command.Context(), "Moving values")
		result, err := b.Sensitivity(ctx, request)
		if done(); err != nil {
			return err
		}
		return loggedAs(result.ID, a.show(out, result, func(w io.Writer) error { return result.Write(w, *top) }))
	}
	return command
}

func simulateCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use:   "simulate FILE",
		Short: "Sample the estimate's distributions for P10, P50, P90 and a contingency",
		Example: `  engine simulate plant.yaml --samples 100000 --seed 7
  engine simulate plant.yaml --figure total_capital_cost --confidence 90`,
		Args: cobra.ExactArgs(1),
	}
	var request service.SimulateRequest
	atFlags(command, &request.At)
	figureFlag(command, &request.Figure)
	command.Flags().IntVar(&request.Samples, "samples", 10_000, "how many samples to draw")
	command.Flags().Uint64Var(&request.Seed, "seed", 0, "one seed always gives one result")
	command.Flags().Float64Var(&request.Confidence, "confidence", 80, "the percentile that the contingency covers")
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		b, err := a.beginStudy(command, out, args[0], &request.StudyOf)
		if err != nil {
			return err
		}
		ctx, done := a.withProgress(command.Context(), "Sampling")
		result, err := b.Simulate(ctx, request)
		if done(); err != nil {
			return err
		}
		return loggedAs(result.ID, a.show(out, result, result.Write))
	}
	return command
}

func (a *app) beginStudy(command *cobra.Command, out *output, path string, of *service.StudyOf) (studier, error) {
	// In a request, 0 asks for the default.
	for _, name := range []string{"step", "samples", "confidence"} {
		if flag := command.Flags().Lookup(name); flag != nil && flag.Value.String() == "0" {
			return nil, problem.New(problem.OutOfRange, "--%s cannot be 0", name).WithHint("leave it out for %s", flag.DefValue)
		}
	}
	if err := out.checkNotInput(path); err != nil {
		return nil, err
	}
	file, err := a.readFile(path)
	if err != nil {
		return nil, err
	}
	of.File, of.Data = file.Name, file.Data
	return backend[studier](a, command)
}

func writeLoggedStudy(w io.Writer, record *audit.Record) error {
	body, err := service.DecodeStudy(record)
	switch {
	case err != nil:
		return err
	case body.Sensitivity != nil:
		return body.Sensitivity.Write(w, shownEffects)
	case body.Simulation != nil:
		return body.Simulation.Write(w)
	}
	for _, p := range body.Problems {
		fmt.Fprint(w, p.Render())
	}
	return nil
}

// loggedAs tells the user where to find a result that could not be written.
func loggedAs(id string, err error) error {
	if err == nil {
		return nil
	}
	return &service.LoggedError{ID: id, Err: err}
}
