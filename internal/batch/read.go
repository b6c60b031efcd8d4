package batch

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/table"
)

// Options say how to read a table.
type Options struct {
	// Table names the file in messages.
	Table string `json:"table,omitempty"`
	// Sheet chooses among a workbook's sheets.
	Sheet string `json:"sheet,omitempty"`
	// Decimal is point or comma, for a table whose own numbers do not tell.
	Decimal string `json:"decimal,omitempty"`
	// AllowBlank lets an empty cell keep the estimate's value. Otherwise its row is refused.
	AllowBlank bool `json:"allow_blank,omitempty"`
}

// Table is a table that has been read through once, so that nothing is costed of one that is damaged or too long.
type Table struct {
	Layout
	Rows int
	// Notes name what in the file has no effect.
	Notes []string

	open       func(context.Context) (*table.Reader, error)
	numbers    *table.Numbers
	allowBlank bool
}

// Survey matches a table's columns to the plan's figures, and counts its rows.
func Survey(ctx context.Context, plan *engine.Plan, source table.Source, options Options) (*Table, error) {
	names := namesOf(plan)
	t := &Table{allowBlank: options.AllowBlank, open: func(ctx context.Context) (*table.Reader, error) {
		return table.Open(ctx, options.Table, source, table.Options{IsHeader: names.isHeader, Sheet: options.Sheet})
	}}
	r, err := t.open(ctx)
	if err != nil {
		return nil, err
	}
	if t.Columns, t.Notes, err = names.columns(r); err != nil {
		return nil, err
	}
	if len(r.Above) > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("The header is row %d; what stands above it is left out.", r.Header.Number))
	}
	if t.numbers, err = r.Numbers(options.Decimal); err != nil {
		return nil, err
	}
	if err := t.count(r); err != nil {
		return nil, err
	}
	digest := sha256.New()
	_, err = io.Copy(digest, io.NewSectionReader(source, 0, source.Size()))
	t.File, t.Sheet, t.SHA256 = r.File, r.Sheet, fmt.Sprintf("%x", digest.Sum(nil))
	return t, err
}

func (t *Table) count(r *table.Reader) error {
	var last table.Row
	for ; ; t.Rows++ {
		row, err := r.Next()
		switch {
		case errors.Is(err, io.EOF) && t.Rows == 0:
			return problem.New(problem.Missing, "the table has no rows below its header").At(r.Place(r.Header, 0)).WithHint("add a row for each scenario")
		case errors.Is(err, io.EOF):
			if slices.Contains([]string{"total", "totals", "grand_total", "sum", "average"}, table.Fold(last.Cells[0].Text)) {
				t.Notes = append(t.Notes, fmt.Sprintf("The last row is labelled %q, but is costed like any other.", last.Cells[0].Text))
			}
			return nil
		case err != nil:
			return err
		}
		last = row
		for i, column := range t.Columns {
			if column.Figure != "" && row.Fault == nil {
				t.numbers.Observe(row.Cells[i])
			}
		}
	}
}

// Chunks hands over the rows in order, not yet costed.
func (t *Table) Chunks(ctx context.Context, visit func(*Chunk) error) error {
	r, err := t.open(ctx)
	for first := 1; first <= t.Rows && err == nil; first += ChunkRows {
		chunk := &Chunk{First: first}
		for range min(ChunkRows, t.Rows-first+1) {
			row, err := r.Next()
			if errors.Is(err, io.EOF) || err == nil && len(row.Cells) != len(t.Columns) {
				return problem.New(problem.Conflict, "the table changed while it was being read").At(problem.Place{File: t.File}).WithHint("run the batch again")
			}
			if err != nil {
				return err
			}
			t.add(chunk, r, row)
		}
		err = visit(chunk)
	}
	return err
}

func (t *Table) add(chunk *Chunk, r *table.Reader, row table.Row) {
	cells := make([]string, len(row.Cells))
	var problems problem.List
	for i, cell := range row.Cells {
		// The log's JSON holds only valid text, and the output must be the same when it is written from there.
		cell.Text = strings.ToValidUTF8(cell.Text, "\uFFFD")
		if cells[i] = cell.Text; t.Columns[i].Figure == "" || row.Fault != nil {
			continue
		}
		value, err := t.numbers.Value(cell, "")
		if err == nil && value == "" && !t.allowBlank {
			err = problem.New(problem.Missing, "the cell is empty").WithHint("fill it in, or use --allow-blank to keep the estimate's value")
		}
		if err == nil {
			cells[i] = value
		}
		for _, p := range problem.From(err) {
			problems.Add(p.At(r.Place(row, i)).In("", t.Columns[i].Heading))
		}
	}
	if row.Fault != nil {
		problems.Add(row.Fault)
	}
	if problems != nil {
		chunk.refuse(len(chunk.Cells), Refusal{Problems: problems, Unread: true})
	}
	chunk.Lines, chunk.Cells = append(chunk.Lines, row.Number), append(chunk.Cells, cells)
}
