package explain_test

import (
	"strings"
	"testing"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/explain"
)

func seeded(string) (*explain.Revision, error) { return &explain.Revision{Number: 1}, nil }

func TestAUnitIsFollowedToItsSources(t *testing.T) {
	c := enginetest.Catalog(t, `{method: m, source: Price list, cost_factor: none, inputs: {size: {unit: m}},
tables: {curve: {x: m, y: USD_2020, points: [[1, 100], [3, 300]]}}, direct_capital_cost: 'lookup(curve, size)'}`)
	run := enginetest.Evaluate(t, c, `currency: MUSD_2023
units:
  - {name: heater, method: heater_chiller, cost_factor: TPEC, inputs: {heat_duty: 0.45 MW}, parameters: {HE: 0.9}}
  - {name: pipe, method: m, inputs: {size: 2 m}}`)
	for figure, want := range map[string][]string{
		"heater": {
			"heater.capital_cost = 179,928 USD_2023", "= direct_capital_cost × TPEC × location_factor",
			"cost factor TPEC, set in the estimate in place of the method's TIC",
			"= 0.066 USD_2018/W, moved by CEPCI 2023 / 2018 = 797.9 / 603.1", "methods.heater_chiller.electric_heater.unit_cost, set in revision 1; source: WaterTAP",
			"flows.electricity = 500 kW", "= heat_duty / HE  (in the method's code)", "stated in the estimate as 0.45 MW",
			"overridden in the estimate; the catalog has 0.99", "flows.electricity = 500 kW  (above)", "× utilization_factor",
		},
		"pipe.direct_capital_cost": {"= lookup(curve, size)", "table curve, m to USD_2020, linear: [[1 100] [3 300]]; source: Price list", "797.9 / 596.2"},
	} {
		trees, err := explain.Trees(run, figure, 0, seeded)
		if err != nil {
			t.Fatal(err)
		}
		var text strings.Builder
		if err := (&explain.Explanation{Figures: trees}).Write(&text); err != nil {
			t.Fatal(err)
		}
		enginetest.Contains(t, text.String(), want...)
	}
	if _, err := explain.Trees(run, "heater.capital_kost", 0, seeded); !problem.IsRefusal(err) || !strings.Contains(err.Error(), "heater.capital_cost") {
		t.Error(err)
	}
}

func TestEveryTreeEndsInStatedValuesAndEachFigureCanBeExplainedInTurn(t *testing.T) {
	c := enginetest.Catalog(t)
	for _, reference := range enginetest.Cases(t, "plants") {
		run := enginetest.Evaluate(t, c, string(reference.Estimate))
		trees, err := explain.Trees(run, "", 0, seeded)
		if err != nil {
			t.Fatal(err)
		}
		opened := map[string]bool{}
		var walk func(n *explain.Node)
		walk = func(n *explain.Node) {
			if n.Repeated != opened[n.Name] || n.Cut {
				t.Errorf("%s: %+v", reference.ID, n)
			}
			if n.Repeated {
				return
			}
			if opened[n.Name] = true; n.Stated != "" && !n.InEstimate && !strings.HasPrefix(n.Name, "dollars.") && n.Catalog.Source == "" {
				t.Errorf("%s: %s has no source", reference.ID, n.Name)
			}
			alone, err := explain.Trees(run, n.Name, 1, seeded)
			if err != nil || alone[0].Value != n.Value || len(alone[0].Uses) != len(n.Uses) {
				t.Errorf("%s: %s alone: %v", reference.ID, n.Name, err)
			}
			for _, used := range n.Uses {
				walk(used)
			}
		}
		walk(trees[0])
		enginetest.Near(t, reference.ID, trees[0].Value/run.Plan.Currency.Factor, run.Result(0).Totals[trees[0].Label], 1e-14)
	}
}
