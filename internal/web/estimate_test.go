package web

import (
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"strings"
	"testing"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
)

const (
	ok      = http.StatusOK
	refused = http.StatusUnprocessableEntity
)

func (s *site) stated(id string) *engine.Estimate {
	return must(s.Service.Logged(s.ctx, id)).Request.Estimate
}

func (s *site) statedJSON(id string) string { return string(must(json.Marshal(s.stated(id)))) }

func TestAFormBuildsTheEstimateThatWasTyped(t *testing.T) {
	s := newSite(t)
	p := s.as(access.Estimator).open("/estimates/new").
		fill("estimate.name", "Two pumps", "variables.name", "duty", "variables.value", "40 kW", "estimate.add", "pump").press("Add").
		fill("unit1.inputs.work", "= duty", "estimate.add", "pump").press("Add").
		fill("unit2.variant", "low_pressure").press("Update fields").
		fill("unit2.inputs.flow_in", "10 L/s", "unit2.inputs.work", "3 kW", "unit2.cost_factor", "none", "estimate.parameters.wacc", "7 %",
			"prices.name", "electricity", "prices.value", "0.1 USD_2020/kWh", "estimate.assumptions", "One\r\n\r\nTwo", "estimate.aace_class", "4").
		press("Cost the estimate").has(ok, "Two pumps", "pump_2", "AACE class 4")
	want := s.estimate(`{name: Two pumps, aace_class: 4, assumptions: [One, Two], variables: {duty: 40 kW}, parameters: {wacc: 7 %},
  prices: {electricity: 0.1 USD_2020/kWh}, units: [{name: pump, method: pump, inputs: {work: = duty}},
  {name: pump_2, method: pump, variant: low_pressure, cost_factor: none, inputs: {flow_in: 10 L/s, work: 3 kW}}]}`)
	if got, want := s.statedJSON(p.id()), s.statedJSON(want); got != want {
		t.Errorf("the form stated\n%s\nwant\n%s", got, want)
	}
}

func TestErrorsStandBesideTheirFieldsAndNothingTypedIsLost(t *testing.T) {
	s := newSite(t)
	typed := []string{
		"unit1.inputs.work", "40 m", "estimate.currency", "USD", "estimate.parameters.wacc", "seven", "estimate.product_flow", "= nothing",
		"unit1.prices.electricity", "0.1 USD/kWh", "unit1.parameters.unit_cost", "cheap", "estimate.purpose", "Line one\r\nLine two",
	}
	p := s.as(access.Estimator).open("/estimates/new?method=pump").fill(typed...).press("Cost the estimate").has(refused, "problems")
	for name, phrase := range map[string]string{
		"unit1.inputs.work": "does not measure the same thing", "estimate.currency": "no dollar year",
		"estimate.parameters.wacc": "seven", "estimate.product_flow": "nothing", "unit1.parameters.unit_cost": "cheap",
	} {
		enginetest.Contains(t, p.noteOn(name), phrase)
		if attr(p.control(name), "aria-invalid") != "true" {
			t.Errorf("%s is not marked invalid", name)
		}
	}
	for i := 0; i < len(typed); i += 2 {
		if got := valueOf(p.control(typed[i])); got != typed[i+1] {
			t.Errorf("%s came back as %q, not %q", typed[i], got, typed[i+1])
		}
	}
}

func TestNothingIsLeftOutOfACostUnseen(t *testing.T) {
	s := newSite(t)
	u := s.as(access.Estimator)
	form := func() *page { return u.open("/estimates/new?method=pump").fill("unit1.inputs.work", "40 kW") }
	form()
	before := s.logSize()

	form().fill("variables.name", "a", "variables.value", "1").press("Add a row").
		fill("variables.name", "a", "variables.value", "2").press("Cost the estimate").has(refused, "a is stated twice")
	form().fill("prices.value", "1 USD_2020/kWh").press("Cost the estimate").has(refused, "has no name")
	form().fill("estimate.add", "cstr").press("Cost the estimate").has(ok).control("unit2.inputs.volume")
	enginetest.Contains(t, form().fill("estimate.add", "pmup").press("Add").has(refused).noteOn("estimate.add"), `"pump"`)
	if after := s.logSize(); after != before {
		t.Errorf("%d estimates were costed from forms that were not ready", after-before)
	}

	changed := form().fill("unit1.method", "cstr").press("Update fields")
	enginetest.Contains(t, changed.noteOn("unit1.inputs.work"), "Clear it to drop it")
	changed.fill("unit1.inputs.volume", "5 m^3").press("Cost the estimate").has(refused, "work")

	removed := form().fill("estimate.add", "cstr").press("Add").fill("unit2.inputs.volume", "5 m^3").press("Remove pump").has(ok, "pump is removed")
	if units := s.stated(removed.press("Cost the estimate").has(ok).id()).Units; len(units) != 1 || units[0].Name != "cstr" {
		t.Errorf("with the pump removed, the units are %v", units)
	}
	if units := s.stated(removed.press("Put it back").press("Cost the estimate").has(ok).id()).Units; len(units) != 2 || units[0].Inputs["work"] != "40 kW" {
		t.Errorf("with the pump put back, the units are %v", units)
	}
}

const everyKey = `
name: Every key
project: Tests
purpose: "Two\nlines"
aace_class: 3
assumptions: [One, "Two: with a colon"]
exclusions: [Three]
basis: zero_order
currency: kUSD_2020
variables: {feed: 10 MGD, "null": "1"}
parameters: {wacc: 7 %}
prices: {heat: 0.01 USD_2020/kWh}
product_flow: = 0.9 * feed
flows: {heat: 35 kW}
units:
  - {name: first one, method: zo.sedimentation, parallel_units: 2, cost_factor: tpec, inputs: {flow_in: = feed}}
  - {name: b.c, method: zo.screen, inputs: {flow_in: = feed}, parameters: {parallel_units: 3}, prices: {electricity: 0.2 USD_2020/kWh}}
  - {name: pump, method: pump, variant: high_pressure, inputs: {work: 4 kW}}
uncertainty:
  feed: {distribution: pert, low: 0.8x, mode: 9 MGD, high: 1.2x}
  wacc: {distribution: normal, mean: 7 %, sd: 1 %}
  prices.heat: {distribution: lognormal, median: 1x, p90: 1.3x}
`

func TestEditingACopyKeepsAllOfIt(t *testing.T) {
	s := newSite(t)
	u := s.as(access.Estimator)
	large := "units:\n"
	for i := range mostFormUnits + 1 {
		large += fmt.Sprintf("  - {name: p%d, method: pump, inputs: {work: 1 kW}}\n", i)
	}
	oddField := example("seawater_ro.yaml") + "uncertainty: {wacc: {distribution: normal, low: 0.5x}}\n"
	for _, text := range []string{everyKey, example("zld.yaml"), example("drinking_water.yaml"), example("compressed_air.yaml"), large, oddField} {
		original := s.estimate(text)
		copied := u.open("/estimates/"+original).click("Edit a copy").press("Cost the estimate").has(ok, "edited copy")
		if got, want := s.statedJSON(copied.id()), s.statedJSON(original); got != want || copied.id() == original {
			t.Errorf("the copy states\n%s\nwant\n%s", got, want)
		}
	}
	original := s.estimate(everyKey)
	roundTrip := u.open("/estimates/new?from=" + original).press("Edit as text").press("Open in the form").press("Cost the estimate").has(ok)
	downloaded := s.estimate(u.open("/estimates/" + original).click("YAML").Body.String())
	for _, id := range []string{roundTrip.id(), downloaded} {
		if got, want := s.statedJSON(id), s.statedJSON(original); got != want {
			t.Errorf("as text it states\n%s\nwant\n%s", got, want)
		}
	}
}

func TestEveryReferenceCaseSurvivesTheDraft(t *testing.T) {
	for _, c := range enginetest.Cases(t) {
		estimate, err := engine.ReadEstimate("", c.Estimate)
		if err != nil || len(estimate.Units) == 0 {
			continue
		}
		if got, want := must(json.Marshal(draftOf(estimate).estimate())), must(json.Marshal(estimate)); string(got) != string(want) {
			t.Errorf("%s:\n%s\nwant\n%s", c.ID, got, want)
		}
	}
}

func TestUpload(t *testing.T) {
	s := newSite(t)
	u := s.as(access.Estimator)
	upload := func(name, content string) *page {
		return u.open("/estimates/upload").choose("file", name, content).press("Cost the estimate")
	}
	upload("ro.yaml", example("seawater_ro.yaml")).has(ok, "Seawater reverse osmosis", "0.4405")
	upload("one.json", `{"units": [{"name": "p", "method": "pump", "inputs": {"work": "4 kW"}}]}`).has(ok, "Unnamed estimate")
	for _, format := range []string{"csv", "xlsx"} {
		list := string(must(s.Service.NewEstimate(s.ctx, service.NewEstimateRequest{Example: "seawater_ro", Format: format})).Data)
		upload("list."+format, list).has(ok, "0.4405")
		u.open("/estimates/upload").choose("file", "list."+format, list).press("Open in the form").press("Cost the estimate").has(ok, "0.4405")
	}
	u.open("/estimates/new").click("seawater_ro").press("Cost the estimate").has(ok, "0.4405")
	upload("photo.png", "\x89PNG\x00\x00\x01").has(refused, "problem")
	u.open("/estimates/upload").press("Cost the estimate").has(refused, "choose a file")

	wrong := upload("ro.yaml", strings.Replace(example("seawater_ro.yaml"), "54.3426072854 m^2", "54 kW", 1)).has(refused, "Line 16 · membranes · inputs.area")
	wrong.fill("text", strings.Replace(valueOf(wrong.control("text")), "54 kW", "54.3426072854 m^2", 1)).press("Cost the estimate").has(ok, "0.4405")
}

func TestEachFigureOfAResultOpensItsOwnExplanation(t *testing.T) {
	s := newSite(t)
	u := s.as(access.Viewer)
	for _, text := range []string{strings.Replace(everyKey, "kUSD", "USD", 1), example("compressed_air.yaml")} {
		links := 0
		for _, a := range elements(u.open("/estimates/"+s.estimate(text)).has(ok).root, "a") {
			// A sum of several flows opens its whole unit.
			if attr(a, "class") != "figure" || strings.HasSuffix(attr(a, "href"), "first+one") {
				continue
			}
			links++
			explained := textOf(elements(elements(u.open(attr(a, "href")).has(ok).root, "section")[0], "b")[0])
			var shown, traced float64
			must(fmt.Sscan(strings.ReplaceAll(textOf(a)+" "+explained, ",", ""), &shown, &traced))
			if math.Abs(shown-traced) > max(0.5, 1e-3*math.Abs(traced)) || math.Abs(traced) < 1 && report.Significant(shown, 2) != report.Significant(traced, 2) {
				t.Errorf("%s shows %s and explains %s", attr(a, "href"), textOf(a), explained)
			}
		}
		if links < 30 {
			t.Errorf("only %d figures are links", links)
		}
	}
}

func TestAResultShowsItsWarningsAndOffersItsFiles(t *testing.T) {
	s := newSite(t)
	id := s.estimate(strings.Replace(example("zld.yaml"), "\nvariables:\n", "\nvariables:\n  unread: 1\n", 1))
	p := s.as(access.Viewer).open("/estimates/" + id)
	warnings := must(s.Service.Logged(s.ctx, id)).Result.Warnings
	p.has(ok, "Warnings", "unread has no effect", "Caveats")
	enginetest.Contains(t, textOf(elements(p.root, "svg")[0]), "crystallizer", "evaporator")
	for _, warning := range warnings {
		p.has(ok, warning.Message)
	}
	for label, content := range map[string]string{"Workbook": "PK\x03\x04", "Report": "<html", "Evidence": `"checkpoint"`, "CSV": "LCOW", "JSON": id} {
		file := p.click(label).has(ok)
		enginetest.Contains(t, file.Header().Get("Content-Disposition"), "attachment; filename=")
		if !strings.Contains(file.Body.String(), content) {
			t.Errorf("the %s lacks %q", label, content)
		}
	}
}

func TestAFormSentAfterTheSessionEndedIsKept(t *testing.T) {
	s := newSite(t)
	u := s.as(access.Estimator)
	form := u.open("/estimates/new?method=pump").fill("estimate.name", "An afternoon's work", "unit1.inputs.work", "40 kW")
	u.open("/estimates").press("Sign out")
	kept := form.press("Cost the estimate").has(http.StatusForbidden, "You are signed out")
	u.open("/sign-in").fill("token", s.token(access.Estimator)).press("Sign in with a token")
	kept.press("Send it again").has(http.StatusForbidden, "before you last signed in").press("Send it again").has(ok, "An afternoon's work")
}

func TestAFormSentWhileTheDatabaseIsDownIsKept(t *testing.T) {
	s := newSite(t)
	form := s.as(access.Estimator).open("/estimates/new").fill("estimate.name", "An afternoon's work")
	s.Service.Close()
	kept := form.press("Cost the estimate").has(http.StatusServiceUnavailable, "Send it again")
	if valueOf(kept.control("estimate.name")) != "An afternoon's work" || strings.Contains(textOf(kept.root), "sql") {
		t.Errorf("the page lost the form, or tells of the database: %s", kept.Body)
	}
}
