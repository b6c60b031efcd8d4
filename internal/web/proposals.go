package web

import (
	"strconv"
	"strings"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
)

type proposalsPage struct {
	Faults    faults
	Tabs      []tab
	Proposals []service.Proposal
	Older     string
	Review    bool
	Reason    field
}

func (v *visit) proposalsPage() error { return v.showProposals(nil) }

func (v *visit) showProposals(fault error) error {
	status := v.value("status")
	list, err := v.Service.Proposals(v.ctx, service.ProposalsRequest{Status: status, Paging: service.Paging{Before: v.before()}})
	if err != nil {
		return err
	}
	review, err := v.Service.Review(v.ctx, service.ReviewRequest{})
	if err != nil {
		return err
	}
	page := proposalsPage{Faults: v.faults(fault), Proposals: list.Proposals, Older: v.older(list.Next), Review: review.On}
	page.Reason = v.field(page.Faults, field{Name: "reason", Label: "Reason", Required: true})
	for _, o := range []option{{"", "All"}, {service.ProposalOpen, "Open"}, {service.ProposalApproved, "Approved"}, {service.ProposalRejected, "Rejected"}} {
		page.Tabs = append(page.Tabs, tab{Label: o.Label, Path: link("/proposals", "status", o.Value), Current: o.Value == status})
	}
	return v.render(statusOf(fault), "proposals", page)
}

func (v *visit) switchReview() error {
	if _, err := v.Service.SetReview(v.ctx, service.SetReviewRequest{On: v.value("review") == "on", Reason: v.value("reason")}); err != nil {
		return v.showProposals(err)
	}
	v.redirect("/proposals")
	return nil
}

type proposalPage struct {
	*service.Proposal
	Faults, Conflicts faults
	// Own is true for its author, who may not approve it while Review is on.
	Own, Review bool
	Remark      field
	// Files are the first of the changed entries, whole, since a new one has only its title among the differences.
	Files []*service.CatalogView
	// Impact is the latest run, if there is one.
	Impact *impactView
}

func (v *visit) proposal() (*service.Proposal, error) {
	return v.Service.Proposal(v.ctx, service.ProposalRequest{Proposal: v.id()})
}

func (v *visit) proposalPage() error { return v.showProposal(nil) }

func (v *visit) showProposal(fault error) error {
	proposal, err := v.proposal()
	if err != nil {
		return err
	}
	view, err := v.Service.ShowCatalog(v.ctx, service.ShowCatalogRequest{})
	if err != nil {
		return err
	}
	page := proposalPage{Proposal: proposal, Faults: v.faults(fault), Conflicts: faultsOf(proposal.Conflicts.Err()), Own: v.is(proposal.Author), Review: view.Review}
	page.Remark = v.field(page.Faults, field{Name: "remark", Label: "Remark", Lines: 2, Hint: "Needed to reject or withdraw it. The log keeps this."})
	if page.Files, err = v.proposedFiles(proposal); err != nil {
		return err
	}
	if page.Impact, err = v.latestImpact(proposal.Proposal); err != nil {
		return err
	}
	if page.Impact != nil {
		page.Impact.Stale = proposal.Status == service.ProposalOpen && page.Impact.Revision != view.Revision.Number
	}
	return v.render(statusOf(fault), "proposal", page)
}

func (v *visit) proposedFiles(proposal *service.Proposal) (files []*service.CatalogView, err error) {
	const most = 50
	at := service.At{Revision: strconv.FormatInt(proposal.Parent, 10), Proposal: proposal.Proposal}
	for _, key := range proposal.Changed[:min(len(proposal.Changed), most)] {
		// An entry that is removed has no file.
		if view, err := v.Service.ShowCatalog(v.ctx, service.ShowCatalogRequest{Key: key, At: at}); err == nil {
			files = append(files, view)
		} else if !problem.IsRefusal(err) {
			return nil, err
		}
	}
	return files, nil
}

// is reports whether a name in the log is that of the person who is signed in.
func (v *visit) is(actor string) bool {
	return strings.EqualFold(strings.TrimSpace(actor), v.session.Name)
}

func (v *visit) approve() error {
	_, err := v.Service.Approve(v.ctx, service.DecideRequest{Proposal: v.id(), Reason: v.value("remark")})
	return v.backToProposal(err)
}

func (v *visit) reject() error {
	if v.value("remark") == "" {
		return v.showProposal(problem.New(problem.Missing, "say why it should not go ahead").In("", "remark"))
	}
	_, err := v.Service.Reject(v.ctx, service.DecideRequest{Proposal: v.id(), Reason: v.value("remark")})
	return v.backToProposal(err)
}

func (v *visit) withdraw() error {
	proposal, err := v.proposal()
	if err != nil {
		return err
	}
	if !v.is(proposal.Author) {
		return problem.New(problem.Forbidden, "only its author can withdraw a proposal").WithHint("an approver can reject it")
	}
	return v.reject()
}

func (v *visit) backToProposal(fault error) error {
	if fault != nil {
		return v.showProposal(fault)
	}
	v.redirect("/proposals/" + v.id())
	return nil
}
