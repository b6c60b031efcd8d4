package batch

import (
	"bytes"
	"encoding/csv"
	"io"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/report"
)

// Formats lists the ways to write a batch's rows. The first is the default.
func Formats() []string { return []string{"table", "csv", "json", "jsonl", "xlsx"} }

// ContentType is a format's media type.
func ContentType(format string) string {
	switch format {
	case "csv":
		return "text/csv; charset=utf-8"
	case "json":
		return "application/json"
	case "jsonl":
		return "application/jsonl"
	case "xlsx":
		return "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
	}
	return "text/plain; charset=utf-8"
}

// Writer writes a batch's rows.
type Writer interface {
	// Draft lays a chunk out, and is safe for concurrent use. Call what it returns in the chunks' order.
	Draft(chunk *Chunk) (write func() error)
	// End follows the last chunk, once the summary is complete.
	End() error
	// Close releases what the writer holds, whether or not it has ended.
	Close()
}

// NewWriter makes a writer, which writes nothing before its first chunk. It reads the summary's count only in End.
func NewWriter(w io.Writer, format string, summary *Summary) (Writer, error) {
	s := stream{w, summary}
	switch format {
	case "", "table":
		return textWriter{s}, nil
	case "csv":
		return csvWriter{s}, nil
	case "json", "jsonl":
		return jsonWriter{s, format == "jsonl"}, nil
	case "xlsx":
		return &bookWriter{stream: s}, nil
	}
	return nil, problem.Unknown("format", format, Formats())
}

// stream is what the writers share.
type stream struct {
	w       io.Writer
	summary *Summary
}

func (stream) End() error { return nil }
func (stream) Close()     {}

func (s stream) later(data []byte, fault error) func() error {
	return func() error {
		if fault == nil {
			_, fault = s.w.Write(data)
		}
		return fault
	}
}

// headings are those of a CSV file and a workbook.
func (s stream) headings() []string {
	var headings []string
	for _, column := range s.summary.Table.Columns {
		headings = append(headings, column.Heading)
	}
	for _, total := range s.summary.Totals {
		if slices.Contains(lastHeadings, total.Name) {
			total.Name = "totals." + total.Name
		}
		headings = append(headings, total.Name)
	}
	return append(headings, lastHeadings...)
}

// last gives the cells under lastHeadings.
func (s stream) last(chunk *Chunk, own []bool, row int) [4]string {
	var warnings, problems []string
	for _, position := range chunk.Warned[row] {
		if own[position] {
			warnings = append(warnings, chunk.Warnings[position].Message)
		}
	}
	for _, p := range chunk.Refusals[row].Problems {
		// The row is its place.
		unplaced := *p
		unplaced.Place = problem.Place{}
		problems = append(problems, unplaced.Error())
	}
	return [...]string{s.summary.Currency, strings.Join(warnings, " | "), strings.Join(problems, " | "), RowID(s.summary.ID, chunk.First+row)}
}

type csvWriter struct{ stream }

func (c csvWriter) Draft(chunk *Chunk) func() error {
	var b bytes.Buffer
	b.Grow(len(chunk.Cells) * (16*len(chunk.Totals) + 64))
	out := csv.NewWriter(&b)
	var record []string
	texts := func(cells []string) {
		for _, cell := range cells {
			record = append(record, report.CSVText(cell))
		}
	}
	end := func() {
		_ = out.Write(record) // the writer keeps its first error
		record = record[:0]
	}
	if chunk.First == 1 {
		texts(c.headings())
		end()
	}
	own := c.summary.ownWarnings(chunk)
	for row, cells := range chunk.Cells {
		texts(cells)
		refused := chunk.Refused(row)
		for i := range chunk.Totals {
			if record = append(record, ""); !refused {
				record[len(record)-1] = report.CSVNumber(chunk.Totals[i].At(row))
			}
		}
		last := c.last(chunk, own, row)
		texts(last[:])
		end()
	}
	out.Flush()
	return c.later(b.Bytes(), out.Error())
}
