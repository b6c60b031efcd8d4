package cli

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/starter"
)

func init() { register("", newCommand) }

type estimateStarter interface {
	NewEstimate(context.Context, service.NewEstimateRequest) (*starter.File, error)
}

func newCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use:   "new [METHOD[:VARIANT]…]",
		Short: "Write an estimate to start from",
		Long: `Write an estimate that runs as it stands, with a unit for each method and inputs from its worked examples.
With no method it writes a whole example plant. As csv or xlsx it is an equipment list. It never overwrites a file.`,
		Example: `  engine new -o plant.yaml
  engine new zo.nanofiltration heater_chiller:chiller -o plant.xlsx
  engine new --example zld`,
	}
	var request service.NewEstimateRequest
	atFlags(command, &request.At)
	command.Flags().StringVar(&request.Example, "example", "", "the whole plant to write: "+strings.Join(starter.Examples(), ", "))
	out := outputFlags(command, starter.Formats()...)
	command.RunE = func(command *cobra.Command, args []string) error {
		if err := a.checkNotTerminal(out); err != nil {
			return err
		}
		b, err := backend[estimateStarter](a, command)
		if err != nil {
			return err
		}
		request.Methods, request.Format = args, out.format()
		file, err := b.NewEstimate(command.Context(), request)
		if err != nil {
			return err
		}
		if !out.toFile() {
			_, err = a.stdout.Write(file.Data)
		} else if err = createFile(out.path, file.Data); err == nil {
			a.say("Wrote %s. Cost it with `engine estimate %[1]s`.", out.path)
		}
		if err != nil {
			return err
		}
		for _, note := range file.Notes {
			a.say("%s", note)
		}
		return nil
	}
	return command
}

// createFile writes a file that must be new.
func createFile(path string, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return problem.New(problem.Conflict, "%s already exists", path).WithHint("choose another name, or remove it first")
	}
	if err != nil {
		return fileProblem("write", path, err)
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Close()); err != nil {
		os.Remove(path)
		return problem.New(problem.Unavailable, "cannot write %s: %v", path, err)
	}
	return nil
}
