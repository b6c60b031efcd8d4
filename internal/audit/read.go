package audit

import (
	"bytes"
	"context"
	"errors"
	"math"
	"strings"
	"time"

	"golang.org/x/mod/sumdb/tlog"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/store"
)

// Filter selects records by Actor, Project, Method, Kind, Outcome, Revision, and time from Since up to but not
// including Until. Text must match exactly. A zero field selects all.
type Filter = store.LogFilter

// Summary is a record as a list shows it. Text of more than 400 bytes is cut short.
type Summary struct {
	ID       string    `json:"id"`
	Index    int64     `json:"index"`
	Time     time.Time `json:"time"`
	Actor    string    `json:"actor"`
	Kind     string    `json:"kind"`
	Outcome  string    `json:"outcome"`
	Revision int64     `json:"revision"`
	Name     string    `json:"name"`
	Project  string    `json:"project"`
}

// Page is part of a list, newest first.
type Page struct {
	Records []Summary `json:"records"`
	// Next is the value of before that gives the next page, or 0 if this is the last.
	Next int64 `json:"next,omitempty"`
}

const (
	defaultPage = 50
	largestPage = 10_000
)

// Size returns the number of records.
func (l *Log) Size(ctx context.Context) (int64, error) {
	head, err := l.db.LogHead(ctx)
	return head.Size, err
}

// Count returns the number of records that match. Its time grows with that number.
func (l *Log) Count(ctx context.Context, filter Filter) (int64, error) {
	return l.db.CountLog(ctx, asColumns(filter))
}

// Get returns the record with an id, or problem.NotFound.
func (l *Log) Get(ctx context.Context, id string) (*Record, error) {
	row, err := l.db.LogRowByID(ctx, column(strings.TrimSpace(id)))
	if errors.Is(err, store.ErrNoRows) {
		return nil, problem.New(problem.NotFound, "the audit log has no record %q", problem.Shorten(id)).
			WithHint("`engine audit list` shows the ids; check too that this is the database that logged it")
	}
	if err != nil {
		return nil, err
	}
	return decodeRow(row)
}

// At returns the record at an index, counting from 0, or problem.NotFound.
func (l *Log) At(ctx context.Context, index int64) (*Record, error) {
	row, err := l.db.LogRowAt(ctx, index)
	if errors.Is(err, store.ErrNoRows) {
		return nil, problem.New(problem.NotFound, "the audit log has no record at index %d", index)
	}
	if err != nil {
		return nil, err
	}
	return decodeRow(row)
}

// List returns a page of the matching records whose index is below before; 0 starts at the newest.
// A limit of 0 means 50, and one above 10,000 means 10,000.
func (l *Log) List(ctx context.Context, filter Filter, before int64, limit int) (Page, error) {
	if before <= 0 {
		before = math.MaxInt64
	}
	if limit <= 0 {
		limit = defaultPage
	}
	limit = min(limit, largestPage)
	rows, err := l.db.ListLog(ctx, asColumns(filter), before, limit+1)
	if err != nil {
		return Page{}, err
	}
	page := Page{Records: make([]Summary, 0, len(rows))}
	if len(rows) > limit {
		rows, page.Next = rows[:limit], rows[limit-1].Index
	}
	for _, c := range rows {
		page.Records = append(page.Records, Summary{
			ID: c.ID, Index: c.Index, Time: time.UnixMicro(c.Time).UTC(), Actor: c.Actor, Kind: c.Kind,
			Outcome: c.Outcome, Revision: c.Revision, Name: c.Name, Project: c.Project,
		})
	}
	return page, nil
}

// Scan calls visit for each matching record that existed when it began, oldest first, in flat memory.
// It holds no connection while visit runs, so visit may query and append. An error from visit ends it.
func (l *Log) Scan(ctx context.Context, filter Filter, visit func(*Record) error) error {
	size, err := l.Size(ctx)
	if err != nil {
		return err
	}
	return l.db.ScanLog(ctx, asColumns(filter), size, func(page []store.LogRow) error {
		for _, row := range page {
			r, err := decodeRow(row)
			if err == nil {
				err = visit(r)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func asColumns(f Filter) Filter {
	f.Actor, f.Project, f.Method, f.Kind, f.Outcome = column(f.Actor), column(f.Project), column(f.Method), column(f.Kind), column(f.Outcome)
	return f
}

// decodeRow makes the checks that need only the row itself, so that no read shows a plainly altered record.
func decodeRow(row store.LogRow) (*Record, error) {
	if hash := tlog.RecordHash(row.Bytes); !bytes.HasPrefix(row.Hashes, hash[:]) {
		return nil, badRecord(row, "does not match its hash")
	}
	r, err := Decode(row.Bytes)
	switch {
	case problem.Has(err, problem.Mismatch):
		return nil, badRecord(row, "cannot be read")
	case err != nil:
		return nil, err
	case r.Index != row.Index:
		return nil, badRecord(row, "is out of place: it was written as record %d", r.Index)
	case column(r.ID) != row.ID:
		return nil, badRecord(row, "was written with id %q", problem.Shorten(r.ID))
	}
	return r, nil
}

func badRecord(row store.LogRow, format string, args ...any) error {
	return Altered("audit record %d (id %q) "+format, append([]any{row.Index, problem.Shorten(row.ID)}, args...)...)
}
