package report

import (
	"maps"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/quantity"
)

// Line is one line of a result's totals, as every layout shows them.
type Line struct {
	// Name is the total's name in the result.
	Name, Label string
	Value       float64
	Unit        string
	// Sum marks a line that adds up those before it.
	Sum bool
	// Cost marks an amount of money, or of money a year.
	Cost bool
}

// Summary is a result's totals, in the order in which a cost engineer reads them.
type Summary struct {
	Capital, Operating []Line
	// Headline runs from the annualized cost to LCOW. Money per m^3 is in plain dollars.
	Headline []Line
}

// Totals that every basis has, besides those that the engine names.
const (
	TotalCapital   = "total_capital_cost"
	TotalOperating = "total_operating_cost"
)

var labels = map[string]string{
	engine.AggregateCapitalCost:            "Units, installed",
	engine.AggregateDirectCapitalCost:      "Units, direct",
	engine.AggregateFixedOperatingCost:     "Units' own fixed costs",
	engine.AggregateVariableOperatingCost:  "Units' own variable costs",
	engine.AggregateFlowCost:               "Energy, chemicals and other flows",
	engine.LCOW:                            "LCOW",
	"maintenance_labor_chemical_cost":      "Maintenance, labor and chemicals",
	"specific_electrical_carbon_intensity": "Carbon intensity of electricity used",
}

// Label puts the name of a total, line or flow into words.
func Label(name string) string {
	if label, ok := labels[name]; ok {
		return label
	}
	words := strings.ReplaceAll(name, "_", " ")
	if words == "" || words[0] < 'a' || words[0] > 'z' {
		return words
	}
	return strings.ToUpper(words[:1]) + words[1:]
}

// Summarize orders a result's totals. Lines at zero are left out.
func Summarize(result *engine.Result) Summary { return summarize(result, false) }

// SummarizeAll is Summarize with the lines at zero, for a layout in which they may change.
func SummarizeAll(result *engine.Result) Summary { return summarize(result, true) }

func summarize(result *engine.Result, zeros bool) Summary {
	var s Summary
	rest := maps.Clone(result.Totals)
	add := func(lines *[]Line, name string, sum bool) {
		value, ok := rest[name]
		if delete(rest, name); ok && (value != 0 || sum || zeros) {
			cost := lines != &s.Headline || name == engine.TotalAnnualizedCost
			*lines = append(*lines, Line{Name: name, Label: Label(name), Value: value, Unit: result.TotalUnits[name], Sum: sum, Cost: cost})
		}
	}
	group := func(lines *[]Line, group string) {
		for _, share := range result.Breakdown.ByKind {
			if share.Group == group {
				add(lines, share.Name, false)
			}
		}
	}
	group(&s.Capital, engine.GroupCapital)
	add(&s.Capital, TotalCapital, true)
	group(&s.Operating, engine.GroupFixed)
	add(&s.Operating, "total_fixed_operating_cost", true)
	add(&s.Operating, engine.AggregateFlowCost, false)
	group(&s.Operating, engine.GroupVariable)
	add(&s.Operating, "total_variable_operating_cost", true)
	add(&s.Operating, TotalOperating, true)
	add(&s.Headline, engine.CapitalRecoveryFactor, false)
	add(&s.Headline, engine.TotalAnnualizedCost, true)
	add(&s.Headline, engine.AnnualWaterProduction, false)
	add(&s.Headline, engine.LCOW, true)
	// These restate the lines above.
	for _, name := range []string{engine.AggregateDirectCapitalCost, "total_investment_factor", "maintenance_labor_chemical_factor"} {
		delete(rest, name)
	}
	for _, name := range append([]string{engine.ElectricPower, "specific_energy_consumption"}, slices.Sorted(maps.Keys(rest))...) {
		add(&s.Headline, name, false)
	}
	for i, line := range s.Headline {
		if line.Name == engine.LCOW {
			s.Headline[i].Value, s.Headline[i].Unit = InDollars(line.Value, line.Unit)
		}
	}
	return s
}

// InDollars restates a figure in thousands or millions of dollars in plain ones.
func InDollars(value float64, unitText string) (float64, string) {
	unit, err := quantity.ParseUnit(unitText)
	if err != nil || unit.Year == 0 {
		return value, unitText
	}
	plain := unit.InCurrency(quantity.Dollar(unit.Year))
	return plain.FromBase(unit.ToBase(value)), plain.Text
}
