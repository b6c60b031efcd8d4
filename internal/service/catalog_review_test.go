package service_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
)

func TestWithReviewOnNothingIsPublishedDirectly(t *testing.T) {
	eachOrg(t, func(t *testing.T, o org) {
		o.set("prices.alum", "1 USD_2020/kg")
		cannot(o, o.SetReview, service.SetReviewRequest{On: true}, problem.Missing, "needs a reason")
		does(o.as("admin"), o.SetReview, service.SetReviewRequest{On: true, Reason: "Policy"})
		const refusal = "review is on"
		cannot(o, o.Set, setting("prices.alum", "2 USD_2020/kg", service.Terms{}), problem.Forbidden, refusal)
		cannot(o, o.Publish, publishing(skidMethod), problem.Forbidden, refusal)
		cannot(o, o.Remove, service.RemoveRequest{Keys: []string{"methods.mixer"}, Reason: "Tidy"}, problem.Forbidden, refusal)
		cannot(o, o.Revert, service.RevertRequest{Revision: "2", Reason: "Undo"}, problem.Forbidden, refusal)
		cannot(o, o.Upgrade, service.UpgradeRequest{}, problem.Forbidden, refusal)
		cannot(o, o.InstallPlugin, service.InstallPluginRequest{Path: "pipeline", Reason: "Add"}, problem.Forbidden, refusal)
		cannot(o, o.DisablePlugin, service.DisablePluginRequest{Name: "pipeline", Reason: "Stop"}, problem.Forbidden, refusal)
		cannot(o, o.ImportIndex, service.ImportIndexRequest{
			Name: "CEPCI", Source: "Magazine", Reason: "Add", File: catalog.File{Data: []byte("year,value\n2024,800\n")},
		}, problem.Forbidden, refusal)

		proposal := o.propose("prices.alum", "2 USD_2020/kg")
		o.holds("prices.alum", "1 USD_2020/kg")
		cannot(o.as("Editor"), o.Approve, service.DecideRequest{Proposal: proposal}, problem.Forbidden, "cannot approve their own")
		does(o.as("approver"), o.Approve, service.DecideRequest{Proposal: proposal, Reason: "Seen the contract"})
		o.holds("prices.alum", "2 USD_2020/kg")
		if last := does(o, o.CatalogLog, service.CatalogLogRequest{}).Revisions[0]; last.Author != "approver" || last.Remark != "Seen the contract" ||
			last.Reason != "New prices.alum (proposal 1, by editor)" {
			t.Errorf("the revision is %+v", last)
		}
		withdrawn := does(o, o.Reject, service.DecideRequest{Proposal: o.propose("prices.alum", "3 USD_2020/kg"), Reason: "My mistake"})
		if withdrawn.Status != service.ProposalRejected || withdrawn.Decision.Reason != "My mistake" {
			t.Errorf("the proposal is %+v", withdrawn)
		}
		cannot(o.as("approver"), o.Approve, service.DecideRequest{Proposal: withdrawn.ID}, problem.Conflict, "proposal 2 was already rejected")
		does(o.as("admin"), o.SetReview, service.SetReviewRequest{Reason: "Trial over"})
		o.set("prices.alum", "4 USD_2020/kg")

		var logged []string
		for _, r := range slices.Backward(does(o, o.ListRecords, service.ListRecordsRequest{}).Records) {
			logged = append(logged, r.Kind+" "+r.Actor)
		}
		if got := strings.Join(logged[2:], ", "); got != "review admin, proposal editor, catalog approver, proposal editor, decision editor, review admin, catalog editor" {
			t.Errorf("the log holds %s", got)
		}
	})
}

func TestAProposalIsTriedAndApprovedOnWhatHasLandedSince(t *testing.T) {
	eachOrg(t, func(t *testing.T, o org) {
		before := o.cost(pumpPlant, service.At{}).Units[0].CapitalCost
		factor, rival, twin := o.propose("bases.standard.TIC", "4"), o.propose("bases.standard.TIC", "6"), o.propose("bases.standard.TIC", "4")
		o.set("bases.standard.location_factor", "1.5")
		tried := o.cost(pumpPlant, service.At{Proposal: factor})
		if tried.Units[0].CapitalCost != 3*before || !slices.ContainsFunc(tried.Warnings, func(w engine.Warning) bool { return w.Code == service.WarnProposal }) {
			t.Errorf("the trial gives %v, with %+v", tried.Units[0].CapitalCost, tried.Warnings)
		}
		if got := o.cost(pumpPlant, service.At{Revision: "1", Proposal: factor}).Units[0].CapitalCost; got != 2*before {
			t.Errorf("on revision 1 it gives %v", got)
		}
		does(o, o.Approve, service.DecideRequest{Proposal: factor})
		o.holds("bases.standard.TIC", "4", "bases.standard.location_factor", "1.5")
		does(o, o.Rerun, tried.ID)

		cannot(o, o.Approve, service.DecideRequest{Proposal: rival}, problem.Conflict, "TIC has changed since revision 1, from 2 to 4; this would make it 6")
		cannot(o, o.Catalog, service.At{Proposal: rival}, problem.Conflict, "TIC has changed")
		if shown := does(o, o.Proposal, service.ProposalRequest{Proposal: rival}); len(shown.Conflicts) != 1 || *shown.Differences[0].Percent != 200 {
			t.Errorf("the rival is %+v", shown)
		}
		if same := does(o, o.Approve, service.DecideRequest{Proposal: twin}); same.Revision != 3 || same.ID == "" {
			t.Errorf("approving what is there already gave %+v", same)
		}
		cannot(o, o.Approve, service.DecideRequest{Proposal: "9"}, problem.NotFound, "no proposal")
		cannot(o, o.Approve, service.DecideRequest{Proposal: tried.ID}, problem.NotFound, "no proposal")
		for status, want := range map[string]int{"": 3, "open": 1, "approved": 2, "rejected": 0} {
			if list := does(o, o.Proposals, service.ProposalsRequest{Status: status}); len(list.Proposals) != want {
				t.Errorf("%q lists %+v", status, list)
			}
		}
	})
}

func TestAProposalIsNumberedAndDecidedOnce(t *testing.T) {
	eachOrg(t, func(t *testing.T, o org) {
		numbers := make([]string, 6)
		errs := raceOrgs(o, len(numbers), func(o org, i int) error {
			made, err := o.Set(o.ctx, setting("prices.alum", "2 USD_2020/kg", service.Terms{Propose: true}))
			if err == nil {
				numbers[i] = made.Proposal
			}
			return err
		})
		if slices.Sort(numbers); strings.Join(numbers, "") != "123456" {
			t.Fatalf("the numbers are %v: %v", numbers, errs)
		}
		errs = raceOrgs(o.as("approver"), 6, func(o org, i int) (err error) {
			if request := (service.DecideRequest{Proposal: "1", Reason: "Decided"}); i%3 == 0 {
				_, err = o.Reject(o.ctx, request)
			} else {
				_, err = o.Approve(o.ctx, request)
			}
			return err
		})
		winner := slices.Index(errs, nil)
		for i, err := range errs {
			if i != winner && !problem.Has(err, problem.Conflict) {
				t.Errorf("attempt %d: %v", i, err)
			}
		}
		status := does(o, o.Proposal, service.ProposalRequest{Proposal: "1"}).Status
		if approved := winner%3 != 0; approved != (status == service.ProposalApproved) || approved != (o.head().Revision == 2) {
			t.Errorf("attempt %d won, and the proposal is %s at %v", winner, status, o.head())
		}
	})
}

func TestAChangeUnderWayIsStoppedByReviewSwitchedOn(t *testing.T) {
	eachOrg(t, func(t *testing.T, o org) {
		switchOn := func() { does(o, o.SetReview, service.SetReviewRequest{On: true, Reason: "Policy"}) }
		if _, err := o.CommitAfter(o.ctx, switchOn, catalog.Entry{Key: "methods.mixer"}); !problem.Has(err, problem.Forbidden) || o.head().Revision != 1 {
			t.Errorf("the catalog is at %v: %v", o.head(), err)
		}
	})
}
