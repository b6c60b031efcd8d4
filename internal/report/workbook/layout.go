package workbook

import (
	"cmp"
	"maps"
	"slices"

	"github.com/costwright/costwright/engine"
)

// The columns of a sheet of figures.
const (
	nameColumn   = "A"
	valueColumn  = "B"
	loggedColumn = "D"
	checkColumn  = "E"
	baseColumn   = "H"
)

func figureColumns(origin string, originWidth, notesWidth float64, last string) []column {
	return []column{
		{"Name", 38, false}, {"Value", 15, true}, {"Unit", 18, false}, {"As logged", 15, true}, {"Check", 13, false},
		{origin, originWidth, false}, {"Notes", notesWidth, false}, {last, 13, true},
	}
}

// section is a group of figures under one title.
type section struct {
	sheet   *sheet
	title   string
	figures []int
}

// The groups that belong to no unit. A unit's group is its number, from 1.
const (
	variablesGroup = iota - 4
	basisGroup
	pricesGroup
	indexGroup
	plantGroup  = engine.MaxUnits + 1
	totalsGroup = engine.MaxUnits + 2
)

// layOut gives each figure a row, with the units in the estimate's order and each one's steps in the plan's.
func (b *book) layOut() []*section {
	groups := map[*sheet]map[int][]int{b.inputs: {}, b.parameters: {}, b.indices: {}, b.calculation: {}}
	for i := range b.plan.Figures {
		f := &b.plan.Figures[i]
		onSheet, group := groups[b.sheetOf(f)], groupOf(f)
		onSheet[group] = append(onSheet[group], i)
	}
	var sections []*section
	for _, s := range b.sheets {
		row := headRows
		for _, group := range slices.Sorted(maps.Keys(groups[s])) {
			figures := groups[s][group]
			if group == indexGroup || group == variablesGroup && s == b.inputs {
				slices.SortFunc(figures, func(x, y int) int { return cmp.Compare(b.plan.Figures[x].Name, b.plan.Figures[y].Name) })
			}
			sections, row = append(sections, &section{s, b.titleOf(group), figures}), row+1
			for _, i := range figures {
				row++
				b.places[i] = place{s, row}
			}
		}
	}
	return sections
}

func (b *book) sheetOf(f *engine.Figure) *sheet {
	switch {
	case f.Rule != engine.Stated || f.Kind == engine.KindDollar:
		return b.calculation
	case f.Kind == engine.KindIndex:
		return b.indices
	case f.Kind == engine.KindParameter || f.Kind == engine.KindPrice:
		return b.parameters
	}
	return b.inputs
}

func groupOf(f *engine.Figure) int {
	switch {
	case f.Spot.Unit > 0:
		return f.Spot.Unit
	case f.Kind == engine.KindVariable:
		return variablesGroup
	case f.Kind == engine.KindParameter:
		return basisGroup
	case f.Kind == engine.KindPrice:
		return pricesGroup
	case f.Kind == engine.KindIndex || f.Kind == engine.KindDollar:
		return indexGroup
	case f.Spot.Section != "":
		return plantGroup
	}
	return totalsGroup
}

func (b *book) titleOf(group int) string {
	switch group {
	case variablesGroup:
		return "Variables"
	case basisGroup:
		return "Basis " + b.plan.Basis.Name
	case pricesGroup:
		return "Prices"
	case indexGroup:
		return "Escalation by " + b.plan.Basis.Index
	case plantGroup:
		return "Plant"
	case totalsGroup:
		return "Totals"
	}
	return b.plan.Units[group-1].Name + "  ·  " + b.UnitMethod(group-1)
}

// base refers, from a sheet, to the cell that holds a figure in base units.
func (b *book) base(figure int, from *sheet) string {
	return b.places[figure].sheet.at(baseColumn, b.places[figure].row, from)
}

// logged is a figure's value in base units.
func (b *book) logged(figure int) float64 { return b.Run.Column(figure)[0] }
