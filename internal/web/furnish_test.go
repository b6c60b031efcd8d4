package web

import (
	"encoding/json"
	"errors"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/access"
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
	return strings.NewReplacer(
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
	{"log", "/log", false},
	{"record", "/log/{estimate}/replay", false},
	{"tokens", "/tokens", false},
}
