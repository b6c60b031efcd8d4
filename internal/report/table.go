package report

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
)

// Table writes a result for the terminal.
func Table(w io.Writer, result *engine.Result) error {
	var b bytes.Buffer
	money := MoneyOf(result)
	heading(&b, result)
	for _, grid := range []*Grid{unitsGrid(result, money), outputsGrid(result), totalsGrid(result, money), sharesGrid(result, money)} {
		if len(grid.rows) > 2 {
			fmt.Fprintf(&b, "\n%s", grid)
		}
	}
	Warnings(&b, result.Warnings)
	if result.ID != "" {
		fmt.Fprintf(&b, "\nAudit record %s\n", result.ID)
	}
	_, err := b.WriteTo(w)
	return err
}

func heading(w io.Writer, result *engine.Result) {
	if result.Name != "" {
		fmt.Fprintln(w, problem.Printable(result.Name))
	}
	if result.Project != "" {
		fmt.Fprintf(w, "Project %s · ", problem.Printable(result.Project))
	}
	if result.AACEClass != 0 {
		fmt.Fprintf(w, "AACE class %d · ", result.AACEClass)
	}
	fmt.Fprintf(w, "Basis %s · %s · catalog revision %d\n", result.Basis, result.Currency, result.Catalog.Revision)
}

// MethodOf names a unit's method, with its variant if that says anything.
func MethodOf(unit engine.UnitResult) string {
	if unit.Variant == "" || unit.Variant == "default" {
		return unit.Method
	}
	return unit.Method + " (" + unit.Variant + ")"
}

// FactorOf names what lies between a unit's direct cost and its capital cost. With no cost factor, that can still be
// the location factor.
func FactorOf(unit engine.UnitResult) string {
	if unit.CostFactor == engine.NoCostFactor && unit.CapitalCost != unit.DirectCapitalCost {
		return "location"
	}
	return unit.CostFactor
}

// FlowCost adds up flows' annual costs.
func FlowCost(costs map[string]float64) (sum float64) {
	for _, name := range slices.Sorted(maps.Keys(costs)) {
		sum += costs[name]
	}
	return sum
}

func unitsGrid(result *engine.Result, money Money) *Grid {
	g := &Grid{Align: "llrlrrr"}
	yearly := result.Currency + "/yr"
	g.Row("Unit", "Method", "Direct capital", "Factor", "Capital", "Fixed", "Variable")
	g.Header("", "", result.Currency, "", result.Currency, yearly, yearly)
	for _, unit := range result.Units {
		g.Row(unit.Name, MethodOf(unit), money.Text(unit.DirectCapitalCost), FactorOf(unit), money.Text(unit.CapitalCost),
			money.Text(unit.FixedOperatingCost), money.Text(unit.VariableOperatingCost+FlowCost(unit.FlowCosts)))
	}
	if len(result.FlowCosts) > 0 {
		g.Row("(plant)", "flows of no unit", "", "", "", "", money.Text(FlowCost(result.FlowCosts)))
	}
	g.Rule()
	t := result.Totals
	g.Row("Sum", "", money.Text(t[engine.AggregateDirectCapitalCost]), "", money.Text(t[engine.AggregateCapitalCost]),
		money.Text(t[engine.AggregateFixedOperatingCost]), money.Text(t[engine.AggregateVariableOperatingCost]+t[engine.AggregateFlowCost]))
	return g
}

func outputsGrid(result *engine.Result) *Grid {
	g := &Grid{Align: "llrl"}
	g.Header("Unit", "Output", "Value", "")
	for _, unit := range result.Units {
		name := unit.Name
		for _, output := range slices.Sorted(maps.Keys(unit.Outputs)) {
			g.Row(name, output, Number(unit.Outputs[output].Value), unit.Outputs[output].Unit)
			name = ""
		}
	}
	return g
}

func totalsGrid(result *engine.Result, money Money) *Grid {
	g := &Grid{Align: "lrl"}
	g.Header("Totals")
	summary := Summarize(result)
	for i, lines := range [][]Line{summary.Capital, summary.Operating, summary.Headline} {
		if i > 0 {
			g.Row()
		}
		for _, line := range lines {
			label := line.Label
			if i < 2 && !line.Sum {
				label = "  " + label
			}
			g.Row(label, money.Line(line), line.Unit)
		}
	}
	return g
}

func sharesGrid(result *engine.Result, money Money) *Grid {
	g := &Grid{Align: "lrrr"}
	_, lcowUnit := InDollars(0, result.TotalUnits[engine.LCOW])
	perVolume, shareHeading := PerVolume(result), "Share"
	if !hasShares(result) {
		shareHeading = ""
	}
	if !slices.ContainsFunc(result.Breakdown.ByKind, func(share engine.Share) bool { return share.AnnualizedCost != 0 }) {
		return g
	}
	views := [][]engine.Share{result.Breakdown.ByUnit, result.Breakdown.ByKind}
	for i, title := range []string{"Annualized cost by unit", "Annualized cost by kind"} {
		if i > 0 {
			g.Row()
		}
		g.Header(title, result.Currency+"/yr", shareHeading, lcowUnit)
		for _, share := range views[i] {
			if share.AnnualizedCost == 0 && i > 0 {
				continue
			}
			lcow := ""
			if share.LCOW != nil {
				dollars, _ := InDollars(*share.LCOW, result.TotalUnits[engine.LCOW])
				lcow = perVolume.Text(dollars)
			}
			g.Row(ShareLabel(share), money.Text(share.AnnualizedCost), ShareOfTotal(result, share), lcow)
		}
	}
	return g
}

// ShareOfTotal writes a part of a breakdown as a percentage of the annualized cost.
func ShareOfTotal(result *engine.Result, share engine.Share) string {
	if !hasShares(result) {
		return ""
	}
	return Percent(share.AnnualizedCost, result.Totals[engine.TotalAnnualizedCost])
}

// hasShares is false once credits cancel nearly all the costs: a cost would be a vast or a negative share of what is left.
func hasShares(result *engine.Result) bool {
	costs := 0.0
	for _, share := range result.Breakdown.ByKind {
		costs += max(share.AnnualizedCost, 0)
	}
	return result.Totals[engine.TotalAnnualizedCost] > costs/10
}

// ShareLabel names a part of a breakdown.
func ShareLabel(share engine.Share) string {
	switch {
	case share.Group == engine.GroupUnit:
		return share.Name
	case share.Group == engine.GroupPlant:
		return "(plant)"
	case share.Name == engine.AggregateCapitalCost:
		return "Capital recovery: units"
	case share.Group == engine.GroupCapital:
		return "Capital recovery: " + strings.ReplaceAll(share.Name, "_", " ")
	}
	return Label(share.Name)
}

// Warnings writes the warnings, and then the caveats.
func Warnings(w io.Writer, warnings []engine.Warning) {
	for _, title := range []string{"Warnings", "Caveats"} {
		started := false
		for _, warning := range warnings {
			if (warning.Code == engine.WarnCaveat) != (title == "Caveats") {
				continue
			}
			if !started {
				fmt.Fprintf(w, "\n%s\n", title)
				started = true
			}
			Wrap(w, "  - ", warning.Message)
		}
	}
}
