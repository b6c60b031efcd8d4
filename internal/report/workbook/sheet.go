package workbook

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rivo/uniseg"
	"github.com/xuri/excelize/v2"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/report"
)

// Every sheet has its title in the first row and the workbook's status in the second. All but the summary then head
// their columns.
const (
	statusRow = 2
	headRows  = 3
)

type sheet struct {
	*book
	name    string
	stream  *excelize.StreamWriter
	columns []column
	rows    int
}

type column struct {
	heading string
	width   float64
	numeric bool
}

// cell is a value, or a formula with the value that it has now. Text is never read as a formula.
type cell struct {
	formula string
	value   any
	style   style
}

func text(content string, s style) cell { return cell{value: plain(content), style: s} }

func plain(content string) string { return strings.ToValidUTF8(problem.Printable(content), "\ufffd") }

func number(value float64) string { return strconv.FormatFloat(value, 'G', 15, 64) }

func (b *book) open(name, title string, columns ...column) *sheet {
	s := &sheet{book: b, name: name, columns: columns}
	b.sheets = append(b.sheets, s)
	_, err := b.file.NewSheet(name)
	b.try(err)
	b.try(b.file.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	b.try(b.file.SetSheetView(name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	if s.stream, err = b.file.NewStreamWriter(name); err != nil {
		b.try(err)
		return s
	}
	// Each width goes in front of the last, and Excel wants them in order.
	for i, c := range slices.Backward(columns) {
		b.try(s.stream.SetColWidth(i+1, i+1, c.width))
	}
	if name == summaryName {
		return s
	}
	b.try(s.stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: headRows, TopLeftCell: fmt.Sprint("A", headRows+1), ActivePane: "bottomLeft"}))
	s.addTall(26, text(title, style{look: titled}))
	s.addStatus(fmt.Sprintf("%s!A%d", summaryName, statusRow), 26)
	s.addHeadings(columns...)
	return s
}

func (s *sheet) addStatus(formula string, height float64) {
	s.addAcross(0, height, cell{formula, s.loggedStatus(), style{look: banner}})
}

func (s *sheet) addHeadings(columns ...column) {
	cells, height := make([]cell, len(columns)), 20.0
	for i, c := range columns {
		if cells[i] = (cell{value: c.heading, style: style{look: heading, right: c.numeric, indented: i > 0 && columns[i-1].numeric}}); strings.Contains(c.heading, "\n") {
			height = 32
		}
	}
	s.addTall(height, cells...)
}

// addBand starts a group of rows. Its text runs over the empty cells beside it.
func (s *sheet) addBand(title string) {
	cells := make([]cell, len(s.columns))
	for i := range cells {
		cells[i].style.look = band
	}
	cells[0].value = plain(title)
	s.addTall(20, cells...)
}

// addAcross adds a row whose last cell, in the given column, spans the rest of the sheet.
func (s *sheet) addAcross(from int, height float64, cells ...cell) {
	row := s.addTall(height, cells...)
	s.try(s.stream.MergeCell(fmt.Sprintf("%c%d", 'A'+from, row), fmt.Sprintf("%c%d", 'A'+len(s.columns)-1, row)))
}

// add adds a row that is tall enough for its text, which not every viewer sees to by itself.
func (s *sheet) add(cells ...cell) int {
	height := 0.0
	for i, c := range cells {
		content, _ := c.value.(string)
		height = max(height, heightOf(content, s.columns[i].width))
	}
	return s.addTall(height, cells...)
}

// heightOf is the height in points of text that is wrapped in a column.
func heightOf(content string, width float64) float64 {
	const lineHeight, padding, charactersPerWidth = 12.5, 2.5, 1.2
	room, lines, used := width*charactersPerWidth, 1.0, 0.0
	if float64(len(content)) <= room {
		return lineHeight + padding
	}
	for word := range strings.FieldsSeq(content) {
		size := float64(uniseg.StringWidth(word))
		if used > 0 && used+size > room {
			lines, used = lines+1, 0
		}
		lines, used = lines+math.Floor(size/room), used+math.Mod(size, room)+1
	}
	return lines*lineHeight + padding
}

// addTall adds a row and returns its number.
func (s *sheet) addTall(height float64, cells ...cell) int {
	if s.rows++; s.rows > excelize.TotalRows {
		s.try(problem.New(problem.Limit, "the workbook's %s sheet would be past Excel's limit of %s rows", s.name, report.Number(excelize.TotalRows)).
			WithHint("use --format csv, or split the estimate"))
	}
	if s.try(s.ctx.Err()); s.err != nil {
		return s.rows
	}
	values := make([]any, len(cells))
	for i, c := range cells {
		if value, ok := c.value.(float64); ok {
			c.value = stored(value)
		} else if c.value == "" && c.formula == "" {
			c.value = nil
		}
		values[i] = excelize.Cell{StyleID: s.styleID(c.style), Formula: c.formula, Value: c.value}
	}
	s.try(s.stream.SetRow("A"+strconv.Itoa(s.rows), values, excelize.RowOpts{Height: min(height, excelize.MaxRowHeight)}))
	return s.rows
}

// stored rounds to the 15 digits that a spreadsheet keeps, which excelize would otherwise cut off.
func stored(value float64) any {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return nil
	}
	rounded, _ := strconv.ParseFloat(number(value), 64) // reads back what was just written
	return rounded
}

// at refers to one of the sheet's cells from a sheet.
func (s *sheet) at(column string, row int, from *sheet) string {
	if from == s {
		return column + strconv.Itoa(row)
	}
	return s.name + "!" + column + strconv.Itoa(row)
}

func (s *sheet) span(column string, first, last int) string {
	return fmt.Sprintf("%s!%s%d:%[2]s%[4]d", s.name, column, first, last)
}

// body refers to a column beneath its heading.
func (s *sheet) body(column string) string { return s.span(column, headRows+1, s.rows) }

func (s *sheet) isEmpty() bool { return s.rows <= headRows }

func (s *sheet) finish() {
	if s.err != nil {
		return
	}
	s.colourStatus()
	orientation := "portrait"
	if s.name != summaryName {
		orientation = "landscape"
		s.try(s.file.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: fmt.Sprintf("%s!$1:$%d", s.name, headRows), Scope: s.name}))
	}
	s.try(s.file.SetPageLayout(s.name, &excelize.PageLayoutOptions{Orientation: &orientation, FitToWidth: new(1), FitToHeight: new(0)}))
	s.try(s.file.SetPageMargins(s.name, &excelize.PageLayoutMarginsOptions{Left: new(0.45), Right: new(0.45), Top: new(0.55), Bottom: new(0.7), Footer: new(0.3)}))
	s.try(s.file.SetHeaderFooter(s.name, &excelize.HeaderFooterOptions{OddFooter: "&L&8Audit record " + s.Result.ID + "&R&8&A, page &P of &N"}))
	// There is no password. This only stops a slip: typing over a step would change nothing that follows from it.
	s.try(s.file.ProtectSheet(s.name, &excelize.SheetProtectionOptions{
		SelectLockedCells: true, SelectUnlockedCells: true, FormatCells: true, FormatColumns: true, FormatRows: true,
	}))
	if s.isEmpty() {
		s.try(s.file.SetSheetVisible(s.name, false))
	}
	s.try(s.stream.Flush())
}
