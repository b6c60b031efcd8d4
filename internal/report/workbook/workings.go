package workbook

import (
	"fmt"
	"math"
	"regexp"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/formula"
	"github.com/costwright/costwright/engine/quantity"
)

// formulaSheet is the workbook as one figure's formula sees it from the Calculation sheet.
type formulaSheet struct {
	*book
	figure *engine.Figure
}

func (s *formulaSheet) Name(i int) (string, float64) {
	used := s.figure.Uses[i]
	return s.base(used, s.calculation), s.logged(used)
}

func (s *formulaSheet) Table(table *formula.Table) (x, y string) {
	return s.tableRanges[table][0], s.tableRanges[table][1]
}

// localCell finds the references that name no sheet, and so mean the Calculation sheet.
var localCell = regexp.MustCompile(`(^|[^!:\w])(` + baseColumn + `\d)`)

func (s *formulaSheet) Part(part string, value float64) string {
	part = localCell.ReplaceAllString(part, "${1}"+s.calculation.name+"!${2}")
	words := "Part of its formula"
	if math.IsNaN(value) || math.IsInf(value, 0) {
		words += ", in a branch that is not taken"
	}
	row := s.workings.add(text(s.figure.ShortName(), style{}), text(words, style{look: quiet}), cell{part, value, baseStyle})
	return s.workings.at("C", row, nil)
}

// sum adds figures up in base units. A long sum lists its terms, since a formula's length is limited.
func (b *book) sum(name string, terms []int, from *sheet) string {
	if len(terms) == 0 {
		return "0"
	}
	if len(terms) <= mostTerms {
		return b.joined(terms, "+", from)
	}
	first := b.workings.rows + 1
	for _, term := range terms {
		b.workings.add(b.working(name, term)...)
	}
	return "SUM(" + b.workings.span("C", first, b.workings.rows) + ")"
}

func (b *book) working(purpose string, figure int) []cell {
	return []cell{
		text(purpose, style{}), text(b.plan.Figures[figure].ShortName(), style{}), {b.base(figure, b.workings), b.logged(figure), baseStyle},
	}
}

// sameness is the relative change in what code is given that still counts as none. It leaves room for the
// spreadsheet's own rounding.
const sameness = 1e-10

// changesTo gives the cell that counts how many of the values that a figure's code was given have changed.
func (b *book) changesTo(f *engine.Figure) string {
	if count, ok := b.staleness[f.Spot.Unit]; ok {
		return count
	}
	s, purpose := b.workings, "The code of "+b.plan.Units[f.Spot.Unit-1].Name
	first := s.rows + 1
	for _, given := range f.Given() {
		changed := fmt.Sprintf("IF(ISNUMBER(C%d),IF(ABS(C%[1]d-D%[1]d)<=%s*ABS(D%[1]d),0,1),1)", s.rows+1, number(sameness))
		s.add(append(b.working(purpose, given), cell{value: b.logged(given), style: baseStyle}, cell{formula: changed, value: 0})...)
	}
	count := cell{value: 0, style: style{look: total}}
	if s.rows >= first {
		count.formula = fmt.Sprintf("SUM(E%d:E%d)", first, s.rows)
	}
	blank := cell{style: count.style}
	b.staleness[f.Spot.Unit] = s.at("E", s.add(text(purpose, count.style), text("Changes", count.style), blank, blank, count), nil)
	return b.staleness[f.Spot.Unit]
}

func (b *book) writeTables() {
	for _, table := range b.plan.Basis.Tables {
		b.writeTable(b.plan.Basis.Name, table)
	}
	for _, unit := range b.plan.Units {
		for _, table := range unit.Declaration.Tables {
			b.writeTable(unit.Declaration.Name, table)
		}
	}
}

var readings = map[formula.Interpolation]string{
	formula.Linear: "straight between points", formula.Log: "a power law between points", formula.Next: "the next size up",
}

// writeTable writes a table once, for all the units that read it. Its y may be changed.
func (b *book) writeTable(owner string, table *formula.Table) {
	if _, written := b.tableRanges[table]; written {
		return
	}
	s := b.tables
	s.addBand(fmt.Sprintf("%s  ·  %s: %s, and no result outside them", table.Name, owner, readings[table.Interpolation]))
	checks := limits{Checks: engine.Checks{Low: math.Inf(-1), High: math.Inf(1), ValidLow: math.Inf(-1), ValidHigh: math.Inf(1)}}
	if table.Interpolation == formula.Log {
		checks.Low = aboveZero
	}
	first := s.rows + 1
	for _, point := range table.Points {
		row := s.rows + 1
		s.add(
			text(table.Name+" at "+quantity.Quantity{Value: point[0], Unit: table.X}.String(), style{}), cell{value: point[1], style: style{look: editable}},
			text(table.Y.Text, style{indented: true}), cell{value: point[1], style: style{look: quiet}},
			checks.check(s.at(valueColumn, row, s), point[1], changedTest(row)),
			text(table.Source, style{}), cell{}, cell{value: point[0], style: style{look: quiet}},
		)
	}
	b.tableRanges[table] = [2]string{s.span(baseColumn, first, s.rows), s.span(valueColumn, first, s.rows)}
}
