package web

import (
	"net/http"
	"strings"
	"testing"

	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/enginetest"
)

// onePump has a capital cost that is plainly 2 × 1.908 USD/W × 100 kW.
const onePump = `{name: One pump, project: Works, units: [{name: p, method: pump, inputs: {work: 100 kW}}]}`

func TestSensitivity(t *testing.T) {
	s := newSite(t)
	form := s.as(access.Estimator).open("/estimates/" + s.estimate(onePump)).click("Sensitivity")
	enginetest.Contains(t, form.fill("step", "ten").press("Run the study").has(refused).noteOn("step"), "percentage")
	form.fill("step", "0").press("Run the study").has(refused)
	result := form.fill("step", "20 %", "figure", "total_capital_cost", "only", "p").press("Run the study").
		has(ok, "Sensitivity of Total capital cost", "381,600", "-76,320", "+76,320")
	if again := result.click("Change and run again"); valueOf(again.control("step")) != "20" || valueOf(again.control("only")) != "p" {
		t.Error("the form forgot the study's settings")
	}
}

func TestRisk(t *testing.T) {
	s := newSite(t)
	form := s.as(access.Estimator).open("/estimates/" + s.estimate(onePump)).click("Risk")
	form.press("Run the simulation").has(refused, "at least one value")
	wrong := form.fill("figure", "total_capital_cost", "spread.figure", "p.work", "spread.distribution", "uniform",
		"spread.low", "50 kW", "spread.high", "1.5x", "spread.centre", "1x").press("Run the simulation").has(refused)
	enginetest.Contains(t, wrong.noteOn("spread.figure"), "uniform distribution takes low, high")
	if valueOf(wrong.control("spread.low")) != "50 kW" {
		t.Error("the row was lost")
	}
	// From 50 to 150 kW, P10 is at 60 kW and P90 at 140 kW.
	result := form.fill("spread.centre", "").press("Run the simulation").has(ok, "P10 228,9", "P90 534,2", "10,000 samples")
	result.click("Change and run again").press("Run the simulation").has(ok, "P10 228,9")
}

func TestExplainCompareAndReplay(t *testing.T) {
	s := newSite(t)
	a, b := s.estimate(onePump), s.estimate(strings.NewReplacer("100 kW", "150 kW", "One", "A larger").Replace(onePump))
	u := s.as(access.Viewer)
	u.open("/estimates/"+a+"/explain?figure=p").has(ok, "unit_cost * work", "1.908 USD_2018/W", "Bartholomew").
		fill("figure", "p.capitol_cost").press("Explain").has(refused, "p.capital_cost")
	u.open("/estimates/compare?id="+b+"&id="+a).has(ok, "A: One pump", "B: A larger pump").
		fill("figure", "total_capital_cost").press("Compare").has(ok, "p.work", "100 kW", "150 kW", "+190,800", "50.0 %")
	c := s.estimate("{variables: {spare: 1}, parameters: {location_factor: 1.2}, units: [{name: q, method: quote, inputs: {direct_cost: 5 USD_2018}}]}")
	u.open("/estimates/compare?a="+a+"&b="+c).has(ok, "B: variables.spare has no effect")
	u.open("/estimates/"+c).has(ok, "location")
	u.open("/log/"+a).click("Replay").has(ok, "The replay matches")
	for _, path := range []string{"/estimates/none", "/studies/" + a, "/log/none", "/methods/pmup", "/methods/pump?variant=x", "/nowhere"} {
		u.open(path).has(http.StatusNotFound, "Not found")
	}
}

func TestTheLogIsSearchedAndPaged(t *testing.T) {
	s := newSite(t)
	const many = 53
	for range many {
		s.estimate(onePump)
		s.estimate(strings.Replace(onePump, "Works", "Elsewhere", 1))
	}
	u := s.as(access.Viewer)
	for _, list := range []string{"/estimates", "/log"} {
		first := u.open(list).fill("project", "Works").press("Search").has(ok)
		seen := map[string]bool{}
		for _, p := range []*page{first, first.click("Older")} {
			for _, row := range elements(elements(p.root, "tbody")[0], "tr") {
				enginetest.Contains(t, textOf(row), "Works")
				seen[attr(elements(row, "a")[0], "href")] = true
			}
		}
		if len(seen) != many {
			t.Errorf("two pages of %s show %d of %d estimates", list, len(seen), many)
		}
	}
	enginetest.Contains(t, u.open("/log?since=yesterday").has(refused).noteOn("since"), "not a date")
}
