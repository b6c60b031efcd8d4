package table

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
)

// oneColumn is the separator of a file that has none. No text holds it.
const oneColumn = 0xFF

var separatorLine = regexp.MustCompile(`^"?(?i:sep)=([ -~\t])"?[,;\t]*[\r\n]`)

// openText tries each separator, and keeps the one that finds the header soonest and with the most columns.
func openText(ctx context.Context, file string, source Source, options Options) (*Reader, error) {
	coding, err := encodingOf(ctx, source)
	if err != nil {
		return nil, err
	}
	var best *Reader
	var fault error
	for _, separator := range []byte{oneColumn, ',', ';', '\t', '|'} {
		text := bufio.NewReaderSize(coding.NewDecoder().Reader(io.NewSectionReader(source, 0, source.Size())), 64<<10)
		rows := &textRows{ctx: ctx, file: file, text: text, separator: separator}
		start, _ := text.Peek(256) // a failure comes again at the first read
		if stated := separatorLine.FindSubmatch(start); stated != nil {
			rows.separator, rows.number = stated[1][0], 1
			rows.skipLine()
		}
		r := &Reader{File: file, rows: rows, separator: rows.separator}
		if err := r.findHeader(options.IsHeader); err != nil {
			fault = cmp.Or(fault, err)
		} else if best == nil || r.beats(best) {
			best = r
		}
	}
	switch {
	case best == nil, !best.Found && fault != nil && best.Header.width() < 2:
		return nil, fault
	case best.Header.width() == 0:
		return nil, empty(file)
	}
	return best, ctx.Err()
}

func empty(file string) error {
	return problem.New(problem.Missing, "the table is empty").At(problem.Place{File: file}).WithHint("write a header, and rows below it")
}

func (r *Reader) beats(other *Reader) bool {
	switch {
	case r.Found != other.Found:
		return r.Found
	case r.Found && r.Header.Number != other.Header.Number:
		return r.Header.Number < other.Header.Number
	}
	return len(r.Header.Cells) > len(other.Header.Cells)
}

// encodingOf reads on to the end while the file looks like UTF-8, since its first accent may be in the last row.
func encodingOf(ctx context.Context, source Source) (encoding.Encoding, error) {
	block := make([]byte, min(1<<20, source.Size()))
	for offset := int64(0); offset < source.Size() && ctx.Err() == nil; {
		n, err := source.ReadAt(block, offset)
		if n == 0 {
			return nil, err
		}
		if offset+int64(n) < source.Size() {
			// The next block starts with the last character, which may be cut short here.
			for n--; n > len(block)-utf8.UTFMax && !utf8.RuneStart(block[n]); n-- {
			}
		}
		if offset == 0 || !utf8.Valid(block[:n]) {
			if coding := document.Encoding(block[:n], true); coding != unicode.UTF8BOM {
				return coding, nil
			}
		}
		offset += int64(max(n, 1))
	}
	return unicode.UTF8BOM, ctx.Err()
}

// textRows splits text into cells. encoding/csv cannot serve: it either refuses a bare quote, as in 12" pipe, or lets
// an unclosed one swallow the rest of the file; and it neither counts blank rows nor ends a row at a lone CR.
type textRows struct {
	ctx       context.Context
	file      string
	text      *bufio.Reader
	separator byte
	number    int
	// row holds the cells' text end to end, and ends where each stops.
	row  []byte
	ends []int
}

func (t *textRows) skipLine() {
	for {
		if c, err := t.read(); err != nil || c == '\n' {
			return
		}
	}
}

// read gives every kind of line end as \n.
func (t *textRows) read() (byte, error) {
	c, err := t.text.ReadByte()
	switch {
	case err != nil:
		return 0, err
	case c == '\r':
		t.take('\n')
		return '\n', nil
	case c == 0:
		return 0, problem.New(problem.Encoding, "this is neither an xlsx workbook nor text in UTF-8, UTF-16 or Windows-1252").
			At(problem.Place{File: t.file}).WithHint("save it as xlsx, or as CSV in UTF-8")
	case c == 0x1A: // DOS ends a file with it
		return ' ', nil
	}
	return c, nil
}

func (t *textRows) take(c byte) bool {
	if next, _ := t.text.Peek(1); len(next) == 0 || next[0] != c {
		return false
	}
	_, err := t.text.Discard(1)
	return err == nil
}

func (t *textRows) next() (Row, error) {
	if t.number++; t.number%1024 == 0 && t.ctx.Err() != nil {
		return Row{}, t.ctx.Err()
	}
	t.row, t.ends = t.row[:0], t.ends[:0]
	start, quoted, closed := 0, false, false
	for {
		c, err := t.read()
		switch {
		case quoted && (errors.Is(err, io.EOF) || len(t.row) > maxRowBytes):
			return Row{}, t.badQuote("a quote opens here and is not closed")
		case errors.Is(err, io.EOF) && len(t.row)+len(t.ends) > 0, !quoted && c == '\n':
			return t.cells(), nil
		case err != nil:
			return Row{}, err
		case len(t.row) > maxRowBytes || len(t.ends) >= maxColumns:
			return Row{}, rowTooLong(t.file, t.number)
		case quoted && c == '"' && !t.take('"'):
			quoted, closed = false, true
		case quoted:
			t.row = append(t.row, c)
		case c == t.separator:
			start, closed = len(t.row), false
			t.ends = append(t.ends, start)
		case closed && c != ' ' && bytes.IndexByte(t.row[start:], '\n') >= 0:
			// Two stray quotes would otherwise make one cell of the rows between them.
			return Row{}, t.badQuote("a quote opens here and closes in the middle of a later row")
		case c == '"' && !closed && len(bytes.TrimSpace(t.row[start:])) == 0:
			quoted = true
		default:
			t.row = append(t.row, c)
		}
	}
}

func (t *textRows) badQuote(message string) error {
	return problem.New(problem.Syntax, "%s", message).At(problem.Place{File: t.file, Line: t.number, Column: len(t.ends) + 1}).
		WithHint("close it at the end of the cell, and write a quote inside a cell twice")
}

func (t *textRows) cells() Row {
	text, start := string(t.row), 0
	cells := make([]Cell, len(t.ends)+1)
	for i, end := range append(t.ends, len(text)) {
		cells[i].Text, start = trim(text[start:end]), end
	}
	// A byte-order mark before text that is not UTF-8 after all.
	cells[0].Text = strings.TrimPrefix(cells[0].Text, "ï»¿")
	return Row{Number: t.number, Cells: cells}
}
