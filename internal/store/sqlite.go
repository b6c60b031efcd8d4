package store

import (
	"context"
	"database/sql"
	"errors"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	driver "modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"

	"github.com/costwright/costwright/engine/problem"
)

const (
	// sqliteOptions has transactions take the write lock at once: one that reads first cannot wait for it later.
	// SQLite's own wait cannot be cancelled, so it is short, and whileBusy repeats it.
	sqliteOptions = "_txlock=immediate&_pragma=busy_timeout(1000)&_pragma=synchronous(FULL)&_pragma=fullfsync(1)&_pragma=foreign_keys(1)"
	busyPatience  = time.Minute
	busyPause     = 5 * time.Millisecond

	notSQLite       = "the file is not a SQLite database"
	nameAnotherFile = "name a new file, or one that Costwright made"
)

type sqlite struct {
	sqliteQuerier
	pool *sql.DB
	path string
}

func connectSQLite(location string) (backend, error) {
	path, err := filepath.Abs(location)
	if err == nil {
		switch info, _ := os.Stat(path); {
		case os.IsPathSeparator(location[len(location)-1]), info != nil && !info.Mode().IsRegular():
			return nil, problem.New(problem.Unavailable, "database %s is not a file", path).
				WithHint("name a file, such as %s", filepath.Join("data", "costwright.db"))
		case info != nil && info.Size() == 1 && runtime.GOOS != "darwin":
			// SQLite would overwrite it, because on macOS its own new files can be one byte long.
			return nil, newFailure(path, notSQLite, nameAnotherFile, otherFault, fs.ErrInvalid)
		}
		err = os.MkdirAll(filepath.Dir(path), 0o750)
	}
	if err != nil {
		return nil, newFailure(location, err.Error(), "choose a folder that you may write to", otherFault, err)
	}
	// As a URL, the path may hold ? # and %.
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: sqliteOptions}
	s := &sqlite{path: path}
	if s.pool, err = sql.Open("sqlite", address.String()); err != nil {
		return nil, s.explain(err)
	}
	s.pool.SetMaxOpenConns(poolSize)
	s.pool.SetMaxIdleConns(poolSize)
	s.sqliteQuerier = sqliteQuerier{s.pool, s, busyPatience}
	return s, nil
}

func (s *sqlite) dialect() string { return "sqlite" }
func (s *sqlite) name() string    { return s.path }
func (s *sqlite) close()          { _ = s.pool.Close() } // every commit is on disk already

func (s *sqlite) transact(ctx context.Context, work func(tx Querier) error) error {
	tx, err := whileBusy(ctx, busyPatience, func() (*sql.Tx, error) { return s.pool.BeginTx(ctx, nil) })
	if err != nil {
		return s.explain(err)
	}
	defer func() { _ = tx.Rollback() }() // it fails only when the transaction is over
	if err := work(sqliteQuerier{tx, s, 0}); err != nil {
		return err
	}
	return s.explain(tx.Commit())
}

// transactSchema relies on the write transaction's own lock on the file, which holds between processes.
func (s *sqlite) transactSchema(ctx context.Context, work func(tx Querier) error) error {
	foreign, err := Value[bool](ctx, s, "SELECT count(*) > 0 AND sum(name = $1) = 0 FROM sqlite_schema", schemaTable)
	if err != nil {
		return err
	}
	if foreign {
		return problem.New(problem.Unavailable, "database %s holds another program's tables", s.path).WithHint(nameAnotherFile)
	}
	// The file remembers its journal mode, which cannot change inside a transaction.
	if _, err := s.Exec(ctx, "PRAGMA journal_mode = WAL"); err != nil {
		return err
	}
	return s.transact(ctx, work)
}

// sqliteQuerier runs SQL on the pool or in a transaction.
type sqliteQuerier struct {
	on interface {
		ExecContext(ctx context.Context, sql string, args ...any) (sql.Result, error)
		QueryContext(ctx context.Context, sql string, args ...any) (*sql.Rows, error)
	}
	db       *sqlite
	patience time.Duration
}

func (q sqliteQuerier) Exec(ctx context.Context, text string, args ...any) (int64, error) {
	result, err := whileBusy(ctx, q.patience, func() (sql.Result, error) { return q.on.ExecContext(ctx, text, args...) })
	if err != nil {
		return 0, q.db.explain(err)
	}
	changed, err := result.RowsAffected()
	return changed, q.db.explain(err)
}

func (q sqliteQuerier) Each(ctx context.Context, text string, args []any, visit func(Row) error) error {
	rows, err := whileBusy(ctx, q.patience, func() (*sql.Rows, error) { return q.on.QueryContext(ctx, text, args...) })
	if err != nil {
		return q.db.explain(err)
	}
	defer rows.Close()
	return visitRows(rows, q.db.explain, visit)
}

// whileBusy repeats try for as long as another connection holds the file's lock, up to patience.
func whileBusy[T any](ctx context.Context, patience time.Duration, try func() (T, error)) (T, error) {
	for start := time.Now(); ; time.Sleep(busyPause) {
		result, err := try()
		if err != nil && ctx.Err() != nil {
			return result, ctx.Err()
		}
		if sqliteCode(err)&0xff != codes.SQLITE_BUSY || time.Since(start) >= patience {
			return result, err
		}
	}
}

// sqliteCode returns the extended result code, whose low byte is the primary one.
func sqliteCode(err error) int {
	if reply, ok := errors.AsType[*driver.Error](err); ok {
		return reply.Code()
	}
	return codes.SQLITE_OK
}

func (s *sqlite) explain(err error) error {
	if err == nil {
		return nil
	}
	what, hint, kind := err.Error(), "", otherFault
	switch code := sqliteCode(err); code & 0xff {
	case codes.SQLITE_CONSTRAINT, codes.SQLITE_TOOBIG:
		kind = rejected
		if code == codes.SQLITE_CONSTRAINT_PRIMARYKEY || code == codes.SQLITE_CONSTRAINT_UNIQUE {
			kind = duplicate
		}
	case codes.SQLITE_NOTADB:
		what, hint = notSQLite, nameAnotherFile
	case codes.SQLITE_CORRUPT:
		what, hint = "the file is damaged", "restore it from a backup"
	case codes.SQLITE_BUSY:
		what, hint = "another program keeps the file locked", "close that program and try again"
	case codes.SQLITE_FULL:
		what, hint = "the disk is full", "free some space and try again"
	case codes.SQLITE_IOERR:
		hint = "check that the disk has space and is not a network share"
	case codes.SQLITE_CANTOPEN, codes.SQLITE_READONLY, codes.SQLITE_PERM:
		what, hint = "the file cannot be opened for writing", "check your rights on the file and on its folder"
	case codes.SQLITE_ERROR:
		if strings.Contains(what, "no such table") {
			kind, hint = noTable, "restore the file from a backup"
		}
	}
	return newFailure(s.path, what, hint, kind, err)
}
