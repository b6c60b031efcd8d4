package watertap_test

import (
	"strings"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/internal/enginetest"
)

const caseStudy = `
base_currency: MUSD_2020
base_period: year
defined_flows:
  electricity: {value: 0.1, units: USD_2020/kWh}
  biocide: {value: 2, units: USD_2020/kg, purity: 0.5}
global_parameters:
  plant_lifetime: {value: 20, units: year}
  utilization_factor: {value: 0.5, units: dimensionless}
  wacc: {value: 0, units: dimensionless}
  TIC: {value: 3, units: dimensionless}
  location_factor: {value: 2, units: dimensionless}
`

func TestACaseStudyBecomesABasisWithItsPrices(t *testing.T) {
	const plant = `{basis: site_a, currency: USD_2020, flows: {electricity: 10 kW, biocide: 1 kg/h},
units: [{name: u, method: quote, cost_factor: TIC, inputs: {direct_cost: 1000 USD_2020}}]}`
	after, report := imported(t, catalog.Shipped(), "site_a.yaml", caseStudy)
	enginetest.Contains(t, report, "bases.site_a is new", "defined_flows.biocide.purity", "global_parameters.location_factor",
		"currency: MUSD_2020", "lacks TPEC, so it is 3.4")
	expect(t, map[string]float64{"aggregate_capital_cost": 3000, "capital_recovery_factor": 0.05, "total_variable_operating_cost": 3 * 8766 * 0.5},
		cost(t, after, plant).Totals)

	after, report = imported(t, after, "site_a.yaml", strings.Replace(caseStudy, "value: 3,", "value: 4,", 1))
	enginetest.Contains(t, report, "bases.site_a changes TIC 3 → 4 Not used")
	expect(t, 4000, cost(t, after, plant).Totals["aggregate_capital_cost"])
}

func TestCurrencyDefinitionsAreHonouredByThatBasisAlone(t *testing.T) {
	snapshot := catalog.Shipped()
	worthIn2020 := func(basis, dollars string) float64 {
		return cost(t, snapshot, `{basis: `+basis+`, currency: USD_2020, units: [{name: u, method: quote, inputs: {direct_cost: 1 `+dollars+`}}]}`).
			Units[0].CapitalCost
	}
	for _, test := range []struct {
		definitions string
		want        map[string]float64
	}{
		{`["USD_CE500 = [currency]", USD_2026 = USD_2025 / 1.03, USD_2025 = 500 / 830.0 * USD_CE500, USD_2021 = (500/708.8)*USD_CE500]`,
			map[string]float64{"USD_2025": 596.2 / 830, "USD_2026": 596.2 / 830 / 1.03, "USD_2021": 596.2 / 708.8, "USD_2018": 596.2 / 603.1}},
		{`["USD_2020 = [currency]", USD_2014 = 1.1 * USD_2020]`, map[string]float64{"USD_2014": 1.1, "USD_2021": 596.2 / 708}},
		{`["USD_2030 = [currency]", USD_2020 = 2 * USD_2030]`, map[string]float64{"USD_2030": 0.5}},
		{`[]`, map[string]float64{"USD_2014": 596.2 / 576.1}},
	} {
		snapshot, _ = imported(t, snapshot, "site_a.yaml", caseStudy+"currency_definitions: "+test.definitions)
		for dollars, want := range test.want {
			expect(t, want, worthIn2020("site_a", dollars))
		}
		expect(t, 596.2/708, worthIn2020("zero_order", "USD_2021"))
	}
}
