package batch

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/report"
)

// headline names the totals that fit on a terminal, and their headings.
var headline = [][2]string{
	{"total_capital_cost", "Capital"}, {"total_operating_cost", "Operating"}, {engine.TotalAnnualizedCost, "Annualized"}, {engine.LCOW, "LCOW"},
}

// textWriter writes a grid for each chunk.
type textWriter struct{ stream }

func (t textWriter) Draft(chunk *Chunk) func() error {
	grid, headings, units := &report.Grid{Align: "r"}, []string{"Row"}, []string{""}
	for _, column := range t.summary.Table.Columns {
		align := "r"
		if column.Figure == "" {
			align = "l"
		}
		grid.Align, headings, units = grid.Align+align, append(headings, problem.Shorten(column.Heading)), append(units, "")
	}
	var figures []func(row int) string
	for _, shown := range headline {
		if i := slices.IndexFunc(chunk.Totals, func(v Values) bool { return v.Name == shown[0] }); i >= 0 {
			text, unit := columnText(chunk, &chunk.Totals[i])
			grid.Align, headings, units, figures = grid.Align+"r", append(headings, shown[1]), append(units, unit), append(figures, text)
		}
	}
	grid.Align += "l"
	grid.Row(headings...)
	grid.Header(units...)
	var remarks bytes.Buffer
	own := t.summary.ownWarnings(chunk)
	for row, cells := range chunk.Cells {
		line := []string{strconv.Itoa(chunk.First + row)}
		for _, cell := range cells {
			line = append(line, problem.Shorten(cell))
		}
		for _, text := range figures {
			line = append(line, text(row))
		}
		last := t.last(chunk, own, row)
		for i, mark := range []string{"warning", "refused"} {
			if remark := last[i+1]; remark != "" {
				line = append(line, mark)
				report.Wrap(&remarks, "Row "+line[0]+": ", remark)
			}
		}
		grid.Row(line...)
	}
	text := strings.TrimSuffix(grid.String()+"\n"+remarks.String(), "\n\n")
	if chunk.First > 1 {
		text = "\n" + text
	}
	return t.later([]byte(strings.TrimSuffix(text, "\n")+"\n"), nil)
}

// columnText writes a total with the same decimals in every row, and LCOW in plain dollars.
func columnText(chunk *Chunk, values *Values) (text func(row int) string, unit string) {
	scale, unit, digits := 1.0, values.Unit, 5
	if values.Name == engine.LCOW {
		scale, unit = report.InDollars(1, unit)
		digits = 4
	}
	largest := 0.0
	for row := range chunk.Cells {
		largest = max(largest, math.Abs(scale*values.At(row)))
	}
	decimals := min(report.Decimals(largest, digits), 8)
	return func(row int) string {
		if chunk.Refused(row) {
			return ""
		}
		value := scale * values.At(row)
		return report.Fixed(value, max(decimals, min(report.Decimals(value, 3), 8)))
	}, unit
}
