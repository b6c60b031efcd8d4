package web

import (
	"cmp"
	"html/template"
	"maps"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/chart"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/internal/service"
)

// figure is a number as a page shows it, with the address of its explanation.
type figure struct {
	Label, Text, Unit, Link string
	// Sum marks a line that adds up those before it.
	Sum bool
}

type resultPage struct {
	*service.Logged
	Heading estimateHeading
	// Faults say why there is no result.
	Faults faults
	// From is the estimate that this one was edited from.
	From                         string
	Tiles                        []figure
	Notes                        notes
	ByUnit, ByKind               template.HTML
	Units                        []unitRow
	Sums                         unitRow
	PlantFlows                   []flowRow
	PlantFlowCost                string
	Capital, Operating, Headline []figure
}

type unitRow struct {
	engine.UnitResult
	MethodName, Factor                      string
	Direct, Capital, Fixed, Variable, Flows figure
	// Measures are the inputs, and then the outputs.
	Measures []figure
	FlowRows []flowRow
}

type flowRow struct{ Rate, Cost figure }

// estimateHeading tops each of the pages about one estimate.
type estimateHeading struct {
	*service.Logged
	// ID is the record's, or ID:ROW for a row of a batch.
	ID, Title  string
	Batch, Row string
	Tabs       []tab
}

func (v *visit) headingOf(logged *service.Logged) estimateHeading {
	path := "/estimates/" + v.id()
	h := estimateHeading{Logged: logged, ID: v.id(), Title: cmp.Or(logged.Record.Name, "Unnamed estimate")}
	h.Batch, h.Row, _ = strings.Cut(h.ID, ":")
	if logged.Result == nil {
		return h
	}
	h.Tabs = []tab{{Label: "Result", Path: path}, {Label: "Explanation", Path: path + "/explain"}}
	if v.mayEstimate() {
		h.Tabs = append(h.Tabs, tab{Label: "Sensitivity", Path: path + "/sensitivity"}, tab{Label: "Risk", Path: path + "/risk"})
	}
	for i := range h.Tabs {
		h.Tabs[i].Current = h.Tabs[i].Path == v.r.URL.Path
	}
	return h
}

func explainLink(id, name string) string { return link("/estimates/"+id+"/explain", "figure", name) }

func (v *visit) resultPage() error {
	logged, err := v.Service.Logged(v.ctx, v.id())
	if err != nil {
		return err
	}
	page := &resultPage{Logged: logged, Heading: v.headingOf(logged), From: v.value("from")}
	if logged.Result == nil {
		if page.Faults = faultsOf(logged.Problems.Err()); logged.Request.File == "" && logged.Request.Estimate != nil {
			page.Faults.withoutPlaces()
		}
		return v.show("refused", page)
	}
	f := figures{logged.Result, report.MoneyOf(logged.Result)}
	page.Notes = notesOf(f.Warnings)
	page.ByUnit, page.ByKind = f.shares("by unit", f.Breakdown.ByUnit), f.shares("by kind", f.Breakdown.ByKind)
	summary := report.Summarize(f.Result)
	page.Capital, page.Operating, page.Headline = f.lines(summary.Capital), f.lines(summary.Operating), f.lines(summary.Headline)
	all := slices.Concat(page.Capital, page.Operating, page.Headline)
	for _, name := range []string{report.TotalCapital, report.TotalOperating, engine.TotalAnnualizedCost, engine.LCOW} {
		if i := slices.IndexFunc(all, func(line figure) bool { return line.Label == report.Label(name) }); i >= 0 {
			page.Tiles = append(page.Tiles, all[i])
		}
	}
	for _, unit := range f.Units {
		page.Units = append(page.Units, f.unit(unit))
	}
	total := func(name string) figure { return f.amount("totals."+name, f.Totals[name]) }
	page.Sums = unitRow{
		Direct: total(engine.AggregateDirectCapitalCost), Capital: total(engine.AggregateCapitalCost), Flows: total(engine.AggregateFlowCost),
		Fixed: total(engine.AggregateFixedOperatingCost), Variable: total(engine.AggregateVariableOperatingCost),
	}
	page.PlantFlows, page.PlantFlowCost = f.flows("", f.Flows, f.FlowCosts), f.money.Text(report.FlowCost(f.FlowCosts))
	return v.show("result", page)
}

type notes struct{ Warnings, Caveats []string }

func notesOf(all []engine.Warning) (n notes) {
	for _, w := range all {
		if w.Code == engine.WarnCaveat {
			n.Caveats = append(n.Caveats, w.Message)
		} else {
			n.Warnings = append(n.Warnings, w.Message)
		}
	}
	return n
}

// figures writes a result's numbers.
type figures struct {
	*engine.Result
	money report.Money
}

func (f figures) amount(name string, value float64) figure {
	return figure{Text: f.money.Text(value), Link: explainLink(f.ID, name)}
}

func (f figures) measure(prefix, name string, m engine.Measure) figure {
	return figure{Label: name, Text: report.Number(m.Value), Unit: m.Unit, Link: explainLink(f.ID, prefix+name)}
}

func (f figures) lines(lines []report.Line) (shown []figure) {
	for _, line := range lines {
		shown = append(shown, figure{
			Label: line.Label, Text: f.money.Line(line), Unit: line.Unit, Link: explainLink(f.ID, "totals."+line.Name), Sum: line.Sum,
		})
	}
	return shown
}

func (f figures) unit(unit engine.UnitResult) unitRow {
	prefix := "units." + unit.Name + "."
	row := unitRow{
		UnitResult: unit, MethodName: report.MethodOf(unit), Factor: report.FactorOf(unit),
		Direct:   f.amount(prefix+engine.DirectCapitalCost, unit.DirectCapitalCost),
		Capital:  f.amount(prefix+engine.CapitalCost, unit.CapitalCost),
		Fixed:    f.amount(prefix+engine.FixedOperatingCost, unit.FixedOperatingCost),
		Variable: f.amount(prefix+engine.VariableOperatingCost, unit.VariableOperatingCost),
		Flows:    figure{Text: f.money.Text(report.FlowCost(unit.FlowCosts))},
		FlowRows: f.flows(prefix, unit.Flows, unit.FlowCosts),
	}
	if len(row.FlowRows) == 1 {
		row.Flows.Link = row.FlowRows[0].Cost.Link
	} else if len(row.FlowRows) > 1 {
		// The sum is no figure of the plan. The unit's explanation has each of its flows.
		row.Flows.Link = explainLink(f.ID, "units."+unit.Name)
	}
	for _, measures := range []map[string]engine.Measure{unit.Inputs, unit.Outputs} {
		for _, name := range slices.Sorted(maps.Keys(measures)) {
			row.Measures = append(row.Measures, f.measure(prefix, name, measures[name]))
		}
	}
	return row
}

func (f figures) flows(prefix string, rates map[string]engine.Measure, costs map[string]float64) (rows []flowRow) {
	for _, name := range slices.Sorted(maps.Keys(rates)) {
		rows = append(rows, flowRow{f.measure(prefix+engine.FlowPrefix, name, rates[name]), f.amount(prefix+"flow_costs."+name, costs[name])})
	}
	return rows
}

func (f figures) shares(view string, shares []engine.Share) template.HTML {
	bars := chart.Bars{Caption: chart.Caption{Title: "Annualized cost " + view, Format: f.money.Text}, Most: 8}
	for _, share := range shares {
		if share.AnnualizedCost != 0 {
			bars.Items = append(bars.Items, chart.Item{
				Label: report.ShareLabel(share), Value: share.AnnualizedCost,
				Detail: report.Percent(share.AnnualizedCost, f.Totals[engine.TotalAnnualizedCost]),
			})
		}
	}
	if len(bars.Items) == 0 {
		return ""
	}
	slices.SortStableFunc(bars.Items, func(a, b chart.Item) int { return cmp.Compare(b.Value, a.Value) })
	return bars.SVG()
}
