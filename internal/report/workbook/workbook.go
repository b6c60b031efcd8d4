// Package workbook writes an estimate as an Excel workbook with live formulas.
//
// Each figure of the plan has a row. Its last column holds the figure in base units, where the formulas work exactly as
// the engine does; the Value column shows it in an engineer's unit. Every row checks itself, the Checks sheet counts the
// faults, and while there is one the results are #N/A.
package workbook

import (
	"cmp"
	"context"
	"io"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/formula"
	"github.com/costwright/costwright/internal/report"
)

// book is a workbook being written. Its sheets are streams, so each figure's place is settled before any is written.
type book struct {
	*report.Document
	ctx  context.Context
	plan *engine.Plan
	file *excelize.File
	// err is the first failure. Nothing is written after it.
	err    error
	styles map[style]int
	sheets []*sheet

	summary, units, flows, inputs, parameters, indices, tables, calculation, workings, notes, checks *sheet

	places []place
	// tableRanges holds the x and y of each lookup table.
	tableRanges map[*formula.Table][2]string
	// staleness holds, for each unit with code, the cell that counts its changed inputs and parameters.
	staleness map[int]string
}

// place is the row of a figure.
type place struct {
	sheet *sheet
	row   int
}

// Write writes the workbook.
func Write(ctx context.Context, w io.Writer, document *report.Document) error {
	b := &book{
		Document: document, ctx: ctx, plan: document.Run.Plan, file: excelize.NewFile(), styles: map[style]int{},
		places: make([]place, len(document.Run.Plan.Figures)), tableRanges: map[*formula.Table][2]string{}, staleness: map[int]string{},
	}
	defer b.file.Close()
	if b.openSheets(); b.err != nil {
		return b.err
	}
	sections := b.layOut()
	b.writeTables()
	for _, section := range sections {
		b.writeSection(section)
	}
	b.writeNotes()
	b.writeChecks()
	b.writeSummary()
	b.writeUnits()
	b.writeFlows()
	for _, s := range b.sheets {
		s.finish()
	}
	logged := document.Time.UTC().Format(time.RFC3339)
	b.try(b.file.SetDocProps(&excelize.DocProperties{
		Title: plain(document.Title()), Creator: plain(document.Actor), Identifier: document.Result.ID, Created: logged, Modified: logged,
	}))
	b.try(b.file.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
	if b.err != nil {
		return b.err
	}
	return b.file.Write(w)
}

func (b *book) try(err error) { b.err = cmp.Or(b.err, err) }

func (b *book) openSheets() {
	b.try(b.file.SetSheetName("Sheet1", summaryName))
	b.summary = b.open(summaryName, "", column{width: 42}, column{width: 17}, column{width: 19}, column{width: 17}, column{width: 11})
	money, yearly := "\n"+b.Result.Currency, "\n"+b.Result.Currency+"/year"
	b.units = b.open("Units", "Costs by unit",
		column{"Unit", 24, false}, column{"Method", 38, false}, column{"Direct capital" + money, 16, true}, column{"Factor", 8, false},
		column{"Capital" + money, 16, true}, column{"Own fixed cost" + yearly, 18, true}, column{"Own variable cost" + yearly, 18, true},
		column{"Flows" + yearly, 18, true})
	b.flows = b.open("Flows", "Energy, chemicals and other flows",
		column{"Unit", 24, false}, column{"Flow", 28, false}, column{"Rate", 14, true}, column{"", 14, false}, column{"Price", 14, true},
		column{"", 22, false}, column{"Annual cost" + yearly, 18, true})
	b.inputs = b.open("Inputs", "Inputs stated in the estimate", figureColumns("Source", 12, 44, "In base units")...)
	b.parameters = b.open("Parameters", "Parameters and prices", figureColumns("Source", 42, 36, "In base units")...)
	b.indices = b.open("Indices", "Cost index values", figureColumns("Source", 48, 8, "In base units")...)
	b.tables = b.open("Tables", "Lookup tables", figureColumns("Source", 48, 8, "Looked up by")...)
	b.calculation = b.open("Calculation", "Every step, from the inputs to the totals", figureColumns("Formula", 46, 32, "In base units")...)
	b.notes = b.open("Notes", "Caveats, assumptions and sources", column{"Subject", 30, false}, column{"Note", 100, false}, column{"Check", 16, false})
	b.checks = b.open(checksName, "Checks", column{"Check", 62, false}, column{"Count", 9, true}, column{"First", 50, false})
	b.workings = b.open("Workings", "Parts of long formulas and sums, and what the methods in code were given",
		column{"For", 44, false}, column{"Part", 44, false}, column{"In base units", 16, true}, column{"As logged", 16, true}, column{"Changed", 10, true})
}
