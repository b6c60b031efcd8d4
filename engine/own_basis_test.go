package engine_test

import (
	"testing"

	"github.com/costwright/costwright/internal/enginetest"
)

const (
	withContingency = `{basis: own, source: test, extends: zero_order, parameters: {contingency_factor: 20 %},
capital_lines: {contingency: contingency_factor * aggregate_capital_cost}}`
	ownPlant = "basis: own\nunits: [{name: bid, method: quote, inputs: {direct_cost: 1000 USD_2018}}]\n"
)

func TestInvestmentFactorTakesInABasisOwnLines(t *testing.T) {
	totals := enginetest.Evaluate(t, enginetest.Catalog(t, withContingency), ownPlant).Result(0).Totals
	enginetest.Near(t, "total capital cost", totals["total_capital_cost"], 1251.5, 1e-12)
	enginetest.Near(t, "investment factor", totals["total_investment_factor"], 1.2515, 1e-12)
}

func TestABareNumberDoesNotPassForAPercentage(t *testing.T) {
	c := enginetest.Catalog(t, withContingency)
	_, err := costText(t, c, ownPlant+"parameters: {contingency_factor: 25}")
	enginetest.Contains(t, mustBeRefusal(t, err), "would mean 2500 %", "write 25 %")
	for text, want := range map[string]float64{"0.25": 250, "25 %": 250, "150 %": 1500} {
		totals := enginetest.Evaluate(t, c, ownPlant+"parameters: {contingency_factor: "+text+"}").Result(0).Totals
		enginetest.Near(t, text, totals["contingency"], want, 1e-12)
	}
}

func TestAnInheritedLineCannotDropOutByItsName(t *testing.T) {
	const own, lease = "{basis: own, source: test, extends: zero_order, ", `fixed_lines: {land_cost: 'quantity(10, "USD_2018/year")'}`
	for _, clash := range []string{"parameters: {salary_cost: 500000 USD_2018/year}", lease} {
		_, err := costText(t, enginetest.Catalog(t, own+clash+"}"), ownPlant)
		enginetest.Contains(t, mustBeRefusal(t, err), "whose cost would drop out")
	}
	for _, meant := range []string{lease + ", capital_lines: {land_cost: null}", "capital_lines: {land_cost: null}, " + lease} {
		totals := enginetest.Evaluate(t, enginetest.Catalog(t, own+meant+"}"), ownPlant).Result(0).Totals
		enginetest.Near(t, "total capital cost", totals["total_capital_cost"], 1050, 1e-12)
		enginetest.Near(t, "the lease", totals["land_cost"], 10, 1e-12)
	}
}

func TestAMethodsElectricityInAnotherCaseIsRefused(t *testing.T) {
	c := enginetest.Catalog(t, `{method: fan, source: test, cost_factor: none, inputs: {work: {unit: kW}}, direct_capital_cost: 0, flows: {Electricity: work}}`)
	_, err := costText(t, c, "units: [{name: f, method: fan, inputs: {work: 1 kW}}]\nprices: {Electricity: 0.1 USD_2018/kWh}")
	enginetest.Contains(t, mustBeRefusal(t, err), "would not count as electric power")
}
