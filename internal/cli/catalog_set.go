package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
)

func init() { register("catalog", setCommand, importIndexCommand, removeCommand) }

type (
	valueSetter interface {
		Set(context.Context, service.SetRequest) (*service.Published, error)
	}
	indexImporter interface {
		ImportIndex(context.Context, service.ImportIndexRequest) (*service.Published, error)
	}
	entryRemover interface {
		Remove(context.Context, service.RemoveRequest) (*service.Published, error)
	}
)

func setCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "set KEY VALUE --source TEXT -m WHY", Short: "Change one price, index year or parameter",
		Long: "Change one price, index year or parameter. `engine catalog show ENTRY` lists an entry's keys.\n" +
			"For a negative value, give the flags first and then -- KEY VALUE.",
		Example: `  engine catalog set prices.electricity "0.11 USD_2023/kWh" --source "Utility tariff" -m "New tariff"
  engine catalog set indices.CEPCI.2024 800 --provisional --source "Mean of the months so far" -m "Allow USD_2024"
  engine catalog set methods.pump.high_pressure.unit_cost "2.4 USD_2023/W" --source "Three bids" -m "Our own prices"`,
		Args: cobra.MinimumNArgs(2),
	}
	var request service.SetRequest
	settingFlags(command, &request.Setting)
	changeFlags(command, &request.Reason, &request.Terms)
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error { return a.set(command, out, request, args) }
	return command
}

func settingFlags(command *cobra.Command, setting *catalog.Setting) {
	command.Flags().StringVar(&setting.Source, "source", "", "where the value comes from")
	command.Flags().BoolVar(&setting.Provisional, "provisional", false, "mark an index year as not final, so that results which use it warn")
	command.Flags().Bool("final", false, "mark an index year as final, which is the default")
	command.MarkFlagsMutuallyExclusive("provisional", "final")
}

func (a *app) set(command *cobra.Command, out *output, request service.SetRequest, args []string) error {
	// A number and its unit need no quotes, but two numbers must not be read as one with a thousands separator.
	if len(args) < 2 || len(args) > 3 || len(args) == 3 && strings.IndexAny(args[2], "0123456789") == 0 {
		return problem.New(problem.Invalid, "give one key and one value").WithHint(`put the value in quotes, as in prices.alum "0.8 USD_2023/kg"`)
	}
	request.Key, request.Value = args[0], strings.Join(args[1:], " ")
	return changeCatalog(a, command, out, request, valueSetter.Set)
}

func importIndexCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "import-index NAME TABLE -m WHY", Short: "Add or correct the years of a cost index from CSV or xlsx",
		Long: `Add or correct the years of a cost index, or make a new one, from CSV or xlsx.
The table has the columns year and value, and may have source, and status (final or provisional).`,
		Example: `  engine catalog import-index ENR enr.csv --source "Our ENR subscription" -m "Add the construction index"`,
		Args:    cobra.ExactArgs(2),
	}
	var request service.ImportIndexRequest
	flags := command.Flags()
	flags.StringVar(&request.Source, "source", "", "where the values come from, for rows that do not say")
	flags.StringVar(&request.Column, "column", "", "the heading of the values, if there are several columns")
	flags.StringVar(&request.Sheet, "sheet", "", "the sheet of a workbook")
	flags.StringVar(&request.Decimal, "decimal", "", "the table's decimal mark, point or comma, if its numbers do not show it")
	changeFlags(command, &request.Reason, &request.Terms)
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) (err error) {
		if err := out.checkNotInput(args[1]); err != nil {
			return err
		}
		request.Name = args[0]
		if request.File, err = a.readFile(args[1]); err != nil {
			return err
		}
		return changeCatalog(a, command, out, request, indexImporter.ImportIndex)
	}
	return command
}

func removeCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "remove KEY... -m WHY", Short: "Take entries out of the catalog; earlier revisions keep them",
		Example: `  engine catalog remove methods.acme.cooling_tower -m "The vendor has withdrawn it"`, Args: cobra.MinimumNArgs(1),
	}
	var request service.RemoveRequest
	changeFlags(command, &request.Reason, &request.Terms)
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, keys []string) error {
		request.Keys = keys
		return changeCatalog(a, command, out, request, entryRemover.Remove)
	}
	return command
}
