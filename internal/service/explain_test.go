package service_test

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/study"
)

func TestExplainAndCompareFollowTheCatalogsHistory(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, database string) {
		s, ctx := open(t, database)
		cost := func(at service.At) string {
			result, err := s.Estimate(ctx, service.EstimateRequest{Data: []byte(enginetest.Example(t, "zld.yaml")), At: at})
			if err != nil {
				t.Fatal(err)
			}
			return result.ID
		}
		change := func(key, value string, terms service.Terms) *service.Published {
			published, err := s.Set(ctx, service.SetRequest{Setting: catalog.Setting{Key: key, Value: value, Source: "Bid 12"}, Reason: "New bid", Terms: terms})
			if err != nil {
				t.Fatal(err)
			}
			return published
		}
		explained := func(id, figure string) string {
			explanation, err := s.Explain(ctx, service.ExplainRequest{ID: id, Figure: figure})
			var text strings.Builder
			if err != nil || explanation.Write(&text) != nil {
				t.Fatal(err)
			}
			return text.String()
		}
		before := cost(service.At{})
		change("methods.compressor.unit_cost", "8100.4 USD_2001", service.Terms{})
		change("prices.lime", "0.2 USD_2020/kg", service.Terms{})
		after := cost(service.At{})
		tried := cost(service.At{Proposal: change("methods.compressor.exponent", "0.75", service.Terms{Propose: true}).Proposal})

		enginetest.Contains(t, explained(before, ""), "methods.compressor.unit_cost, set in revision 1; source: El-Sayed")
		enginetest.Contains(t, explained(after, "compressor"), "unit_cost, set in revision 2 by tester on ", "(New bid); source: Bid 12", "exponent, set in revision 1;")
		enginetest.Contains(t, explained(tried, ""), "exponent, from the proposal", "unit_cost, set in revision 2")

		comparison, err := s.Compare(ctx, service.CompareRequest{A: before, B: after, Figure: "aggregate_capital_cost"})
		if err != nil || len(comparison.Parts) != 1 || comparison.Parts[0].Name != "methods.compressor.unit_cost" || comparison.B.Revision != 3 {
			t.Fatalf("%+v, %v", comparison, err)
		}
		enginetest.Near(t, "a tenth of the compressor", comparison.Parts[0].Effect, 101224.6, 1e-6)
	})
}

func TestStudiesAreLoggedAndReplay(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, database string) {
		s, ctx := open(t, database)
		file := service.StudyOf{File: "zld.yaml", Data: []byte(enginetest.Example(t, "zld.yaml"))}
		estimate, err := s.Estimate(ctx, service.EstimateRequest{Data: file.Data})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := s.Sensitivity(ctx, service.SensitivityRequest{StudyOf: file}); err != nil {
			t.Fatal(err)
		}
		own := map[string]map[string]string{"wacc": {"distribution": "uniform", "low": "4 %", "high": "9 %"}}
		simulation, err := s.Simulate(ctx, service.SimulateRequest{StudyOf: service.StudyOf{ID: estimate.ID}, Uncertainty: own})
		if err != nil {
			t.Fatal(err)
		}
		for _, refused := range []service.SimulateRequest{
			{StudyOf: file, SimulationOptions: study.SimulationOptions{Samples: study.MaxSamples + 1}},
			{StudyOf: service.StudyOf{Data: []byte("units: [")}},
		} {
			if _, err := s.Simulate(ctx, refused); !errors.As(err, new(*service.LoggedError)) {
				t.Errorf("not a logged refusal: %v", err)
			}
		}
		replayed, err := s.Replay(ctx, service.ReplayRequest{All: true, RecordFilter: service.RecordFilter{Kind: audit.KindStudy}})
		if err != nil || replayed.Matched != 4 || replayed.Err() != nil {
			t.Fatalf("%+v, %v", replayed, err)
		}

		forged, err := s.Log().Get(ctx, simulation.ID)
		if err != nil {
			t.Fatal(err)
		}
		body, _ := service.DecodeStudy(forged)
		body.Simulation.P90 *= 1 + 1e-9
		forged.Body, _ = json.Marshal(body)
		forged.ID = audit.NewID()
		if err := s.Log().Append(ctx, forged); err != nil {
			t.Fatal(err)
		}
		if replayed, err := s.Replay(ctx, service.ReplayRequest{ID: forged.ID}); err != nil || replayed.Mismatched != 1 {
			t.Errorf("a changed P90 replayed: %+v, %v", replayed, err)
		}
	})
}
