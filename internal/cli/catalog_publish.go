package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/internal/service"
)

func init() { register("catalog", checkCommand, publishCommand, proposeCommand) }

type publisher interface {
	Check(context.Context, service.CheckRequest) (*service.Checked, error)
	Publish(context.Context, service.PublishRequest) (*service.Published, error)
}

const pruneUsage = "take the files for the whole catalog, so that every entry they lack is removed"

func checkCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "check PATH...", Short: "Find the mistakes in catalog files, and run their examples",
		Example: "  engine catalog check cooling_tower.yaml", Args: cobra.MinimumNArgs(1),
	}
	var request service.CheckRequest
	command.Flags().BoolVar(&request.Prune, "prune", false, pruneUsage)
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, paths []string) (err error) {
		if request.Files, err = a.readFiles(paths); err != nil {
			return err
		}
		checked, err := callCatalog(a, command, request, publisher.Check)
		if err != nil {
			return err
		}
		return a.show(out, checked, func(w io.Writer) error {
			fmt.Fprintf(w, "No mistakes in %s.\n", cmp.Or(someOf(checked.Entries), "the files, which hold no entry"))
			writeNotes(w, checked.Notes)
			return nil
		})
	}
	return command
}

func publishCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "publish PATH... -m WHY", Short: "Check catalog files, and make one revision of them",
		Example: `  engine catalog publish cooling_tower.yaml -m "Add the cooling tower"
  engine catalog publish catalog/ --prune --parent 12 -m "Match the repository"`, Args: cobra.MinimumNArgs(1),
	}
	var request service.PublishRequest
	changeFlags(command, &request.Reason, &request.Terms)
	command.Flags().BoolVar(&request.Prune, "prune", false, pruneUsage)
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, paths []string) error { return a.publish(command, out, request, paths) }
	return command
}

func (a *app) publish(command *cobra.Command, out *output, request service.PublishRequest, paths []string) (err error) {
	if err := out.checkNotInput(paths...); err != nil {
		return err
	}
	if request.Files, err = a.readFiles(paths); err != nil {
		return err
	}
	return changeCatalog(a, command, out, request, publisher.Publish)
}

func proposeCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "propose {PATH... | KEY VALUE --source TEXT} -m WHY", Short: "Check a change, and hold it for somebody to approve",
		Long: `Check catalog files or one new value, and hold the change for somebody to approve.
Any other command that changes the catalog makes a proposal if it is given --propose.`,
		Example: `  engine catalog propose cooling_tower.yaml -m "Add the cooling tower"
  engine catalog propose prices.alum "0.8 USD_2023/kg" --source "Supply contract" -m "New contract"`, Args: cobra.MinimumNArgs(1),
	}
	var request service.PublishRequest
	var setting catalog.Setting
	changeFlags(command, &request.Reason, &request.Terms)
	cobra.CheckErr(command.Flags().MarkHidden("propose"))
	command.Flags().BoolVar(&request.Prune, "prune", false, pruneUsage)
	settingFlags(command, &setting)
	command.MarkFlagsMutuallyExclusive("prune", "source")
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		if request.Propose = true; !command.Flags().Changed("source") && !setting.Provisional {
			return a.publish(command, out, request, args)
		}
		return a.set(command, out, service.SetRequest{Setting: setting, Reason: request.Reason, Terms: request.Terms}, args)
	}
	return command
}
