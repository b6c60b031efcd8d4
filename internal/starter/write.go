package starter

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/equipment"
	"github.com/costwright/costwright/internal/report"
)

// Formats lists the forms that a starter takes. The first is the default.
func Formats() []string { return []string{"yaml", "json", "csv", "xlsx"} }

// File is a starter's content.
type File struct {
	Data []byte `json:"data"`
	// Notes say what the user must see to.
	Notes []string `json:"notes,omitempty"`
}

// File writes the starter in a format.
func (s *Starter) File(format string) (*File, error) {
	var b bytes.Buffer
	var err error
	switch format {
	case "", "yaml":
		s.writeYAML(&b)
	case "json":
		encoder := json.NewEncoder(&b)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		err = encoder.Encode(s.estimate)
	case "csv":
		rows, _ := s.rows()
		for _, row := range rows {
			for i, cell := range row {
				row[i] = report.CSVText(cell)
			}
		}
		err = csv.NewWriter(&b).WriteAll(rows)
	case "xlsx":
		err = s.writeBook(&b)
	default:
		err = problem.Unknown("format", format, Formats())
	}
	return &File{Data: b.Bytes(), Notes: s.notes}, err
}

const (
	fromExamples = "The inputs are from the methods' worked examples. Replace them with your own."
	aboutBasis   = "standard, detailed, zero_order or one of your own"
	aboutProduct = "the water produced; with it the result has LCOW"
)

// rows is the starter as an equipment list, and the position in it of the header. Every row is as wide as the widest.
func (s *Starter) rows() (rows [][]string, header int) {
	sheet := equipment.Lay(s.estimate)
	rows = append([][]string{{"# Settings, then one row for each unit. A cell that starts with # is a comment."}}, sheet.Settings...)
	if s.units != nil {
		rows = append(rows, []string{"# product_flow", "1000 m^3/h", "# " + aboutProduct}, []string{"# prices.electricity", "0.1 " + s.estimate.Currency + "/kWh"},
			[]string{"# " + fromExamples})
		sheet.Header = append(sheet.Header, "notes")
	}
	for i, u := range s.units {
		notes := []string{u.declaration.Title}
		for _, input := range u.declaration.Inputs {
			if about := aboutInput(input); about != "" {
				notes = append(notes, input.Name+": "+about)
			}
		}
		sheet.Units[i] = append(sheet.Units[i], oneLine(strings.Join(notes, ". ")))
	}
	header = len(rows) + 1
	rows = slices.Concat(rows, [][]string{nil, sheet.Header}, sheet.Units)
	for i, row := range rows {
		rows[i] = append(row, make([]string, max(len(sheet.Header), 3)-len(row))...)
	}
	return rows, header
}

func (s *Starter) writeBook(b *bytes.Buffer) error {
	const sheet, widest = "Equipment", 34
	book := excelize.NewFile()
	defer book.Close()
	heading, err1 := book.NewStyle(&excelize.Style{
		Font: &excelize.Font{Family: "Calibri", Size: 11, Bold: true}, Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"DDE6EE"}},
	})
	comment, err2 := book.NewStyle(&excelize.Style{Font: &excelize.Font{Family: "Calibri", Size: 11, Italic: true, Color: "666666"}})
	// A cell formatted as text stays text when its formula is edited.
	text, err3 := book.NewStyle(&excelize.Style{NumFmt: 49})
	errs := []error{err1, err2, err3, book.SetSheetName("Sheet1", sheet)}
	rows, header := s.rows()
	widths := make([]int, len(rows[header]))
	for r, row := range rows {
		for c, cell := range row {
			if cell == "" {
				continue
			}
			at, err := excelize.CoordinatesToCellName(c+1, r+1)
			var value any = cell
			if number, err := strconv.ParseFloat(cell, 64); err == nil && c > 0 {
				value = number
			}
			style := 0
			switch {
			case r == header:
				style = heading
			case strings.HasPrefix(row[0], "#"):
				style = comment
			case strings.HasPrefix(cell, "="):
				style = text
			}
			if style != comment || row[1] != "" && c < 2 {
				widths[c] = max(widths[c], len(cell))
			}
			errs = append(errs, err, book.SetCellValue(sheet, at, value), book.SetCellStyle(sheet, at, at, style))
		}
	}
	for c, width := range widths {
		name, err := excelize.ColumnNumberToName(c + 1)
		errs = append(errs, err, book.SetColWidth(sheet, name, name, float64(min(width, widest)+3)))
	}
	return errors.Join(append(errs, book.Write(b))...)
}
