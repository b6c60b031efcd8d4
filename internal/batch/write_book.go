package batch

import (
	"errors"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const rowsSheet, aboutSheet = "Rows", "About"

// bookWriter writes values, not formulas: a sheet of the rows, and one that says where they came from.
type bookWriter struct {
	stream
	book  *excelize.File
	sheet *excelize.StreamWriter
	// money and ratio are the styles of large and small figures.
	money, ratio int
}

func (b *bookWriter) begin() error {
	b.book = excelize.NewFile()
	bold, err1 := b.book.NewStyle(&excelize.Style{Font: &excelize.Font{Family: "Calibri", Size: 11, Bold: true}})
	var err2, err3 error
	b.money, err2 = b.book.NewStyle(&excelize.Style{CustomNumFmt: new("#,##0")})
	b.ratio, err3 = b.book.NewStyle(&excelize.Style{CustomNumFmt: new("0.0000")})
	err := errors.Join(err1, err2, err3, b.book.SetSheetName("Sheet1", rowsSheet))
	if err == nil {
		b.sheet, err = b.book.NewStreamWriter(rowsSheet)
	}
	if err != nil {
		return err
	}
	var header []any
	for i, heading := range b.headings() {
		header = append(header, excelize.Cell{StyleID: bold, Value: heading})
		err = errors.Join(err, b.sheet.SetColWidth(i+1, i+1, float64(min(max(len(heading)+3, 12), 45))))
	}
	frozen := &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	return errors.Join(err, b.sheet.SetPanes(frozen), b.sheet.SetRow("A1", header))
}

func (b *bookWriter) Draft(chunk *Chunk) func() error {
	return func() error {
		if b.book == nil {
			if err := b.begin(); err != nil {
				return err
			}
		}
		own := b.summary.ownWarnings(chunk)
		for row := range chunk.Cells {
			if err := b.sheet.SetRow("A"+strconv.Itoa(chunk.First+row+1), b.cells(chunk, own, row)); err != nil {
				return err
			}
		}
		return nil
	}
}

func (b *bookWriter) cells(chunk *Chunk, own []bool, row int) []any {
	var cells []any
	for i, text := range chunk.Cells[row] {
		var cell any
		if number, err := strconv.ParseFloat(text, 64); err == nil && b.summary.Table.Columns[i].Figure != "" && !strings.ContainsAny(text, notDecimal) {
			cell = number
		} else if text != "" {
			cell = text
		}
		cells = append(cells, cell)
	}
	for i := range chunk.Totals {
		cell := excelize.Cell{StyleID: b.money}
		if value := chunk.Totals[i].At(row); !chunk.Refused(row) {
			if cell.Value = value; value != 0 && max(value, -value) < 1000 {
				cell.StyleID = b.ratio
			}
		}
		cells = append(cells, cell)
	}
	for _, text := range b.last(chunk, own, row) {
		if cells = append(cells, nil); text != "" {
			cells[len(cells)-1] = text
		}
	}
	return cells
}

func (b *bookWriter) End() error {
	s := b.summary
	about := [][]any{
		{"Estimate", s.Name}, {"Table", s.Table.File}, {"Audit record", s.ID}, {"Catalog revision", s.Catalog.Revision},
		{"Rows costed", s.Costed}, {"Rows refused", s.Refused}, {},
	}
	for _, caveat := range s.Caveats {
		about = append(about, []any{"Caveat", caveat.Message})
	}
	for _, note := range s.Notes {
		about = append(about, []any{"Note", note})
	}
	about = append(about, []any{}, []any{"Total", "Unit"})
	for _, total := range s.Totals {
		about = append(about, []any{total.Name, total.Unit})
	}
	_, err := b.book.NewSheet(aboutSheet)
	err = errors.Join(err, b.book.SetColWidth(aboutSheet, "A", "B", 40))
	for i, row := range about {
		err = errors.Join(err, b.book.SetSheetRow(aboutSheet, "A"+strconv.Itoa(i+1), &row))
	}
	if err = errors.Join(err, b.sheet.Flush()); err != nil {
		return err
	}
	return b.book.Write(b.w)
}

// Close removes the temporary file that a long sheet is kept in.
func (b *bookWriter) Close() {
	if b.book != nil {
		b.book.Close()
	}
}
