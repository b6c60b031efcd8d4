package store

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
)

// Querier runs SQL on a database or inside a transaction. Its errors are problem.Unavailable, ready to show.
type Querier interface {
	// Exec runs a statement and returns how many rows it changed.
	Exec(ctx context.Context, sql string, args ...any) (int64, error)
	// Each calls visit for every row, and returns visit's error unchanged. It holds a connection
	// meanwhile, so visit must be quick and must not query.
	Each(ctx context.Context, sql string, args []any, visit func(Row) error) error
}

// Row is one row of a result.
type Row interface {
	Scan(into ...any) error
}

// ErrNoRows is what One and Value return for an empty result.
var ErrNoRows = errors.New("no rows")

// All returns every row of a query, each read by scan.
func All[T any](ctx context.Context, q Querier, scan func(Row) (T, error), sql string, args ...any) ([]T, error) {
	var all []T
	err := q.Each(ctx, sql, args, func(row Row) error {
		one, err := scan(row)
		all = append(all, one)
		return err
	})
	if err != nil {
		return nil, err
	}
	return all, nil
}

// One returns the row of a query that gives at most one, or ErrNoRows.
func One[T any](ctx context.Context, q Querier, scan func(Row) (T, error), sql string, args ...any) (T, error) {
	var none T
	all, err := All(ctx, q, scan, sql, args...)
	if err != nil {
		return none, err
	}
	if len(all) == 0 {
		return none, ErrNoRows
	}
	return all[0], nil
}

// Value returns the result of a query of one column and one row, or ErrNoRows.
func Value[T any](ctx context.Context, q Querier, sql string, args ...any) (T, error) {
	return One(ctx, q, Column[T], sql, args...)
}

// Column reads a row of one column.
func Column[T any](row Row) (T, error) {
	var value T
	err := row.Scan(&value)
	return value, err
}

// Text returns a user's text as both databases can store it: NUL and invalid UTF-8 become U+FFFD.
func Text(text string) string {
	return strings.ReplaceAll(strings.ToValidUTF8(text, "\uFFFD"), "\x00", "\uFFFD")
}

// arguments collects the arguments of a statement that is put together at run time.
type arguments []any

// add returns the placeholder that stands for value.
func (a *arguments) add(value any) string {
	*a = append(*a, value)
	return "$" + strconv.Itoa(len(*a))
}

// rowsPerInsert stays low because the SQLite driver's time to bind grows with the square of the arguments.
const rowsPerInsert = 32

// insertRows runs "insert VALUES (…), (…) suffix" until all rows are in.
func insertRows(ctx context.Context, q Querier, insert, suffix string, rows [][]any) error {
	for chunk := range slices.Chunk(rows, rowsPerInsert) {
		var args arguments
		tuples := make([]string, len(chunk))
		for i, row := range chunk {
			places := make([]string, len(row))
			for j, value := range row {
				places[j] = args.add(value)
			}
			tuples[i] = "(" + strings.Join(places, ", ") + ")"
		}
		if _, err := q.Exec(ctx, insert+" VALUES "+strings.Join(tuples, ", ")+" "+suffix, args...); err != nil {
			return err
		}
	}
	return nil
}

// cursor is what the two drivers' results have in common.
type cursor interface {
	Row
	Next() bool
	Err() error
}

// visitRows drives Each for either driver. explain translates the driver's errors.
func visitRows(rows cursor, explain func(error) error, visit func(Row) error) error {
	var row Row = explainedRow{rows, explain}
	for rows.Next() {
		if err := visit(row); err != nil {
			return err
		}
	}
	return explain(rows.Err())
}

type explainedRow struct {
	row     Row
	explain func(error) error
}

func (r explainedRow) Scan(into ...any) error { return r.explain(r.row.Scan(into...)) }
