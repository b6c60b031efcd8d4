package store

import (
	"context"
	"fmt"
	"math"
	"strings"
	"time"
)

// LogFilter selects records. A zero field selects all.
type LogFilter struct {
	Actor, Project, Method, Kind, Outcome string
	Revision                              int64
	// Since is inclusive and Until exclusive.
	Since, Until time.Time
	// From and To are indexes, and To is exclusive.
	From, To int64
}

// LogHead returns the head as last committed.
func (db *DB) LogHead(ctx context.Context) (LogHead, error) {
	head, err := One(ctx, db, scanHead, selectHead)
	return head, headless(err)
}

func (c *LogColumns) targets() []any {
	return []any{&c.Index, &c.Time, &c.Revision, &c.Late, &c.ID, &c.Actor, &c.Kind, &c.Outcome, &c.Name, &c.Project}
}

func scanLogColumns(row Row) (c LogColumns, err error) {
	err = row.Scan(c.targets()...)
	return c, err
}

func scanLogRow(row Row) (r LogRow, err error) {
	err = row.Scan(append(r.targets(), &r.Hashes, &r.Bytes)...)
	return r, err
}

const logRowColumns = logColumns + ", hashes, bytes"

// LogRowByID returns a record, or ErrNoRows.
func (db *DB) LogRowByID(ctx context.Context, id string) (LogRow, error) {
	return One(ctx, db, scanLogRow, "SELECT "+logRowColumns+" FROM log WHERE id = $1", Text(id))
}

// LogRowAt returns the record at an index, or ErrNoRows.
func (db *DB) LogRowAt(ctx context.Context, index int64) (LogRow, error) {
	return One(ctx, db, scanLogRow, "SELECT "+logRowColumns+" FROM log WHERE idx = $1", index)
}

// LogHashes returns the tree hashes stored with the record at an index, or ErrNoRows.
func (db *DB) LogHashes(ctx context.Context, index int64) ([]byte, error) {
	return Value[[]byte](ctx, db, "SELECT hashes FROM log WHERE idx = $1", index)
}

// LogMethods returns, unordered, the methods under which each record from first to last is indexed.
func (db *DB) LogMethods(ctx context.Context, first, last int64) (map[int64][]string, error) {
	methods := map[int64][]string{}
	var index int64
	var method string
	err := db.Each(ctx, "SELECT idx, method FROM log_methods WHERE idx BETWEEN $1 AND $2", []any{first, last}, func(row Row) error {
		err := row.Scan(&index, &method)
		methods[index] = append(methods[index], method)
		return err
	})
	return methods, err
}

// LogStrays returns the indexes of some rows that lie outside the head's range; a sound log has none.
// It is one statement, so that concurrent appends are not mistaken for strays.
func (db *DB) LogStrays(ctx context.Context) ([]int64, error) {
	return All(ctx, db, Column[int64], `SELECT idx FROM (
			SELECT min(idx) AS idx FROM log UNION ALL SELECT min(idx) FROM log WHERE idx >= (SELECT size FROM log_head)
			UNION ALL SELECT min(idx) FROM log_methods UNION ALL SELECT max(idx) FROM log_methods
		) ends WHERE idx < 0 OR idx >= (SELECT size FROM log_head) ORDER BY idx`)
}

// ListLog returns up to limit of the records with an index below end, newest first, without their bytes.
func (db *DB) ListLog(ctx context.Context, filter LogFilter, end int64, limit int) ([]LogColumns, error) {
	start, end, err := db.logSpan(ctx, filter, end)
	if err != nil {
		return nil, err
	}
	tests, order := filter.tests(), "idx DESC"
	if len(tests) > 0 && filter.Method == "" && db.Pool() != nil {
		// Postgres takes matches to be spread evenly, and would walk back through the whole log to an old revision or
		// project. Written as a range and sorted by, the first test is met from its own index.
		tests[0].form, order = "%s BETWEEN %s AND %[2]s", tests[0].column+" DESC, idx DESC"
	}
	from, args := db.logSource(filter, tests, start, end)
	sql := "SELECT " + logColumns + from + " ORDER BY " + order + " LIMIT " + args.add(limit)
	return All(ctx, db, scanLogColumns, sql, args...)
}

// CountLog returns how many records match.
func (db *DB) CountLog(ctx context.Context, filter LogFilter) (int64, error) {
	start, end, err := db.logSpan(ctx, filter, math.MaxInt64)
	if err != nil {
		return 0, err
	}
	from, args := db.logSource(filter, filter.tests(), start, end)
	return Value[int64](ctx, db, "SELECT count(*)"+from, args...)
}

// A page of ScanLog ends at whichever of these it reaches first.
const (
	pageRows  = 1000
	pageBytes = 4 << 20
)

// ScanLog passes the records with an index below end to visit, in order, a bounded page at a time.
// No connection is held while visit runs.
func (db *DB) ScanLog(ctx context.Context, filter LogFilter, end int64, visit func(page []LogRow) error) error {
	start, end, err := db.logSpan(ctx, filter, end)
	if err != nil {
		return err
	}
	for {
		pageEnds, err := db.planPages(ctx, filter, start, end)
		if err != nil || len(pageEnds) == 0 {
			return err
		}
		for _, pageEnd := range pageEnds {
			from, args := db.logSource(filter, filter.tests(), start, pageEnd)
			page, err := All(ctx, db, scanLogRow, "SELECT "+logRowColumns+from+" ORDER BY idx", args...)
			if err == nil && len(page) > 0 {
				err = visit(page)
			}
			if err != nil {
				return err
			}
			start = pageEnd
		}
	}
}

// planPages cuts the next records into pages by their sizes, which both databases know without reading the bytes.
func (db *DB) planPages(ctx context.Context, filter LogFilter, start, end int64) (pageEnds []int64, err error) {
	from, args := db.logSource(filter, filter.tests(), start, end)
	sql := "SELECT idx, length(bytes)" + from + " ORDER BY idx LIMIT " + args.add(pageRows)
	var index, size, filled int64
	err = db.Each(ctx, sql, args, func(row Row) error {
		if err := row.Scan(&index, &size); err != nil {
			return err
		}
		if filled += size; len(pageEnds) == 0 || filled > pageBytes {
			pageEnds, filled = append(pageEnds, 0), size
		}
		pageEnds[len(pageEnds)-1] = index + 1
		return nil
	})
	return pageEnds, err
}

// logSpan turns the filter's times into a range of indexes, so that a search of last year does not walk through
// this year. Records that are not late are in order of time, and a late one always follows one with a later time.
func (db *DB) logSpan(ctx context.Context, filter LogFilter, limit int64) (start, end int64, err error) {
	if filter.To > 0 {
		limit = min(limit, filter.To)
	}
	if !filter.Since.IsZero() {
		start, err = Value[int64](ctx, db, "SELECT coalesce((SELECT idx FROM log WHERE late = 0 AND time >= $1 ORDER BY time, idx LIMIT 1), $2)",
			filter.Since.UnixMicro(), limit)
	}
	if start = max(start, filter.From); err != nil || filter.Until.IsZero() {
		return start, limit, err
	}
	end, err = Value[int64](ctx, db, `SELECT coalesce(max(idx + 1), 0) FROM (
			SELECT idx FROM (SELECT idx FROM log WHERE late = 0 AND time < $1 ORDER BY time DESC, idx DESC LIMIT 1) punctual
			UNION ALL SELECT idx FROM log WHERE late = 1 AND time < $1
		) candidates`, filter.Until.UnixMicro())
	return start, min(end, limit), err
}

// logTest holds a column to a value. Its form takes the column and the value's placeholder.
type logTest struct {
	form, column string
	value        any
}

// tests lists the filter's tests of single columns, most selective first.
func (f LogFilter) tests() (tests []logTest) {
	test := func(wanted bool, column string, value any) {
		if wanted {
			tests = append(tests, logTest{"%s = %s", column, value})
		}
	}
	test(f.Project != "", "project", f.Project)
	test(f.Method != "", "method", f.Method)
	test(f.Revision != 0, "revision", f.Revision)
	test(f.Actor != "", "actor", f.Actor)
	test(f.Outcome != "" && f.Outcome != "ok", "outcome", f.Outcome)
	test(f.Kind != "", "kind", f.Kind)
	test(f.Outcome == "ok", "outcome", f.Outcome)
	return tests
}

// logSource returns the FROM and WHERE clauses for the matching records from start up to end.
func (db *DB) logSource(filter LogFilter, tests []logTest, start, end int64) (string, arguments) {
	var args arguments
	from := " FROM log"
	where := []string{"idx >= " + args.add(start), "idx < " + args.add(end)}
	if filter.Method != "" {
		from, where = " FROM log_methods JOIN log USING (idx)", append(where, "log.idx >= $1 AND log.idx < $2")
	}
	indexed := false
	for _, test := range tests {
		// SQLite has no statistics to choose an index by. Its unary plus keeps it from any of log's but the first.
		if test.column != "method" {
			if indexed && db.Pool() == nil {
				test.column = "+" + test.column
			}
			indexed = true
		}
		where = append(where, fmt.Sprintf(test.form, test.column, args.add(test.value)))
	}
	// The span has done nearly all of these tests' work. In this form no planner expects more of them.
	const nearlyAll = "CASE WHEN time %s %s THEN 1 ELSE 0 END <> 0"
	if !filter.Since.IsZero() {
		where = append(where, fmt.Sprintf(nearlyAll, ">=", args.add(filter.Since.UnixMicro())))
	}
	if !filter.Until.IsZero() {
		where = append(where, fmt.Sprintf(nearlyAll, "<", args.add(filter.Until.UnixMicro())))
	}
	return from + " WHERE " + strings.Join(where, " AND "), args
}
