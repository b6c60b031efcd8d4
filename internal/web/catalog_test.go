package web

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/service"
)

func (s *site) revision() int64 { return must(s.Service.Catalog(s.ctx, service.At{})).Revision.Number }

func (u *user) checkPumpCost(value string) *page {
	u.t.Helper()
	return u.open("/methods/pump").click("1.908 USD_2018/W").fill("value", value, "source", "Three bids", "reason", "Dearer pumps").press("Check the change")
}

func TestOnlyAChangeThatWasShownIsPublished(t *testing.T) {
	s := newSite(t)
	u := s.as(access.Editor)
	enginetest.Contains(t, u.checkPumpCost("2 USD_2018/kg").has(refused).noteOn("value"), "does not measure the same thing")
	checked := u.checkPumpCost("3.816 USD_2018/W").has(ok, "The check passed", "+100.0 %")
	checked = checked.fill("value", "2.862 USD_2018/W").press("Publish it now").has(ok, "The check passed", "+50.0 %")
	enginetest.Contains(t, checked.fill("reason", " ").press("Publish it now").has(refused).noteOn("reason"), "say why")
	if s.revision() != 1 {
		t.Fatal("something was published before it was confirmed")
	}
	published := checked.fill("reason", "Dearer pumps").press("Publish it now").has(ok, "Revision 2", "Dearer pumps", "editor@example.com")
	u.open("/estimates/"+s.estimate(onePump)).has(ok, "572,400")
	u.open("/methods/pump").click("2.862 USD_2018/W").has(ok, "Revision 2", "Three bids", "Revision 1", "1.908 USD_2018/W")

	published.fill("reason", "A slip").press("Check the change").press("Publish it now").has(ok, "Revision 3")
	u.open("/estimates/"+s.estimate(onePump)).has(ok, "381,600")
}

func TestAnEditDoesNotUndoAnotherUnseen(t *testing.T) {
	s := newSite(t)
	first, second := s.as(access.Editor).checkPumpCost("2 USD_2018/W"), s.as(access.Approver).checkPumpCost("3 USD_2018/W")
	first.press("Publish it now").has(ok)
	second.press("Publish it now").has(http.StatusConflict, "has changed since revision 1", "2 USD_2018/W").
		press("Check the change").has(ok, "+50.0 %").press("Publish it now").has(ok, "Revision 3")
}

func TestEditAFormulaAndAddToTheCatalog(t *testing.T) {
	s := newSite(t)
	u := s.as(access.Editor)
	added := u.open("/methods").click("Add a method").fill("reason", "Our tower").press("Check the change").press("Publish it now")
	added.has(ok, "methods.acme.cooling_tower")
	editor := u.open("/methods/acme.cooling_tower").click("Edit the formulas")
	edit := func(p *page, old, now string) *page {
		return p.fill("text", strings.Replace(valueOf(p.control("text")), old, now, 1), "reason", "A margin").press("Check the change")
	}
	wrong := edit(editor, "base_cost * (", "base_flow + base_cost * (").has(refused, "Line 12")
	edit(wrong, "base_flow + base_cost", "1.1 * base_cost").has(ok, "direct_capital_cost").press("Publish it now").has(ok, "Revision 3")
	u.open("/methods/acme.cooling_tower").has(ok, "1.1 * base_cost")

	u.open("/catalog/indices").click("CEPCI").click("Add a year").fill("key", "indices.CEPCI.2040", "value", "900", "source", "Forecast", "provisional", "yes", "reason", "Plans").
		press("Check the change").press("Publish it now").has(ok, "Provisional")
	u.open("/catalog").click("Add a price").fill("key", "prices.biocide", "value", "4 USD_2020/kg", "source", "A quote", "reason", "New").
		press("Check the change").press("Publish it now").has(ok)
	u.open("/catalog").has(ok, "biocide", "4 USD_2020/kg")
}

func TestAProposedMethodIsShownWhole(t *testing.T) {
	newSite(t).as(access.Editor).open("/catalog/new").fill("reason", "Our tower").press("Check the change").press("Propose it").
		has(ok, "base_cost * (flow_in / base_flow) ^ exponent")
}

func TestReview(t *testing.T) {
	s := newSite(t)
	s.estimate(onePump)
	author, other := s.as(access.Approver), s.as(access.Admin)
	stale := author.checkPumpCost("3.816 USD_2018/W")
	other.open("/proposals").fill("reason", "Policy").press("Turn it on").has(ok, "Review is on")
	stale.press("Publish it now").has(http.StatusForbidden, "review is on")
	proposal := stale.press("Propose it").has(ok, "Proposal 1: Dearer pumps", "somebody else has to approve it")
	if strings.Contains(proposal.Body.String(), "/approve") {
		t.Error("the author is offered approval")
	}
	author.post("/proposals/1/approve", url.Values{"csrf": {author.csrf}}).has(http.StatusForbidden, "cannot approve their own")
	s.as(access.Editor).checkPumpCost("3 USD_2018/W").press("Propose it")
	s.as(access.Editor).checkPumpCost("4 USD_2018/W").press("Propose it").fill("remark", "Too much").press("Withdraw").has(ok, "Rejected by editor@example.com")

	proposal.press("Work out the impact")
	other.open("/proposals/1").has(ok, "Moved: 1.", "One pump", "381,600", "763,200").
		fill("remark", "Agreed").press("Approve and publish").has(ok, "Approved by admin@example.com", "revision 2", "Agreed")
	conflicting := other.open("/proposals/2").has(ok, "cannot be approved")
	conflicting.press("Reject").has(refused, "say why").fill("remark", "Overtaken").press("Reject").has(ok, "Rejected by admin@example.com")
	if s.revision() != 2 {
		t.Errorf("the catalog is at revision %d", s.revision())
	}
}
