package cli

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
)

func init() {
	register("", group("plugin", "Install, list and disable the programs that add costing methods", `  engine plugin install ./pipeline -m "Add the pipeline model"
  engine plugin list`))
	register("plugin", installPluginCommand, listPluginsCommand, disablePluginCommand)
}

func installPluginCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "install PATH -m WHY", Short: "Install or upgrade a plugin, and publish its methods",
		Long: `Copy a program into the plugin folder, start it, run its methods' examples and publish them.
The program runs with your rights, so install only one that you trust. An upgrade keeps your changes to its methods.
This works on the database itself, never through a server.`,
		Example: `  engine plugin install ./pipeline -m "Add the pipeline model"`, Args: cobra.ExactArgs(1),
	}
	var request service.InstallPluginRequest
	changeFlags(command, &request.Reason, &request.Terms)
	command.Flags().BoolVar(&request.Replace, "replace", false, "take the plugin's methods as they are, in place of what the catalog has under their names")
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		request.Path = args[0]
		if err := out.checkNotInput(request.Path); err != nil {
			return err
		}
		s, err := a.service(command.Context())
		if err != nil {
			return err
		}
		installed, err := s.InstallPlugin(command.Context(), request)
		if err != nil {
			return err
		}
		if out.format() == "json" {
			return a.show(out, installed, nil)
		}
		plugin := installed.Plugin
		a.say("Plugin %s, SHA-256 %s", strings.TrimSpace(plugin.Name+" "+plugin.Version), plugin.SHA256)
		a.say("Methods: %s. Worked examples that hold: %d.", someOf(plugin.Methods), installed.Examples)
		return a.showPublished(out, installed.Published)
	}
	return command
}

type pluginLister interface {
	Plugins(context.Context, service.PluginsRequest) (*service.PluginList, error)
}

func listPluginsCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "list", Short: "List the plugins, and see that each one starts and answers",
		Long:    "List the plugins, and see that each one starts and answers. The exit status is 3 if one that is not disabled does not.",
		Example: "  engine plugin list\n  engine plugin list --revision 3 --format json", Args: cobra.NoArgs,
	}
	var request service.PluginsRequest
	atFlags(command, &request.At)
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, _ []string) error {
		b, err := backend[pluginLister](a, command)
		if err != nil {
			return err
		}
		list, err := b.Plugins(command.Context(), request)
		if err != nil {
			return err
		}
		if err := a.show(out, list, pluginTable(list)); err != nil {
			return err
		}
		var problems problem.List
		for _, plugin := range list.Plugins {
			problems = append(problems, plugin.Problems...)
		}
		return problems.Err()
	}
	return command
}

func pluginTable(list *service.PluginList) func(io.Writer) error {
	if len(list.Plugins) == 0 {
		return printed(fmt.Sprintf("Revision %d has no plugins. `engine plugin install PATH -m WHY` adds one.\n", list.Revision))
	}
	grid := &report.Grid{Align: "lllll"}
	grid.Header("Plugin", "Version", "SHA-256", "State", "Methods")
	for _, plugin := range list.Plugins {
		grid.Row(plugin.Name, plugin.Version, fmt.Sprintf("%.12s", plugin.SHA256), plugin.State, someOf(plugin.Methods))
	}
	return printed(grid)
}

type pluginDisabler interface {
	DisablePlugin(context.Context, service.DisablePluginRequest) (*service.Published, error)
}

func disablePluginCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "disable NAME -m WHY", Short: "Make a revision in which a plugin's methods are refused",
		Long: `Make a revision in which a plugin's methods are refused. Its binary stays, so logged estimates still replay.
Install it again to enable it.`,
		Example: `  engine plugin disable pipeline -m "Its friction model is under review"`, Args: cobra.ExactArgs(1),
	}
	var request service.DisablePluginRequest
	changeFlags(command, &request.Reason, &request.Terms)
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		request.Name = args[0]
		b, err := backend[pluginDisabler](a, command)
		if err != nil {
			return err
		}
		published, err := b.DisablePlugin(command.Context(), request)
		if err != nil {
			return err
		}
		return a.showPublished(out, published)
	}
	return command
}
