package workbook

import (
	"fmt"
	"slices"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/quantity"
	"github.com/costwright/costwright/internal/report"
)

const summaryName = "Summary"

// result shows a formula in base units in another unit, unless there is a fault anywhere: the engine would give no result.
func result(base string, logged float64, unit quantity.Unit, s style) cell {
	value := unit.FromBase(logged)
	if s.format == "" {
		s.format = formatFor(value)
	}
	return cell{fmt.Sprintf("IF(%s=0,%s,NA())", faultCount, fromBase(base, unit)), value, s}
}

func (b *book) shown(figure int, unit quantity.Unit, s style) cell {
	return result(b.base(figure, nil), b.logged(figure), unit, s)
}

func (b *book) totalNamed(name string) int {
	return b.plan.Totals[slices.IndexFunc(b.plan.Totals, func(total engine.Named) bool { return total.Name == name })].Figure
}

func (b *book) money(l look) style {
	return style{look: l, format: withDecimals(report.MoneyOf(b.Result).Decimals())}
}

func (b *book) yearly() quantity.Unit { return b.plan.Reported(b.totalNamed(engine.AggregateFlowCost)) }

func (b *book) writeSummary() {
	s := b.summary
	s.addTall(30, text(b.Title(), style{look: titled}))
	s.addStatus(b.status(), 30)
	summary := report.SummarizeAll(b.Result)
	for i, lines := range [][]report.Line{summary.Headline, summary.Capital, summary.Operating} {
		s.addHeadings(column{heading: []string{"Results", "Capital cost", "Operating cost"}[i]}, column{"Value", 0, true}, column{heading: "Unit"},
			column{"As logged", 0, true}, column{"Change", 0, true})
		for _, line := range lines {
			b.writeLine(line, i > 0 && !line.Sum)
		}
		s.addTall(10)
	}
	s.addBand("This estimate")
	facts := b.Scope()
	if count := len(b.Result.Warnings); count > 0 {
		facts = append(facts, report.Fact{Label: "Warnings and caveats", Text: fmt.Sprintf("%d: see the Notes sheet", count)})
	}
	for _, fact := range append(facts, b.Record()...) {
		b.writeFact(text(fact.Label, style{}), fact.Text)
	}
	s.addTall(10)
	s.addBand("Using this workbook")
	b.writeFact(text("A value that you may change", style{look: editable}),
		"These are on the Inputs, Parameters and Indices sheets, and everything follows from them. What you change here is not logged.")
	if len(b.staleness) > 0 {
		b.writeFact(text("A value from a method's code", style{look: frozen}),
			"A workbook cannot recalculate these. If anything that such a unit is given changes, the results are withheld: cost it again with the engine.")
	}
	b.writeFact(text("Formulas", style{}), "They are in the last column of the Calculation sheet, and work in base units: m, kg, s, K and "+
		quantity.Dollar(b.plan.Currency.Year).Text+". The sheets are protected against slips, with no password.")
}

func (b *book) writeLine(line report.Line, indented bool) {
	figure := b.totalNamed(line.Name)
	unit, s := b.plan.Reported(figure), style{}
	if line.Name == engine.LCOW {
		unit = b.plan.Figures[figure].Unit
	}
	if line.Cost {
		s = b.money(normal)
	}
	if line.Sum {
		s.look = total
	}
	now := b.shown(figure, unit, s)
	then := cell{value: now.value, style: now.style}
	if !line.Sum {
		then.style.look = quiet
	}
	change := fmt.Sprintf(`IF(ABS(B%d-D%[1]d)<=1E-9*ABS(D%[1]d),"",IF(D%[1]d=0,"new",(B%[1]d-D%[1]d)/ABS(D%[1]d)))`, b.summary.rows+1)
	b.summary.add(text(line.Label, style{look: s.look, indented: indented}), now, text(unit.Text, style{look: s.look, indented: true}), then,
		cell{change, "", style{look: s.look, format: "+0.00%;-0.00%", right: true}})
}

func (b *book) writeFact(label cell, content string) {
	width := 0.0
	for _, c := range b.summary.columns[1:] {
		width += c.width
	}
	b.summary.addAcross(1, heightOf(content, width), label, text(content, style{}), cell{}, cell{}, cell{})
}

func (b *book) writeUnits() {
	s, money, yearly := b.units, b.money(normal), b.yearly()
	flowCosts := func(name string, flows []engine.PlannedFlow) cell {
		var costs []int
		logged := 0.0
		for _, flow := range flows {
			costs, logged = append(costs, flow.Cost), logged+b.logged(flow.Cost)
		}
		return result("("+b.sum("Flows of "+name, costs, s)+")", logged, yearly, money)
	}
	for i, unit := range b.plan.Units {
		s.add(text(unit.Name, style{}), text(report.MethodOf(b.Result.Units[i]), style{look: quiet}), b.shown(unit.DirectCapital, b.plan.Currency, money),
			text(unit.CostFactor, style{indented: true}), b.shown(unit.Capital, b.plan.Currency, money), b.shown(unit.Fixed, yearly, money),
			b.shown(unit.Variable, yearly, money), flowCosts(unit.Name, unit.Flows))
	}
	if len(b.plan.Flows) > 0 {
		s.add(text("(plant)", style{}), text("flows of no unit", style{look: quiet}), cell{}, cell{}, cell{}, cell{}, cell{}, flowCosts("the plant", b.plan.Flows))
	}
	blank := cell{style: style{look: total}}
	s.add(text("Sum", blank.style), blank, b.aggregate(engine.AggregateDirectCapitalCost), blank, b.aggregate(engine.AggregateCapitalCost),
		b.aggregate(engine.AggregateFixedOperatingCost), b.aggregate(engine.AggregateVariableOperatingCost), b.aggregate(engine.AggregateFlowCost))
}

func (b *book) aggregate(name string) cell {
	figure := b.totalNamed(name)
	return b.shown(figure, b.plan.Reported(figure), b.money(total))
}

func (b *book) writeFlows() {
	s, money, yearly := b.flows, b.money(normal), b.yearly()
	write := func(owner string, flows []engine.PlannedFlow) {
		for _, flow := range flows {
			rate, price := b.plan.Figures[flow.Rate].Unit, b.plan.Figures[flow.Price].Unit
			s.add(text(owner, style{}), text(flow.Name, style{}), b.shown(flow.Rate, rate, style{}), text(rate.Text, style{indented: true}),
				b.shown(flow.Price, price, style{}), text(price.Text, style{indented: true}), b.shown(flow.Cost, yearly, money))
		}
	}
	for _, unit := range b.plan.Units {
		write(unit.Name, unit.Flows)
	}
	write("(plant)", b.plan.Flows)
	if blank := (cell{style: style{look: total}}); !s.isEmpty() {
		s.add(text("Sum", blank.style), blank, blank, blank, blank, blank, b.aggregate(engine.AggregateFlowCost))
	}
}
