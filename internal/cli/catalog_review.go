package cli

import (
	"context"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
)

func init() { register("catalog", reviewCommand, proposalsCommand, approveCommand, rejectCommand) }

type (
	reviewSwitch interface {
		Review(context.Context, service.ReviewRequest) (*service.Review, error)
		SetReview(context.Context, service.SetReviewRequest) (*service.Review, error)
	}
	proposalReader interface {
		Proposals(context.Context, service.ProposalsRequest) (*service.ProposalList, error)
		Proposal(context.Context, service.ProposalRequest) (*service.Proposal, error)
	}
	decider interface {
		Approve(context.Context, service.DecideRequest) (*service.Published, error)
		Reject(context.Context, service.DecideRequest) (*service.Proposal, error)
	}
)

func onOrOff(on bool) string {
	if on {
		return "on"
	}
	return "off"
}

func reviewCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "review [on|off -m WHY]", Short: "Require a second person's approval for every change, or say whether that is so",
		Long: `With review on, nothing is published directly, and an author cannot approve their own proposal.
This binds the users of a server. It does not bind whoever holds the database's credentials.`,
		Example:   `  engine catalog review on -m "Cost standard, section 4"`,
		ValidArgs: []string{"on", "off"}, Args: cobra.MatchAll(cobra.MaximumNArgs(1), cobra.OnlyValidArgs),
	}
	var request service.SetReviewRequest
	reasonFlag(command, &request.Reason)
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) (err error) {
		var review *service.Review
		if len(args) == 0 {
			review, err = callCatalog(a, command, service.ReviewRequest{}, reviewSwitch.Review)
		} else {
			request.On = args[0] == "on"
			review, err = callCatalog(a, command, request, reviewSwitch.SetReview)
		}
		if err != nil {
			return err
		}
		return a.show(out, review, printed("Review is "+onOrOff(review.On)+".\n"))
	}
	return command
}

func proposalsCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "proposals [PROPOSAL]", Short: "List the proposals, or show what one would change",
		Example: "  engine catalog proposals --status open\n  engine catalog proposals 3", Args: cobra.MaximumNArgs(1),
	}
	var request service.ProposalsRequest
	command.Flags().StringVar(&request.Status, "status", "", "list only those that are open, approved or rejected")
	pagingFlags(command, &request.Paging, "proposals")
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		if len(args) == 1 {
			proposal, err := callCatalog(a, command, service.ProposalRequest{Proposal: args[0]}, proposalReader.Proposal)
			if err != nil {
				return err
			}
			return a.showProposal(out, proposal)
		}
		list, err := callCatalog(a, command, request, proposalReader.Proposals)
		if err != nil {
			return err
		}
		if len(list.Proposals) == 0 {
			return a.show(out, list, printed("There are no such proposals.\n"))
		}
		if list.Next != 0 {
			defer a.say("For older proposals, add --before %d.", list.Next)
		}
		grid := &report.Grid{Align: "rllll"}
		grid.Header("Proposal", "Status", "Made", "By", "Why")
		for _, p := range list.Proposals {
			grid.Row(p.Proposal, p.Status, toTheSecond(p.Time), p.Author, problem.Shorten(p.Reason))
		}
		return a.show(out, list, printed(grid))
	}
	return command
}

func (a *app) showProposal(out *output, p *service.Proposal) error {
	return a.show(out, p, func(w io.Writer) error {
		fmt.Fprintf(w, "Proposal %s on revision %d, %s, by %s (%s, audit record %s)\n",
			p.Proposal, p.Parent, toTheSecond(p.Time), problem.Printable(p.Author), p.Action, p.ID)
		report.Wrap(w, "  Why: ", p.Reason)
		writeDifferences(w, "  ", p.Differences)
		for _, key := range slices.Sorted(maps.Keys(p.Added)) {
			fmt.Fprintf(w, "  The file of %s:\n", key)
			for line := range strings.Lines(p.Added[key]) {
				fmt.Fprintln(w, "    "+problem.Printable(strings.TrimSuffix(line, "\n")))
			}
		}
		for _, conflict := range p.Conflicts {
			report.Wrap(w, "Conflict: ", conflict.Message)
		}
		if p.Decision == nil {
			fmt.Fprintln(w, "It is open.")
			return nil
		}
		fmt.Fprintf(w, "It was %s by %s, %s", p.Status, problem.Printable(p.Decision.Actor), toTheSecond(p.Decision.Time))
		if p.Decision.Revision != 0 {
			fmt.Fprintf(w, ", as revision %d", p.Decision.Revision)
		}
		if fmt.Fprintln(w, "."); p.Decision.Reason != "" {
			report.Wrap(w, "  Why: ", p.Decision.Reason)
		}
		return nil
	})
}

func approveCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "approve PROPOSAL", Short: "Publish a proposal",
		Example: `  engine catalog approve 3 -m "Checked against the contract"`, Args: cobra.ExactArgs(1),
	}
	var request service.DecideRequest
	reasonFlag(command, &request.Reason)
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		request.Proposal = args[0]
		return changeCatalog(a, command, out, request, decider.Approve)
	}
	return command
}

func rejectCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "reject PROPOSAL -m WHY", Short: "Close a proposal without publishing it",
		Example: `  engine catalog reject 3 -m "The quote has expired"`, Args: cobra.ExactArgs(1),
	}
	var request service.DecideRequest
	reasonFlag(command, &request.Reason)
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		request.Proposal = args[0]
		proposal, err := callCatalog(a, command, request, decider.Reject)
		if err != nil {
			return err
		}
		return a.showProposal(out, proposal)
	}
	return command
}
