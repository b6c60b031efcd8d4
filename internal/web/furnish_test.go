package web

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/batch"
	"github.com/costwright/costwright/internal/service"
)

// furnish gives a site one of everything, with the texts that users choose passed through word. It returns what turns
// the placeholders in a path into their ids.
func (s *site) furnish(word func(string) string) *strings.Replacer {
	ctx := access.With(s.ctx, access.Owner(word("estimator@example.com")))
	cost := func(e *engine.Estimate) string {
		result, err := s.Service.Estimate(ctx, service.EstimateRequest{File: word("plant.yaml"), Data: must(json.Marshal(e))})
		if logged, refused := errors.AsType[*service.LoggedError](err); refused {
			return logged.ID
		}
		return must(result, err).ID
	}
	plant := must(engine.ReadEstimate("", []byte(example("drinking_water.yaml"))))
	for _, text := range []*string{&plant.Name, &plant.Project, &plant.Purpose, &plant.Assumptions[0], &plant.Units[1].Name} {
		*text = word(*text)
	}
	unit := plant.Units[1].Name
	plant.Uncertainty[unit+".chemical_dosage"] = map[string]string{"distribution": "uniform", "low": "0.8x", "high": "1.5x"}
	dose := engine.Spot{Unit: 2, Section: "parameters", Name: "chemical_dosage"}
	a := cost(plant)
	b := cost(plant.With(dose, "40 mg/L").With(engine.Spot{Section: "variables", Name: "raw_water"}, "12 MGD").
		With(engine.Spot{Section: "prices", Name: word("spare")}, "1 USD_2020/kg"))
	of := service.StudyOf{ID: a}
	token := must(s.Access.CreateToken(ctx, access.TokenRequest{Name: word("nightly-batch"), Role: access.Estimator, Label: word("Scheduled runs")}))
	editor := access.With(s.ctx, access.Owner("editor@example.com"))
	set := func(key, value, reason string, terms service.Terms) *service.Published {
		setting := catalog.Setting{Key: key, Value: value, Source: word("Supply contract, 2023")}
		return must(s.Service.Set(editor, service.SetRequest{Setting: setting, Reason: word(reason), Terms: terms}))
	}
	set("prices.electricity", "0.095 USD_2023/kWh", "The new tariff", service.Terms{})
	must(s.Service.Publish(ctx, service.PublishRequest{Reason: word("Our own cooling tower"), Files: []catalog.File{{Name: "tower.yaml", Data: []byte(
		strings.NewReplacer("Induced-draught cooling tower", word("Cooling tower"), "Say where the figures come from", word("Vendor quotes"),
			"energy_intensity * flow_in", "energy_intensity * flow_in + lookup(fans, flow_in)").Replace(starterMethod) +
			"caveats:\n  - " + word("The basin is left out.") + "\ntables:\n  fans: {x: m^3/h, y: kW, points: [[50, 2], [5000, 200]]}\n",
	)}}}))
	rejected := set("prices.lime", "9 USD_2020/kg", "Lime is dearer", service.Terms{Propose: true}).Proposal
	must(s.Service.Reject(ctx, service.DecideRequest{Proposal: rejected, Reason: word("That is the price of a bag")}))
	proposal := set("prices.alum", "0.92 USD_2023/kg", "Alum under the new contract", service.Terms{Propose: true}).Proposal
	cases := service.BatchRequest{EstimateRequest: service.EstimateRequest{Data: must(json.Marshal(plant))}, Options: batch.Options{Table: word("towns.csv")}, Format: "csv"}
	var table bytes.Buffer
	if err := csv.NewWriter(&table).WriteAll([][]string{{word("Town"), "raw_water [MGD]"}, {word("North"), "4"}, {"South", "12"}, {"East", word("soon")}}); err != nil {
		s.t.Fatal(err)
	}
	return strings.NewReplacer(
		"{batch}", must(s.Service.Batch(ctx, cases, bytes.NewReader(table.Bytes()), io.Discard)).ID,
		"{job}", must(s.Jobs.SubmitBatch(ctx, cases, &table)).ID,
		"{proposal}", proposal, "{rejected}", rejected,
		"{impact}", must(s.Service.Impact(ctx, service.ImpactRequest{At: service.At{Proposal: proposal}})).ID,
		"{estimate}", a, "{other}", b, "{refused}", cost(plant.With(dose, word("25 kW"))), "{token}", token.ID,
		"{sensitivity}", must(s.Service.Sensitivity(ctx, service.SensitivityRequest{StudyOf: of})).ID,
		"{simulation}", must(s.Service.Simulate(ctx, service.SimulateRequest{StudyOf: of})).ID,
	)
}

func plain(text string) string { return text }

// tour is every page, in each of its main states. A page shows what users wrote unless it is marked plain.
var tour = []struct {
	name, path string
	plain      bool
}{
	{"sign-in", "/sign-in", true},
	{"sign-in-link", "/sign-in/link?code=x", true},
	{"methods", "/methods?q=membrane", true},
	{"method", "/methods/zo.gac", true},
	{"method-in-code", "/methods/crystallizer", true},
	{"estimates", "/estimates", false},
	{"empty", "/estimates/new", true},
	{"new", "/estimates/new?method=pump", true},
	{"copy", "/estimates/new?from={estimate}", false},
	{"upload", "/estimates/upload", true},
	{"result", "/estimates/{estimate}", false},
	{"result-warned", "/estimates/{other}?from={estimate}", false},
	{"refused", "/estimates/{refused}", false},
	{"explain", "/estimates/{estimate}/explain", false},
	{"explain-unit", "/estimates/{estimate}/explain?figure=settling.capital_cost", false},
	{"compare", "/estimates/compare?a={estimate}&b={other}", false},
	{"sensitivity-form", "/estimates/{estimate}/sensitivity", false},
	{"risk-form", "/estimates/{estimate}/risk", false},
	{"sensitivity", "/studies/{sensitivity}", false},
	{"simulation", "/studies/{simulation}", false},
	{"own-methods", "/methods?q=acme", false},
	{"own-method", "/methods/acme.cooling_tower", false},
	{"prices", "/catalog", false},
	{"bases", "/catalog/bases", true},
	{"basis", "/catalog/entry/bases.standard", true},
	{"entry", "/catalog/entry/methods.acme.cooling_tower", false},
	{"value", "/catalog/value/prices.electricity", false},
	{"add", "/catalog/add?key=indices.CEPCI.", true},
	{"editor", "/catalog/edit/methods.acme.cooling_tower", false},
	{"revisions", "/catalog/revisions", false},
	{"revision", "/catalog/revisions/2", false},
	{"proposals", "/proposals", false},
	{"proposal", "/proposals/{proposal}", false},
	{"rejected", "/proposals/{rejected}", false},
	{"impact", "/impacts/{impact}", false},
	{"jobs", "/jobs", false},
	{"job", "/jobs/{job}", false},
	{"batch-form", "/batches/new?from={estimate}", false},
	{"batch", "/batches/{batch}", false},
	{"batch-row", "/estimates/{batch}:2", false},
	{"log", "/log", false},
	{"record", "/log/{estimate}/replay", false},
	{"tokens", "/tokens", false},
}

// freshProposal is an open proposal of the editor's.
func (s *site) freshProposal() string {
	setting := catalog.Setting{Key: "prices." + audit.NewID(), Value: "1 USD_2020/kg", Source: "A quote"}
	request := service.SetRequest{Setting: setting, Reason: "A new price", Terms: service.Terms{Propose: true}}
	return must(s.Service.Set(service.WithActor(s.ctx, "editor@example.com"), request)).Proposal
}
