package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/internal/service"
)

func init() { register("catalog", checkCommand, publishCommand) }

type publisher interface {
	Check(context.Context, service.CheckRequest) (*service.Checked, error)
	Publish(context.Context, service.PublishRequest) (*service.Published, error)
}

func checkCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "check PATH...", Short: "Find the mistakes in catalog files, and run their examples",
		Example: "  engine catalog check cooling_tower.yaml", Args: cobra.MinimumNArgs(1),
	}
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, paths []string) error {
		files, err := a.readFiles(paths)
		if err != nil {
			return err
		}
		b, err := backend[publisher](a, command)
		if err != nil {
			return err
		}
		checked, err := b.Check(command.Context(), service.CheckRequest{Files: files})
		if err != nil {
			return err
		}
		return a.show(out, checked, printed(fmt.Sprintf("No mistakes in %s.\n", someOf(checked.Entries))))
	}
	return command
}

func publishCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "publish PATH... -m WHY", Short: "Check catalog files, and make one revision of them",
		Example: `  engine catalog publish cooling_tower.yaml -m "Add the cooling tower"`, Args: cobra.MinimumNArgs(1),
	}
	var request service.PublishRequest
	reasonFlag(command, &request.Reason)
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, paths []string) (err error) {
		if request.Files, err = a.readFiles(paths); err != nil {
			return err
		}
		b, err := backend[publisher](a, command)
		if err != nil {
			return err
		}
		published, err := b.Publish(command.Context(), request)
		if err != nil {
			return err
		}
		return a.showPublished(out, published)
	}
	return command
}
