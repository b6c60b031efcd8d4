package engine_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/enginetest"
)

const plant = `currency: USD_2018
variables:
  duty: 495 kW
product_flow: 100 m^3/h
units:
  - name: heater
    method: heater_chiller
    inputs: {heat_duty: = duty}
  - name: spare
    method: quote
    inputs: {direct_cost: = 0.5 * heater.direct_capital_cost}
`

// costText reports the problems of reading and of costing together, as the service does.
func costText(t testing.TB, c engine.Catalog, text string) (*engine.Result, error) {
	estimate, err := engine.ReadEstimate("plant.yaml", []byte(text))
	if estimate == nil {
		return nil, err
	}
	problems := problem.From(err)
	result, err := engine.Cost(t.Context(), estimate, c)
	problems.Add(err)
	return result, problems.Err()
}

func mustBeRefusal(t *testing.T, err error) (rendered string) {
	t.Helper()
	if !problem.IsRefusal(err) {
		t.Fatalf("not a refusal: %v", err)
	}
	for _, p := range problem.From(err) {
		rendered += p.Render()
	}
	return rendered
}

func TestAPlantByHand(t *testing.T) {
	result := enginetest.Evaluate(t, enginetest.Catalog(t), plant).Result(0)
	const capital, electricity = 2*33000 + 16500, 500 * 8766 * 0.9 * 0.07
	const annualized = 0.1*capital + 0.03*capital + electricity
	for name, want := range map[string]float64{
		"total_capital_cost": capital, "total_annualized_cost": annualized, "LCOW": annualized / (100 * 8766 * 0.9), "specific_energy_consumption": 5,
	} {
		enginetest.Near(t, name, result.Totals[name], want, 1e-12)
	}
	enginetest.Near(t, "the spare's share", result.Breakdown.ByUnit[1].AnnualizedCost, 0.13*16500, 1e-12)
}

func TestMistakesNameThePlaceAndTheCure(t *testing.T) {
	c := enginetest.Catalog(t, `{method: cooler, source: test, cost_factor: none, inputs: {approach: {unit: delta_degC}},
direct_capital_cost: 'quantity(number(approach, "K"), "USD_2020")'}`)
	for _, mistake := range [][]string{
		{"= duty}", "= dutty}", "plant.yaml:8:", `unit "heater"`, `"duty"`, "^"},
		{"= duty}", "495}", "495 has no unit", "such as 495 kW"},
		{"= duty}", "-5 kW}", "-5 kW is out of range", "at least 0 kW"},
		{"= duty}", "= duty * 1e300 * 1e300}", "inputs.heat_duty", "too large"},
		{"= duty}", "1,500,000 W}", "a comma has cut the number"},
		{"495 kW", "495 kg", "gives kg, where kW is needed"},
		{"495 kW", "= heater.heat_duty", "duty → heater.heat_duty → duty"},
		{"heat_duty", "heat_dutty", `unknown input "heat_dutty"`, `"heat_duty"`},
		{"{heat_duty", "{HE: 0.9, heat_duty", "move it under parameters"},
		{"heater_chiller", "heater_chiler", "plant.yaml:7:13", `"heater_chiller"`},
		{"name: spare", "name: heater", "units 1 and 2 have the same name"},
		{"method: quote", "method: quote\n    parallel_units: 2", "does not support parallel units"},
		{"method: quote", "method: quote\n    cost_factor:", "there is no value"},
		{"currency: USD_2018", "curency: USD_2018", "plant.yaml:1:1", `"currency"`},
		{"currency: USD_2018", "parameters: {wacc: 7}", "for a percentage write 7 %"},
		{"currency: USD_2018", "basis: detailed\nparameters: {total_investment_factor: 2}", "derives total_investment_factor"},
		{"currency: USD_2018", "flows: {biocide: 2 kg/h}", "the flow biocide has no price", "USD_2018/kg"},
		{"currency: USD_2018", "prices: {electricity: 1 USD_2018/kg}", "does not turn into money per year"},
		{"currency: USD_2018", "aace_class: 7", "5 (screening) to 1 (bid)"},
		{"100 m^3/h", "0 m^3/h", "product_flow", "above 0"},
		{"heater_chiller\n    inputs: {heat_duty: = duty}", "cooler\n    inputs: {approach: 5 degC}", "a difference of two is needed"},
	} {
		t.Run(mistake[1], func(t *testing.T) {
			_, err := costText(t, c, strings.Replace(plant, mistake[0], mistake[1], 1))
			enginetest.Contains(t, mustBeRefusal(t, err), mistake[2:]...)
		})
	}
}

func TestMistakesAreReportedTogether(t *testing.T) {
	_, err := costText(t, enginetest.Catalog(t), strings.NewReplacer("currency", "curency", "495 kW", "495 kw!", "quote", "quota").Replace(plant))
	if problems := problem.From(err); len(problems) != 3 {
		t.Errorf("three mistakes gave:\n%v", err)
	}
}

func TestAValueWithNoEffectWarns(t *testing.T) {
	result := enginetest.Evaluate(t, enginetest.Catalog(t), plant+"prices: {electricty: 0.2 USD_2018/kWh}").Result(0)
	enginetest.Contains(t, fmt.Sprint(result.Warnings), "prices.electricty has no effect", `did you mean "electricity"`)
}

func TestAFlowThatOnlyTheEstimatePricesAtZeroWarns(t *testing.T) {
	result := enginetest.Evaluate(t, enginetest.Catalog(t), plant+"flows: {resin: 1 kg/h}\nprices: {resin: 0 USD_2018/kg}").Result(0)
	enginetest.Contains(t, fmt.Sprint(result.Warnings), engine.WarnZeroPrice, "prices.resin is 0")
}

func TestAPriceIsTheFirstOfUnitEstimateMethodBasisAndCatalog(t *testing.T) {
	const method = `{method: m, source: test, cost_factor: none, direct_capital_cost: 0, parameters: {rate: 1 kg/year, own: 3 USD_2020/kg},
flows: {lime: rate}, variants: {priced: {flows: {lime: {price: own}}}}}`
	c := enginetest.Catalog(t, method, `{basis: b, source: test, extends: zero_order, prices: {lime: 4 USD_2020/kg}}`)
	for want, estimate := range map[float64]string{
		1:    "basis: b, prices: {lime: 2 USD_2020/kg}, units: [{name: u, method: m, variant: priced, prices: {lime: 1 USD_2020/kg}}]",
		2:    "basis: b, prices: {lime: 2 USD_2020/kg}, units: [{name: u, method: m, variant: priced}]",
		3:    "basis: b, units: [{name: u, method: m, variant: priced}]",
		4:    "basis: b, units: [{name: u, method: m}]",
		0.15: "basis: zero_order, units: [{name: u, method: m}]",
	} {
		result := enginetest.Evaluate(t, c, "{currency: USD_2020, "+estimate+"}").Result(0)
		enginetest.Near(t, estimate, result.Units[0].FlowCosts["lime"], want, 1e-12)
	}
}

// chain is a plant in which each unit reads the next, so that planning goes as deep as the plant is long.
func chain(units int) string {
	var b strings.Builder
	b.WriteString("product_flow: 1 MGD\nunits:\n")
	for i := 1; i < units; i++ {
		fmt.Fprintf(&b, "  - {name: u%d, method: zo.nanofiltration, inputs: {flow_in: = u%d.flow_in}}\n", i, i+1)
	}
	fmt.Fprintf(&b, "  - {name: u%d, method: zo.nanofiltration, inputs: {flow_in: 1 MGD}}\n", units)
	return b.String()
}

func TestTheLimitOnUnits(t *testing.T) {
	c := enginetest.Catalog(t)
	one, most := enginetest.Evaluate(t, c, chain(1)).Result(0), enginetest.Evaluate(t, c, chain(engine.MaxUnits)).Result(0)
	enginetest.Near(t, "LCOW", most.Totals[engine.LCOW], engine.MaxUnits*one.Totals[engine.LCOW], 1e-9)
	_, err := costText(t, c, chain(engine.MaxUnits+1))
	enginetest.Contains(t, mustBeRefusal(t, err), "limit of 10,000 units")
}

func TestAPercentageWrittenAsANumberIsRefused(t *testing.T) {
	c := enginetest.Catalog(t)
	for text, want := range map[string]string{
		"basis: zero_order\nparameters: {working_capital_percent_FCI: 5}": "for a percentage write 5 %",
		"basis: detailed\nparameters: {benefit_percent_of_salary: 90}":    "for a percentage write 90 %",
		"basis: detailed\nparameters: {salaries_percent_FCI: 2 / year}":   "at most 1 1/year",
		"parameters: {maintenance_labor_chemical_factor: 3 / year}":       "at most 1 1/year",
		"parameters: {location_factor: 115}":                              "for a percentage write 115 %",
	} {
		_, err := costText(t, c, plant+text)
		enginetest.Contains(t, mustBeRefusal(t, err), want)
	}
}

func TestATemperatureCannotReachADifferenceThroughAVariable(t *testing.T) {
	c := enginetest.Catalog(t, `{method: cooler, source: test, cost_factor: none, inputs: {drop: {unit: delta_degC}},
parameters: {rate: 10 USD_2018/K}, direct_capital_cost: rate * drop}`)
	const cooler = "variables: {warm: 30 degC, cold: 10 degC}\nunits: [{name: c, method: cooler, inputs: {drop: = %s}}]"
	_, err := costText(t, c, fmt.Sprintf(cooler, "cold"))
	enginetest.Contains(t, mustBeRefusal(t, err), "where a difference of two is needed")
	result := enginetest.Evaluate(t, c, fmt.Sprintf(cooler, "warm - cold")).Result(0)
	enginetest.Near(t, "capital cost", result.Units[0].CapitalCost, 200, 1e-12)
}

func TestElectricityInAnotherCaseIsRefused(t *testing.T) {
	_, err := costText(t, enginetest.Catalog(t), plant+"flows: {Electricity: 5 kW}\nprices: {Electricity: 0.1 USD_2018/kWh}")
	enginetest.Contains(t, mustBeRefusal(t, err), "would not count as electric power")
}
