package service

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
	"github.com/costwright/costwright/internal/table"
)

// ImportIndexRequest holds a table of years and values for a cost index, which need not exist yet.
type ImportIndexRequest struct {
	Name string       `json:"name"`
	File catalog.File `json:"file"`
	// Source serves the rows that name none.
	Source string `json:"source,omitempty"`
	// Column heads the values, where that is not plain. Sheet and Decimal are as for any table.
	Column  string `json:"column,omitempty"`
	Sheet   string `json:"sheet,omitempty"`
	Decimal string `json:"decimal,omitempty"`
	Reason  string `json:"reason"`
	Terms
}

// ImportIndex adds or corrects the years in a table, and leaves the index's other years alone.
func (s *Service) ImportIndex(ctx context.Context, request ImportIndexRequest) (*Published, error) {
	years, notes, err := request.read(ctx)
	if err != nil {
		return nil, err
	}
	published, err := s.commit(ctx, "import-index", request.Reason, request.Terms, func(parent *Catalog) ([]catalog.Entry, error) {
		entry, err := parent.Snapshot().SetYears(strings.TrimPrefix(request.Name, catalog.Indices+"."), years)
		return []catalog.Entry{entry}, err
	})
	if err != nil {
		return nil, err
	}
	published.Notes = notes
	return published, nil
}

// seriesColumns says which column holds what. One that the table lacks is -1.
type seriesColumns struct{ year, value, source, status, provisional int }

func headingName(heading string) string {
	name, _ := table.SplitHeading(heading)
	return table.Fold(name)
}

func (request ImportIndexRequest) read(ctx context.Context) (years map[int]quantity.IndexValue, notes []string, err error) {
	if len(request.File.Data) > document.MaxBytes {
		return nil, nil, problem.New(problem.Limit, "the file is past the limit of 10 MB").At(problem.Place{File: request.File.Name})
	}
	r, err := table.Open(ctx, request.File.Name, bytes.NewReader(request.File.Data), table.Options{Sheet: request.Sheet, IsHeader: func(cells []table.Cell) bool {
		return len(cells) > 1 && slices.ContainsFunc(cells, func(c table.Cell) bool { return headingName(c.Text) == "year" })
	}})
	if err != nil {
		return nil, nil, err
	}
	columns, unused, err := request.columns(r)
	if err != nil {
		return nil, nil, err
	}
	if len(unused) > 0 {
		notes = append(notes, "These columns were not read: "+strings.Join(unused, ", ")+".")
	}
	numbers, err := r.Numbers(request.Decimal)
	if err != nil {
		return nil, nil, err
	}
	var rows []table.Row
	// There are only so many years, so a longer table will be refused for its repeats.
	for len(rows) <= 9000 {
		row, err := r.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, nil, err
		}
		rows = append(rows, row)
		numbers.Observe(row.Cells[columns.value])
	}
	series := seriesReader{Reader: r, columns: columns, numbers: numbers, source: request.Source, years: map[int]quantity.IndexValue{}}
	for _, row := range rows {
		series.add(row)
	}
	if len(rows) == 0 {
		series.problems.Add(problem.New(problem.Missing, "the table has no rows").At(problem.Place{File: r.File}).WithHint("give each year a row"))
	}
	return series.years, notes, series.problems.Err()
}

func (request ImportIndexRequest) columns(r *table.Reader) (c seriesColumns, unused []string, err error) {
	at := problem.Place{File: r.File, Line: r.Header.Number}
	if !r.Found {
		return c, nil, problem.New(problem.Missing, "no row heads a column year beside a column of values").At(at).
			WithHint("start the table with the headings year, value and, if you have them, source and status")
	}
	c = seriesColumns{-1, -1, -1, -1, -1}
	known := map[string]*int{"year": &c.year, "source": &c.source, "status": &c.status, "provisional": &c.provisional}
	if request.Column != "" {
		known[headingName(request.Column)] = &c.value
	} else {
		known["value"], known[headingName(request.Name)] = &c.value, &c.value
	}
	other := -1
	for i, heading := range r.Headings() {
		switch column := known[headingName(heading)]; {
		case column != nil && *column >= 0:
			return c, nil, problem.New(problem.Duplicate, "the columns %q and %q say the same thing", r.Headings()[*column], heading).At(at).
				WithHint("rename or remove one of them")
		case column != nil:
			*column = i
		case heading != "":
			unused, other = append(unused, heading), i
		}
	}
	switch {
	case c.year < 0:
		return c, nil, problem.New(problem.Invalid, "the column year cannot hold the values too").At(at)
	case c.value >= 0:
		return c, unused, nil
	case request.Column != "":
		return c, nil, problem.Unknown("column", request.Column, unused).At(at)
	case len(unused) == 1:
		c.value = other
		return c, nil, nil
	}
	return c, nil, problem.New(problem.Missing, "it is not plain which column holds the values").At(at).WithHint("head it value, or name it with --column")
}

type seriesReader struct {
	*table.Reader
	columns  seriesColumns
	numbers  *table.Numbers
	source   string
	years    map[int]quantity.IndexValue
	problems problem.List
}

func (r *seriesReader) refuse(row table.Row, column int, err error) {
	for _, p := range problem.From(err) {
		r.problems = append(r.problems, p.At(r.Place(row, column)))
	}
}

var wholeYear = regexp.MustCompile(`^'?([1-9]\d{3})(?:[.,]0+)?$`)

func (r *seriesReader) add(row table.Row) {
	if row.Fault != nil {
		r.problems.Add(row.Fault)
		return
	}
	digits := wholeYear.FindStringSubmatch(row.Cells[r.columns.year].Text)
	if digits == nil {
		r.refuse(row, r.columns.year, problem.New(problem.Invalid, "%q is not a year", problem.Shorten(row.Cells[r.columns.year].Text)).
			WithHint("write four digits; an index has one value a year"))
		return
	}
	year, _ := strconv.Atoi(digits[1]) // four digits
	if _, repeated := r.years[year]; repeated {
		r.refuse(row, r.columns.year, problem.New(problem.Duplicate, "%d is given twice", year).WithHint("keep one row for each year"))
	}
	value := quantity.IndexValue{Value: r.number(row), Source: strings.TrimSpace(r.source)}
	if r.columns.source >= 0 {
		value.Source = cmp.Or(row.Cells[r.columns.source].Text, value.Source)
	}
	if value.Source == "" {
		r.problems.Add(problem.New(problem.Missing, "the values need a source").At(problem.Place{File: r.File}).
			WithHint(`give each row one in a column source, or say --source "…"`))
	}
	byStatus := r.flag(row, r.columns.status, []string{"provisional", "preliminary"}, []string{"final"})
	byFlag := r.flag(row, r.columns.provisional, []string{"true", "yes", "y", "1", "provisional"}, []string{"false", "no", "n", "0", "final"})
	value.Provisional = byStatus || byFlag
	r.years[year] = value
}

func (r *seriesReader) number(row table.Row) float64 {
	var value quantity.Quantity
	text, err := r.numbers.Value(row.Cells[r.columns.value], "")
	if err == nil {
		value, err = quantity.Parse(text)
	}
	if err == nil && (value.Unit.Text != "" || value.Value <= 0) || problem.Has(err, problem.Missing, problem.UnknownName) && text != "" {
		err = problem.New(problem.Invalid, "%q is not an index value", problem.Shorten(text))
	}
	for _, p := range problem.From(err) {
		if text == row.Cells[r.columns.value].Text {
			p.Hint = "write a bare number above 0, or remove the row"
		}
		r.refuse(row, r.columns.value, p)
	}
	return value.Value
}

// flag reads a column that says yes or no in one of these ways. An empty cell says no.
func (r *seriesReader) flag(row table.Row, column int, yes, no []string) bool {
	if column < 0 || row.Cells[column].Text == "" {
		return false
	}
	word := strings.ToLower(row.Cells[column].Text)
	if valid := slices.Concat(yes, no); !slices.Contains(valid, word) {
		r.refuse(row, column, problem.Unknown("status", word, valid))
	}
	return slices.Contains(yes, word)
}
