// Package equipment reads and lays out an estimate as an equipment list: a table with a row for each unit, and the
// plant's settings in rows above its header.
package equipment

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/table"
)

// List is an equipment list that has been opened.
type List struct {
	*table.Reader
	estimate engine.Estimate
	places   map[engine.Spot]problem.Place
	numbers  *table.Numbers
	names    names
	problems problem.List
}

// Open looks for the header, which is the first row with a column "method". See Found.
func Open(ctx context.Context, file string, data []byte) (*List, error) {
	if len(data) > document.MaxBytes {
		return nil, tooLarge(file)
	}
	r, err := table.Open(ctx, file, bytes.NewReader(data), table.Options{IsHeader: func(cells []table.Cell) bool {
		return !isComment(cells[0].Text) && slices.ContainsFunc(cells, func(c table.Cell) bool { return table.Fold(c.Text) == "method" })
	}})
	if err != nil {
		return nil, err
	}
	return &List{Reader: r, places: map[engine.Spot]problem.Place{}}, nil
}

func tooLarge(file string) error {
	return problem.New(problem.Limit, "the estimate is past the limit of 10 MB").At(problem.Place{File: file}).WithHint("split it")
}

// isComment takes "# spare" for a comment, but not "#2 pump".
func isComment(text string) bool {
	return strings.HasPrefix(text, "#") && strings.IndexAny(text, "0123456789") != 1
}

// Read gives the estimate. With a catalog, headings may differ from its names in letter case and spacing.
// Like engine.ReadEstimate, it returns both the estimate and the problems where the rest is readable.
func (l *List) Read(catalog engine.Catalog) (*engine.Estimate, error) {
	if !l.Found {
		return nil, problem.New(problem.Missing, "an equipment list needs a header with the columns name and method").
			At(l.Place(l.Header, 0)).WithHint("`engine new METHOD -o plant.csv` writes one to start from")
	}
	l.names = names{catalog: catalog, methods: map[[2]string]*engine.Declaration{}}
	columns := l.columns()
	settings, titles := l.settings()
	rows, err := l.rows(slices.IndexFunc(columns, func(c column) bool { return c.section == "method" }))
	if err != nil {
		return nil, err
	}
	l.chooseDecimal(settings)
	for _, setting := range settings {
		if setting.isValue() {
			l.numbers.Observe(setting.cell)
		}
	}
	for _, row := range rows {
		for i, c := range columns {
			if c.isValue() {
				l.numbers.Observe(row.Cells[i])
			}
		}
	}
	for _, row := range rows {
		l.addUnit(columns, row)
	}
	l.apply(settings, titles)
	places, header := l.places, l.Place(l.Header, 0)
	estimate := l.estimate
	estimate.Locate = func(spot engine.Spot) problem.Place {
		spot.OnKey = false
		for _, nearest := range []engine.Spot{spot, {Unit: spot.Unit}} {
			if place, ok := places[nearest]; ok {
				return place
			}
		}
		return header
	}
	return &estimate, l.problems.Err()
}

// rows reads the units' rows.
func (l *List) rows(method int) ([]table.Row, error) {
	var rows []table.Row
	for size := 0; ; {
		row, err := l.Next()
		if errors.Is(err, io.EOF) {
			return rows, nil
		}
		if err != nil {
			return nil, err
		}
		for _, cell := range row.Cells {
			size += len(cell.Text) + 1
		}
		switch comment := isComment(row.Cells[0].Text) && row.Cells[0].Kind == table.Text; {
		case size > document.MaxBytes:
			return nil, tooLarge(l.File)
		case len(rows) == engine.MaxUnits:
			return nil, problem.New(problem.Limit, "the list is past the limit of 10,000 units in an estimate").
				At(l.Place(row, 0)).WithHint("split the plant, or use parallel_units")
		case comment && (method == 0 || row.Cells[method].Text == ""):
		case comment:
			l.refuse(l.Place(row, 0), "", problem.New(problem.Invalid, "the row starts with # but has a method, so it could be a comment or a unit").
				WithHint("to leave it out, clear its method; to cost it, remove the #"))
		case row.Fault != nil:
			l.problems.Add(row.Fault)
		default:
			rows = append(rows, row)
		}
	}
}

func (l *List) refuse(place problem.Place, field string, err error) {
	for _, p := range problem.From(err) {
		if len(l.problems) <= problem.Most+1 {
			l.problems.Add(p.At(place).In(p.Unit, problem.Shorten(field)))
		}
	}
}

// entry is a cell with the key that its heading or its row gives it.
type entry struct {
	key
	cell  table.Cell
	place problem.Place
}

// text gives a cell as the estimate holds it, once only for each spot.
func (l *List) text(unit int, e entry) string {
	spot := engine.Spot{Unit: unit, Section: e.section, Name: e.name}
	if first, twice := l.places[spot]; twice && e.section != "assumptions" && e.section != "exclusions" {
		l.refuse(e.place, spot.Field(), problem.New(problem.Duplicate, "it is given twice, first in row %d, column %d", first.Line, first.Column).
			WithHint("keep one of them"))
	}
	l.places[spot] = e.place
	text, err := e.cell.Text, e.cell.Usable()
	switch {
	case e.isValue():
		if text, err = l.numbers.Value(e.cell, e.unit); err != nil {
			text = table.WithUnit(e.cell.Text, e.unit)
		}
	case e.cell.Kind == table.Date:
		err = nil
	case strings.IndexAny(text, "=+-@") == 1:
		// It was guarded against being taken for a formula.
		text = strings.TrimPrefix(text, "'")
	}
	l.refuse(e.place, spot.Field(), err)
	return text
}

func set(section *map[string]string, name, text string) {
	if *section == nil {
		*section = map[string]string{}
	}
	(*section)[name] = text
}
