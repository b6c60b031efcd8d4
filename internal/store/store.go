// Package store keeps the catalog's revisions and the audit log's rows in Postgres or SQLite.
//
// Payloads are opaque bytes here. One SQL text serves both databases: write placeholders as $1, $2, keep
// times as Unix microseconds in integer columns, and pass users' text through Text.
package store

import (
	"context"
	"regexp"
	"strings"

	"github.com/costwright/costwright/engine/problem"
)

// DB is an open database. It is safe for concurrent use. Its Querier methods each commit on their own.
type DB struct {
	Querier
	backend backend
	heads   headReads
}

// backend is what differs between the two databases.
type backend interface {
	Querier
	// dialect names the folder of migrations.
	dialect() string
	// name identifies the database in messages, and holds no password.
	name() string
	transact(ctx context.Context, work func(tx Querier) error) error
	// transactSchema is transact with every other migrator shut out.
	transactSchema(ctx context.Context, work func(tx Querier) error) error
	appendLog(ctx context.Context, extend Extend, also func(tx Querier) error) error
	close()
}

// Open opens a postgres:// URL or a SQLite file, and creates or upgrades its tables if they need it.
// On an up-to-date database it runs one query and needs no right to change the schema.
func Open(ctx context.Context, location string) (*DB, error) {
	b, err := connect(ctx, location)
	if err != nil {
		return nil, err
	}
	if _, err := upgrade(ctx, b); err != nil {
		b.close()
		return nil, err
	}
	return &DB{Querier: b, backend: b}, nil
}

// Close releases the connections.
func (db *DB) Close() { db.backend.close() }

// Name identifies the database to a person. It holds no password.
func (db *DB) Name() string { return db.backend.name() }

// Ping reports whether the database answers and still has the schema that this build knows.
func (db *DB) Ping(ctx context.Context) error {
	state, err := readSchema(ctx, db)
	if err != nil {
		return err
	}
	return state.usable(db.Name())
}

// Transact runs work in one durable transaction, which commits if work returns nil. Work's own error comes
// back unchanged. On Postgres the isolation is READ COMMITTED; on SQLite the transaction is the only writer.
// Inside work, use tx and not db.
func (db *DB) Transact(ctx context.Context, work func(tx Querier) error) error {
	return db.backend.transact(ctx, work)
}

var (
	postgresURL = regexp.MustCompile(`(?i)^\s*postgres(ql)?://`)
	// notAPath matches other URLs and connection strings, which must not become file names.
	notAPath = regexp.MustCompile(`(?i)^\s*([a-z][a-z0-9+._:-]+:/|(postgres|postgresql|sqlite3?|file):|:memory:$|` +
		`[^/\\]+:[^/\\]*@|(.*[\s;])?(host|hostaddr|server|port|dbname|database|user|password)\s*=)`)
)

func connect(ctx context.Context, location string) (backend, error) {
	const hint = "give a URL such as postgres://user@host/database, or the path of a SQLite file"
	switch {
	case postgresURL.MatchString(location):
		return connectPostgres(ctx, strings.TrimSpace(location))
	case strings.TrimSpace(location) == "":
		return nil, problem.New(problem.Unavailable, "no database is named").WithHint(hint)
	case notAPath.MatchString(location):
		// The text is not repeated, because it may hold a password.
		return nil, problem.New(problem.Unavailable, "the database location is neither a Postgres URL nor a file's path").WithHint(hint)
	}
	return connectSQLite(location)
}
