package report

import (
	"cmp"
	"encoding/csv"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/quantity"
)

// costLine is a row of the CSV. No row holds another, so each column of money adds up to one of the totals.
type costLine struct {
	unit, method, kind, name   string
	rate                       *engine.Measure
	direct, capital, operating float64
	annualized                 float64
}

// CSV writes a result's cost lines, unrounded. It has no rows of totals.
func CSV(w io.Writer, result *engine.Result) error {
	money, yearly := " ["+result.Currency+"]", " ["+result.Currency+"/year]"
	header := []string{
		"unit", "method", "kind", "line", "rate", "rate_unit",
		"direct_capital_cost" + money, "capital_cost" + money, "operating_cost" + yearly, "annualized_cost" + yearly,
	}
	perCost, hasLCOW := lcowPerCost(result)
	if hasLCOW {
		header = append(header, "LCOW ["+result.TotalUnits[engine.LCOW]+"]")
	}
	rows := [][]string{append(header, "warnings", "audit_id")}
	warnings := map[string]string{}
	for _, warning := range result.Warnings {
		warnings[warning.Unit] = Join(" | ", warnings[warning.Unit], warning.Message)
	}
	for _, line := range costLines(result) {
		row := []string{CSVText(line.unit), CSVText(line.method), line.kind, CSVText(line.name), "", ""}
		if line.rate != nil {
			row[4], row[5] = CSVNumber(line.rate.Value), CSVText(line.rate.Unit)
		}
		row = append(row, CSVNumber(line.direct), CSVNumber(line.capital), CSVNumber(line.operating), CSVNumber(line.annualized))
		if hasLCOW {
			row = append(row, CSVNumber(line.annualized*perCost))
		}
		// The first row carries the warnings of the estimate as a whole, and a unit's first row its own.
		whole := warnings[""]
		delete(warnings, "")
		rows = append(rows, append(row, CSVText(Join(" | ", whole, warnings[line.unit])), result.ID))
		delete(warnings, line.unit)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// lcowPerCost is the LCOW of a unit of annualized cost. The shares give it even where credits cancel the costs.
func lcowPerCost(result *engine.Result) (perCost float64, ok bool) {
	for _, share := range result.Breakdown.ByKind {
		if ok = share.LCOW != nil; ok && share.AnnualizedCost != 0 {
			return *share.LCOW / share.AnnualizedCost, true
		}
	}
	return 0, ok
}

func costLines(result *engine.Result) []costLine {
	var lines []costLine
	flows := func(unit, method string, rates map[string]engine.Measure, costs map[string]float64) {
		for _, name := range slices.Sorted(maps.Keys(costs)) {
			lines = append(lines, costLine{unit: unit, method: method, kind: engine.GroupFlow, name: name, rate: new(rates[name]), operating: costs[name]})
		}
	}
	for _, u := range result.Units {
		method := MethodOf(u)
		lines = append(lines, costLine{
			unit: u.Name, method: method, kind: engine.GroupCapital, name: engine.CapitalCost, direct: u.DirectCapitalCost, capital: u.CapitalCost,
		})
		for _, own := range []costLine{
			{unit: u.Name, method: method, kind: engine.GroupFixed, name: engine.FixedOperatingCost, operating: u.FixedOperatingCost},
			{unit: u.Name, method: method, kind: engine.GroupVariable, name: engine.VariableOperatingCost, operating: u.VariableOperatingCost},
		} {
			if own.operating != 0 {
				lines = append(lines, own)
			}
		}
		flows(u.Name, method, u.Flows, u.FlowCosts)
	}
	flows("", "", result.Flows, result.FlowCosts)
	for _, share := range result.Breakdown.ByKind {
		switch {
		case share.Name == engine.AggregateCapitalCost, share.Name == engine.AggregateFixedOperatingCost,
			share.Name == engine.AggregateVariableOperatingCost:
		case share.Group == engine.GroupCapital:
			lines = append(lines, costLine{kind: share.Group, name: share.Name, capital: result.Totals[share.Name]})
		case share.Group == engine.GroupFixed, share.Group == engine.GroupVariable:
			lines = append(lines, costLine{kind: share.Group, name: share.Name, operating: result.Totals[share.Name]})
		}
	}
	recovery := result.Totals[engine.CapitalRecoveryFactor] * perYear(result)
	for i, line := range lines {
		lines[i].annualized = recovery*line.capital + line.operating
	}
	return withRemainder(lines, result.Totals)
}

// perYear turns the capital recovery factor, in whatever unit the basis gives it, into a share a year.
func perYear(result *engine.Result) float64 {
	unit, err := quantity.ParseUnit(result.TotalUnits[engine.CapitalRecoveryFactor])
	if err != nil {
		return 1
	}
	return unit.Factor * quantity.Year
}

// withRemainder adds a line for what a basis that rewrites the totals has put in them outside its lines.
func withRemainder(lines []costLine, totals map[string]float64) []costLine {
	rest := func(total string, part func(costLine) float64) float64 {
		left, size := totals[total], 0.0
		for _, line := range lines {
			left, size = left-part(line), size+math.Abs(part(line))
		}
		if math.Abs(left) <= 1e-10*size {
			return 0
		}
		return left
	}
	other := costLine{
		kind: engine.GroupOther, name: "other",
		capital:    rest(TotalCapital, func(l costLine) float64 { return l.capital }),
		operating:  rest(TotalOperating, func(l costLine) float64 { return l.operating }),
		annualized: rest(engine.TotalAnnualizedCost, func(l costLine) float64 { return l.annualized }),
	}
	if cmp.Or(other.capital, other.operating, other.annualized) == 0 {
		return lines
	}
	return append(lines, other)
}
