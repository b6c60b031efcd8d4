// Package table reads CSV files and xlsx workbooks a row at a time, as spreadsheets save them.
package table

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/costwright/costwright/engine/problem"
)

// Limits on one table.
const (
	MaxRows  = 1_000_000
	MaxBytes = 1 << 30
	// maxRowBytes bounds the memory of a caller that holds some rows at once.
	maxRowBytes = 100_000
	maxColumns  = 16_384
	// headerWithin is how many rows may stand above the header, not counting blank ones.
	headerWithin = 1000
)

// Source is a table's bytes. A bytes.Reader is one, and Spool makes one from a stream.
type Source interface {
	io.ReaderAt
	Size() int64
}

// Options say how to find the table in a file.
type Options struct {
	// IsHeader recognises the header, which may have a title or other rows above it.
	IsHeader func(cells []Cell) bool
	// Sheet names a workbook's sheet. Without it, one visible sheet alone must have a header.
	Sheet string
}

// Kind is what a workbook says that a cell holds. Every cell of a CSV file is Text.
type Kind uint8

// The kinds of cell.
const (
	Text         Kind = iota
	Number            // with a decimal point, and ending in % if it is shown as a percentage
	Date              // or a time, in ISO 8601
	Failed            // an error such as #DIV/0!
	Uncalculated      // a formula that was saved without its value
)

// Cell is one value. Its text has no spaces at either end.
type Cell struct {
	Text string
	Kind Kind
}

// Row is a row that is not blank.
type Row struct {
	// Number is the one that a spreadsheet shows beside the row.
	Number int
	// Cells has one cell for each of the header's, in a row below the header.
	Cells []Cell
	// Fault is set if the cells may not be in their columns.
	Fault *problem.Problem
}

// rows is a file's rows in order, blank ones too. It ends with io.EOF.
type rows interface {
	next() (Row, error)
}

// Reader gives the rows below a header.
type Reader struct {
	File string
	// Sheet is empty for a CSV file.
	Sheet string
	// Above holds the rows before the header.
	Above  []Row
	Header Row
	// Found is false if no row passed for the header. Header is then the likeliest one, to quote in a message.
	Found bool

	rows rows
	// separator is 0 for a workbook.
	separator    byte
	count, bytes int
}

// Open finds the header. The content tells CSV from xlsx; the file's name is only for messages.
// A Reader needs no closing, and a source may be opened many times.
func Open(ctx context.Context, file string, source Source, options Options) (*Reader, error) {
	if source.Size() > MaxBytes {
		return nil, tooLarge(file)
	}
	start := make([]byte, len(oleMark))
	if _, err := source.ReadAt(start, 0); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	switch {
	case bytes.HasPrefix(start, zipMark):
		return openWorkbook(ctx, file, source, options)
	case bytes.Equal(start, oleMark):
		return nil, problem.New(problem.Encoding, "this is an old .xls workbook, or one with a password").
			At(problem.Place{File: file}).WithHint("save it as .xlsx with no password, or as CSV")
	case options.Sheet != "":
		return nil, problem.New(problem.Invalid, "this is not a workbook, so it has no sheet %q", problem.Shorten(options.Sheet)).
			At(problem.Place{File: file}).WithHint("name no sheet")
	}
	return openText(ctx, file, source, options)
}

var (
	zipMark = []byte("PK\x03\x04")
	oleMark = []byte("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1")
)

// IsWorkbook reports whether data starts as a spreadsheet's own file does, and so is not text.
func IsWorkbook(data []byte) bool {
	return bytes.HasPrefix(data, zipMark) || bytes.HasPrefix(data, oleMark)
}

func tooLarge(file string) error {
	return problem.New(problem.Limit, "the table is past the limit of 1 GB unpacked").At(problem.Place{File: file}).WithHint("split it")
}

func tooManyRows(file string) error {
	return problem.New(problem.Limit, "the table is past the limit of 1,000,000 rows").At(problem.Place{File: file}).WithHint("split it")
}

func rowTooLong(file string, row int) *problem.Problem {
	return problem.New(problem.Limit, "the row is past the limit of 100 kB and 16,384 columns").At(problem.Place{File: file, Line: row})
}

// findHeader reads up to the header. With none it keeps the first of the widest rows.
func (r *Reader) findHeader(isHeader func([]Cell) bool) error {
	for len(r.Above) <= headerWithin {
		row, err := r.filled()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		if isHeader(row.Cells) {
			r.Header, r.Found = row, true
			return nil
		}
		if r.Above = append(r.Above, row); row.width() > r.Header.width() {
			r.Header = row
		}
	}
	return nil
}

// filled reads the next row that is not blank.
func (r *Reader) filled() (Row, error) {
	for {
		row, err := r.rows.next()
		if err != nil || row.width() > 0 {
			return row, err
		}
	}
}

// width counts the cells up to the last that holds something.
func (r Row) width() int {
	for i, cell := range slices.Backward(r.Cells) {
		if cell != (Cell{}) {
			return i + 1
		}
	}
	return 0
}

// Next returns the next row, or io.EOF. The caller may keep it.
func (r *Reader) Next() (Row, error) {
	row, err := r.filled()
	if err != nil {
		return Row{}, err
	}
	if r.count++; r.count > MaxRows {
		return Row{}, tooManyRows(r.File)
	}
	// A workbook stores a repeated text once, and no empty cell, so its own size does not bound this.
	columns := r.Header.width()
	r.bytes += columns
	for _, cell := range row.Cells {
		r.bytes += len(cell.Text)
	}
	if r.bytes > MaxBytes {
		return Row{}, tooLarge(r.File)
	}
	if width := row.width(); width > columns {
		row.Fault = problem.New(problem.Syntax, "%q stands past the header's last column", problem.Shorten(row.Cells[width-1].Text)).
			At(r.Place(row, width-1)).WithHint("give its column a heading, or put a cell that holds the separator in quotes")
	} else if r.separator == ',' && len(row.Cells) > len(r.Header.Cells) && hasSplitNumber(row.Cells) {
		row.Fault = problem.New(problem.Syntax, "the row has more commas than the header, so one may be inside a number").
			At(problem.Place{File: r.File, Line: row.Number}).WithHint("put such a number in quotes, or remove the last comma")
	}
	row.Cells = append(row.Cells, make([]Cell, max(0, columns-len(row.Cells)))...)[:columns]
	return row, nil
}

func hasSplitNumber(cells []Cell) bool {
	for i := 1; i < len(cells); i++ {
		before, after := cells[i-1].Text, cells[i].Text
		if before != "" && after != "" && strings.Trim(before, "+-0123456789") == "" && isDigit(after[0]) {
			return true
		}
	}
	return false
}

// Headings is the header's text, up to its last column.
func (r *Reader) Headings() []string {
	headings := make([]string, r.Header.width())
	for i := range headings {
		headings[i] = r.Header.Cells[i].Text
	}
	return headings
}

// Place is where a cell stands: its row as the line, and its column counted from 1.
func (r *Reader) Place(row Row, column int) problem.Place {
	return problem.Place{File: r.File, Line: row.Number, Column: column + 1}
}

func trim(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
}
