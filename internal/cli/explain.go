package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/internal/compare"
	"github.com/costwright/costwright/internal/explain"
	"github.com/costwright/costwright/internal/service"
)

func init() { register("", explainCommand, compareCommand) }

type explainer interface {
	Explain(context.Context, service.ExplainRequest) (*explain.Explanation, error)
	Compare(context.Context, service.CompareRequest) (*compare.Comparison, error)
}

func explainCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use:   "explain ID [FIGURE]",
		Short: "Follow a logged figure down to its formulas, inputs and sources",
		Long: `Follow a logged figure down to its formulas, inputs and sources.
FIGURE is a total, a unit, or any name in the tree. The default is LCOW, or else the annualized cost.`,
		Example: `  engine explain ID --depth 2
  engine explain ID compressor.capital_cost`,
		Args: cobra.RangeArgs(1, 2),
	}
	var request service.ExplainRequest
	command.Flags().IntVar(&request.Depth, "depth", 0, "open this many levels (default: all)")
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		if request.ID = args[0]; len(args) > 1 {
			request.Figure = args[1]
		}
		b, err := backend[explainer](a, command)
		if err != nil {
			return err
		}
		explanation, err := b.Explain(command.Context(), request)
		if err != nil {
			return err
		}
		return a.show(out, explanation, explanation.Write)
	}
	return command
}

func compareCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use:     "compare ID ID",
		Short:   "Say why a total differs between two logged estimates",
		Example: "  engine compare OLD_ID NEW_ID --figure total_capital_cost",
		Args:    cobra.ExactArgs(2),
	}
	var request service.CompareRequest
	figureFlag(command, &request.Figure)
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		request.A, request.B = args[0], args[1]
		b, err := backend[explainer](a, command)
		if err != nil {
			return err
		}
		comparison, err := b.Compare(command.Context(), request)
		if err != nil {
			return err
		}
		return a.show(out, comparison, comparison.Write)
	}
	return command
}

func figureFlag(command *cobra.Command, figure *string) {
	command.Flags().StringVar(figure, "figure", "", "the total to look at (default: LCOW, or else total_annualized_cost)")
}
