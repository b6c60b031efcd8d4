package engine

import "github.com/costwright/costwright/engine/quantity"

// Result is a costed estimate. Figures are unrounded, in Currency, and per year where they recur.
type Result struct {
	// ID and Catalog are set by whatever logs the result.
	ID      string   `json:"id"`
	Catalog Revision `json:"catalog"`
	Name    string   `json:"name,omitempty"`
	BasisOfEstimate
	Basis    string       `json:"basis"`
	Currency string       `json:"currency"`
	Units    []UnitResult `json:"units"`
	// Flows and FlowCosts are the plant's own, which belong to no unit.
	Flows     map[string]Measure `json:"flows,omitempty"`
	FlowCosts map[string]float64 `json:"flow_costs,omitempty"`
	Totals    map[string]float64 `json:"totals"`
	// TotalUnits gives the unit of each total.
	TotalUnits map[string]string `json:"total_units"`
	Breakdown  Breakdown         `json:"breakdown"`
	Warnings   []Warning         `json:"warnings"`
}

// Revision identifies the catalog that a result was costed against.
type Revision struct {
	Revision int64  `json:"revision"`
	Digest   string `json:"digest"`
}

// UnitResult is one unit's costs.
type UnitResult struct {
	Name                  string  `json:"name"`
	Method                string  `json:"method"`
	Variant               string  `json:"variant"`
	CostFactor            string  `json:"cost_factor"`
	DirectCapitalCost     float64 `json:"direct_capital_cost"`
	CapitalCost           float64 `json:"capital_cost"`
	FixedOperatingCost    float64 `json:"fixed_operating_cost"`
	VariableOperatingCost float64 `json:"variable_operating_cost"`
	// FlowCosts are annual, and include utilization.
	FlowCosts map[string]float64 `json:"flow_costs"`
	Inputs    map[string]Measure `json:"inputs"`
	Flows     map[string]Measure `json:"flows"`
	Outputs   map[string]Measure `json:"outputs"`
}

// Measure is a number with its unit. A pure number's unit is empty.
type Measure struct {
	Value float64 `json:"value"`
	Unit  string  `json:"unit"`
}

// Measure gives a figure as a result holds it.
func (r *Run) Measure(figure, row int) Measure {
	unit := r.Plan.Reported(figure)
	return Measure{Value: unit.FromBase(r.columns[figure][row]), Unit: unit.Text}
}

// Result gathers a row that was not refused.
func (r *Run) Result(row int) *Result {
	p := r.Plan
	result := &Result{
		Name: p.Estimate.Name, BasisOfEstimate: p.Estimate.BasisOfEstimate, Basis: p.Basis.Name, Currency: p.Currency.Text,
		Units: make([]UnitResult, len(p.Units)), Breakdown: r.breakdown(row), Warnings: r.Warnings(row),
		Totals: make(map[string]float64, len(p.Totals)), TotalUnits: make(map[string]string, len(p.Totals)),
	}
	for i := range p.Units {
		result.Units[i] = r.unitResult(&p.Units[i], row)
	}
	if len(p.Flows) > 0 {
		result.Flows, result.FlowCosts = r.flowResults(p.Flows, row)
	}
	for _, total := range p.Totals {
		measure := r.Measure(total.Figure, row)
		result.Totals[total.Name], result.TotalUnits[total.Name] = measure.Value, measure.Unit
	}
	return result
}

func (r *Run) unitResult(unit *PlannedUnit, row int) UnitResult {
	result := UnitResult{
		Name: unit.Name, Method: unit.Declaration.Name, Variant: unit.Declaration.Variant, CostFactor: unit.CostFactor,
		DirectCapitalCost: r.inCurrency(r.columns[unit.DirectCapital][row]), CapitalCost: r.inCurrency(r.columns[unit.Capital][row]),
		FixedOperatingCost: r.perYear(r.columns[unit.Fixed][row]), VariableOperatingCost: r.perYear(r.columns[unit.Variable][row]),
		Inputs: r.measures(unit.Inputs, row), Outputs: r.measures(unit.Outputs, row),
	}
	result.Flows, result.FlowCosts = r.flowResults(unit.Flows, row)
	return result
}

func (r *Run) inCurrency(dollars float64) float64 { return dollars / r.Plan.Currency.Factor }

func (r *Run) perYear(dollarsPerSecond float64) float64 {
	return r.inCurrency(dollarsPerSecond * quantity.Year)
}

func (r *Run) measures(figures []Named, row int) map[string]Measure {
	measures := make(map[string]Measure, len(figures))
	for _, named := range figures {
		measures[named.Name] = r.Measure(named.Figure, row)
	}
	return measures
}

func (r *Run) flowResults(flows []PlannedFlow, row int) (rates map[string]Measure, costs map[string]float64) {
	rates, costs = make(map[string]Measure, len(flows)), make(map[string]float64, len(flows))
	for _, flow := range flows {
		rates[flow.Name], costs[flow.Name] = r.Measure(flow.Rate, row), r.perYear(r.columns[flow.Cost][row])
	}
	return rates, costs
}
