package batch

import (
	"bytes"
	"cmp"
	"encoding/json"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
)

// Row is one row as JSON has it. It has totals and warnings, or problems.
type Row struct {
	ID string `json:"id"`
	// Row counts the batch's rows from 1, and Line the file's.
	Row      int                `json:"row"`
	Line     int                `json:"line"`
	Cells    map[string]string  `json:"cells"`
	Currency string             `json:"currency"`
	Totals   map[string]float64 `json:"totals,omitzero"`
	Warnings []engine.Warning   `json:"warnings,omitzero"`
	Problems problem.List       `json:"problems,omitempty"`
}

// TotalsOf gives the totals of a row that was not refused.
func (c *Chunk) TotalsOf(row int) map[string]float64 {
	totals := make(map[string]float64, len(c.Totals))
	for i := range c.Totals {
		totals[c.Totals[i].Name] = c.Totals[i].At(row)
	}
	return totals
}

// jsonWriter writes {"rows": […], "batch": summary}, or just the rows, one a line.
type jsonWriter struct {
	stream
	lines bool
}

func (j jsonWriter) Draft(chunk *Chunk) func() error {
	var b bytes.Buffer
	var err error
	for i, cells := range chunk.Cells {
		row := Row{
			ID: RowID(j.summary.ID, chunk.First+i), Row: chunk.First + i, Line: chunk.Lines[i], Cells: make(map[string]string, len(cells)),
			Currency: j.summary.Currency, Problems: chunk.Refusals[i].Problems,
		}
		for column, cell := range cells {
			row.Cells[j.summary.Table.Columns[column].Heading] = cell
		}
		if !chunk.Refused(i) {
			row.Totals, row.Warnings = chunk.TotalsOf(i), chunk.WarningsOf(i)
		}
		switch {
		case j.lines:
		case row.Row == 1:
			b.WriteString("{\"rows\": [\n ")
		default:
			b.WriteByte(',')
		}
		err = cmp.Or(err, encode(&b, row))
	}
	return j.later(b.Bytes(), err)
}

func (j jsonWriter) End() error {
	if j.lines {
		return nil
	}
	b := bytes.NewBufferString("], \"batch\": ")
	err := encode(b, j.summary)
	b.WriteString("}\n")
	return j.later(b.Bytes(), err)()
}

func encode(b *bytes.Buffer, value any) error {
	encoder := json.NewEncoder(b)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
