package store

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/costwright/costwright/engine/problem"
)

// LogHead is the one row that every writer of the log locks.
type LogHead struct {
	Size int64
	// Latest is the latest time of any record, in Unix microseconds.
	Latest int64
	// Peaks holds the roots of the tree's complete subtrees, which is all that appending needs.
	Peaks []byte
}

// LogColumns is the part of a record that can be listed and searched.
type LogColumns struct {
	Index    int64
	Time     int64 // in Unix microseconds
	Revision int64
	// Late is 1 if an earlier record has a later time, as after a clock is set back, and otherwise 0.
	Late                                    int64
	ID, Actor, Kind, Outcome, Name, Project string
}

// LogRow is a record as it is stored.
type LogRow struct {
	LogColumns
	// Methods goes into an index table. Reads leave it nil; see LogMethods.
	Methods []string
	// Hashes holds the tree hashes that this record completes, its own first.
	Hashes []byte
	Bytes  []byte
}

// Extend makes the rows that follow head, and the head after them. It runs with the head locked.
// On Postgres, now is the server's time, so that all writers share one clock.
type Extend func(head LogHead, now time.Time) ([]LogRow, LogHead, error)

// AppendLog locks the head, stores what extend makes, runs also (if not nil) in the same transaction, and commits.
func (db *DB) AppendLog(ctx context.Context, extend Extend, also func(tx Querier) error) error {
	return db.backend.appendLog(ctx, extend, also)
}

const (
	logColumns = "idx, time, revision, late, id, actor, kind, outcome, name, project"
	selectHead = "SELECT size, latest, peaks FROM log_head"
	updateHead = "UPDATE log_head SET size = $1, latest = $2, peaks = $3"
)

func scanHead(row Row) (h LogHead, err error) {
	err = row.Scan(&h.Size, &h.Latest, &h.Peaks)
	return h, err
}

// headless explains a query of the head that found no row.
func headless(err error) error {
	if errors.Is(err, ErrNoRows) || errors.Is(err, pgx.ErrNoRows) {
		return problem.New(problem.Mismatch, "the audit log's head row has been deleted").WithHint("restore the database from a backup")
	}
	return err
}

func (s *sqlite) appendLog(ctx context.Context, extend Extend, also func(tx Querier) error) error {
	return s.transact(ctx, func(tx Querier) error {
		head, err := One(ctx, tx, scanHead, selectHead)
		if err != nil {
			return headless(err)
		}
		rows, head, err := extend(head, time.Now())
		if err != nil {
			return err
		}
		var records, methods [][]any
		for _, r := range rows {
			records = append(records, []any{r.Index, r.Time, r.Revision, r.Late, r.ID, r.Actor, r.Kind, r.Outcome, r.Name, r.Project, r.Hashes, r.Bytes})
			for _, method := range r.Methods {
				methods = append(methods, []any{r.Index, method})
			}
		}
		if err := insertRows(ctx, tx, "INSERT INTO log ("+logColumns+", hashes, bytes)", "", records); err != nil {
			return err
		}
		if err := insertRows(ctx, tx, "INSERT INTO log_methods (idx, method)", "", methods); err != nil {
			return err
		}
		if _, err := tx.Exec(ctx, updateHead, head.Size, head.Latest, head.Peaks); err != nil || also == nil {
			return err
		}
		return also(tx)
	})
}

const (
	// The outer query reads the clock only once the lock is held.
	lockHead = "SELECT size, latest, peaks, clock_timestamp(), pg_backend_pid(), " + guardTransaction + " FROM (" + selectHead + " FOR UPDATE) head"
	writeLog = `WITH head AS (` + updateHead + `),
		methods AS (INSERT INTO log_methods (idx, method) SELECT unnest($4::bigint[]), unnest($5::text[]))
		INSERT INTO log (` + logColumns + `, hashes, bytes)
		SELECT unnest($6::bigint[]), unnest($7::bigint[]), unnest($8::bigint[]), unnest($9::bigint[]),
			unnest($10::text[]), unnest($11::text[]), unnest($12::text[]), unnest($13::text[]), unnest($14::text[]), unnest($15::text[]),
			unnest($16::bytea[]), substring($17::bytea, unnest($18::integer[]), unnest($19::integer[]))`
)

// lockedHead is the result of lockHead.
type lockedHead struct {
	LogHead
	now time.Time
	// process is the server process that answered. Behind a pooler it is not the one that the connection was told of.
	process int64
}

func (h *lockedHead) scan(row Row) error {
	return row.Scan(&h.Size, &h.Latest, &h.Peaks, &h.now, &h.process, nil, nil)
}

func (p *postgres) appendLog(ctx context.Context, extend Extend, also func(tx Querier) error) error {
	if also == nil {
		return p.appendPipelined(ctx, extend)
	}
	return p.transact(ctx, func(tx Querier) error {
		locked, err := One(ctx, tx, func(row Row) (h lockedHead, err error) { err = h.scan(row); return h, err }, lockHead)
		if err != nil {
			return headless(err)
		}
		rows, head, err := extend(locked.LogHead, locked.now)
		if err != nil {
			return err
		}
		if _, err := tx.Exec(ctx, writeLog, writeLogArguments(rows, head)...); err != nil {
			return err
		}
		return also(tx)
	})
}

// appendPipelined takes two round trips, however many rows there are: begin and lock, then write and commit.
// The pool closes a connection that comes back in mid-transaction, which rolls it back.
func (p *postgres) appendPipelined(ctx context.Context, extend Extend) error {
	var locked lockedHead
	conn, err := p.begin(ctx, func(conn *pgxpool.Conn) error {
		var lock pgx.Batch
		lock.Queue(beginPostgres)
		lock.Queue(lockHead).QueryRow(func(row pgx.Row) error { return locked.scan(row) })
		return conn.SendBatch(ctx, &lock).Close()
	})
	if err != nil {
		return headless(err)
	}
	defer conn.Release()
	rows, head, err := extend(locked.LogHead, locked.now)
	if err != nil {
		return err
	}
	if len(rows) > 1 && locked.process == int64(conn.Conn().PgConn().PID()) {
		// Writers are queueing and no pooler is in the way, so plan once. On a prepared connection this does nothing.
		for _, sql := range []string{lockHead, writeLog} {
			if _, err := conn.Conn().Prepare(ctx, sql, sql); err != nil {
				return p.explain(err)
			}
		}
	}
	var write pgx.Batch
	write.Queue(writeLog, writeLogArguments(rows, head)...)
	write.Queue("COMMIT")
	return p.explain(conn.SendBatch(ctx, &write).Close())
}

// writeLogArguments turns rows into one array a column. The records' bytes go as one value with the start and length
// of each, since the driver and the server would copy an array of them several times over while the log is locked.
func writeLogArguments(rows []LogRow, head LogHead) []any {
	var methodIndexes, indexes, times, revisions, lates []int64
	var methods, ids, actors, kinds, outcomes, names, projects []string
	var hashes, bytes [][]byte
	var starts, lengths []int
	start := 1
	for _, r := range rows {
		for _, method := range r.Methods {
			methodIndexes, methods = append(methodIndexes, r.Index), append(methods, method)
		}
		indexes, times, revisions, lates = append(indexes, r.Index), append(times, r.Time), append(revisions, r.Revision), append(lates, r.Late)
		ids, actors, kinds, outcomes = append(ids, r.ID), append(actors, r.Actor), append(kinds, r.Kind), append(outcomes, r.Outcome)
		names, projects = append(names, r.Name), append(projects, r.Project)
		hashes, bytes = append(hashes, r.Hashes), append(bytes, r.Bytes)
		starts, lengths, start = append(starts, start), append(lengths, len(r.Bytes)), start+len(r.Bytes)
	}
	return []any{
		head.Size, head.Latest, head.Peaks, methodIndexes, methods,
		indexes, times, revisions, lates, ids, actors, kinds, outcomes, names, projects, hashes, slices.Concat(bytes...), starts, lengths,
	}
}
