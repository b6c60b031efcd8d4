package store

import (
	"context"
	"errors"
	"io"

	"github.com/golang-migrate/migrate/v4"
	"github.com/golang-migrate/migrate/v4/database"
	"github.com/golang-migrate/migrate/v4/source/iofs"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/migrations"
)

// schemaTable is golang-migrate's version table, under a name that no other program's will have.
const schemaTable = "costwright_schema"

// Migration says what Migrate did. From is 0 for an empty database, and equals To if there was nothing to do.
type Migration struct {
	Database string `json:"database"`
	From     int    `json:"from"`
	To       int    `json:"to"`
}

// Migrate brings a database's tables up to this build's version, wholly or not at all.
func Migrate(ctx context.Context, location string) (Migration, error) {
	b, err := connect(ctx, location)
	if err != nil {
		return Migration{}, err
	}
	defer b.close()
	from, err := upgrade(ctx, b)
	if err != nil {
		return Migration{}, err
	}
	return Migration{Database: b.name(), From: from, To: migrations.Latest()}, nil
}

type schema struct {
	version int
	dirty   bool
}

func readSchema(ctx context.Context, q Querier) (schema, error) {
	var s schema
	err := q.Each(ctx, "SELECT version, dirty FROM "+schemaTable, nil, func(row Row) error { return row.Scan(&s.version, &s.dirty) })
	return s, err
}

// usable refuses a schema that this build can neither use nor upgrade.
func (s schema) usable(name string) error {
	switch latest := migrations.Latest(); {
	case s.version > latest:
		return problem.New(problem.Unavailable, "database %s has schema version %d, which is newer than this engine's %d; nothing was changed",
			name, s.version, latest).WithHint("upgrade Costwright")
	case s.dirty:
		return problem.New(problem.Unavailable, "database %s was left part-way through its migration to schema version %d", name, s.version).
			WithHint("restore it from a backup; or, if that migration was rolled back, run UPDATE %s SET version = %d, dirty = false",
				schemaTable, s.version-1)
	}
	return nil
}

// upgrade applies the pending migrations, and returns the version that it found.
func upgrade(ctx context.Context, b backend) (from int, err error) {
	found, err := readSchema(ctx, b)
	if err != nil && faultOf(err) != noTable {
		return 0, err
	}
	if err := found.usable(b.name()); err != nil || found.version == migrations.Latest() {
		return found.version, err
	}
	err = b.transactSchema(ctx, func(tx Querier) error {
		_, err := tx.Exec(ctx, "CREATE TABLE IF NOT EXISTS "+schemaTable+" (version bigint NOT NULL PRIMARY KEY, dirty boolean NOT NULL)")
		if err != nil {
			return err
		}
		// Another process may have migrated while this one waited for the lock.
		if found, err = readSchema(ctx, tx); err != nil {
			return err
		}
		if err := found.usable(b.name()); err != nil || found.version == migrations.Latest() {
			return err
		}
		return runMigrations(b.dialect(), &migrationTarget{ctx, tx})
	})
	return found.version, err
}

func runMigrations(dialect string, target database.Driver) error {
	source, err := iofs.New(migrations.Files, dialect)
	if err != nil {
		return err
	}
	migrator, err := migrate.NewWithInstance("iofs", source, dialect, target)
	if err != nil {
		return err
	}
	return migrator.Up()
}

// migrationTarget lets golang-migrate work inside one transaction that already holds the lock. Its stock drivers
// commit a dirty mark first, so that an interrupted start needs repair by hand; the SQLite one locks only within
// a process; and the Postgres one leaks its session lock behind a pooler.
type migrationTarget struct {
	ctx context.Context // golang-migrate's interface passes none
	tx  Querier
}

func (*migrationTarget) Open(string) (database.Driver, error) { return nil, errors.ErrUnsupported }
func (*migrationTarget) Drop() error                          { return errors.ErrUnsupported }
func (*migrationTarget) Close() error                         { return nil }
func (*migrationTarget) Lock() error                          { return nil }
func (*migrationTarget) Unlock() error                        { return nil }

func (m *migrationTarget) Run(migration io.Reader) error {
	sql, err := io.ReadAll(migration)
	if err == nil {
		_, err = m.tx.Exec(m.ctx, string(sql))
	}
	return err
}

func (m *migrationTarget) SetVersion(version int, dirty bool) error {
	if _, err := m.tx.Exec(m.ctx, "DELETE FROM "+schemaTable); err != nil {
		return err
	}
	_, err := m.tx.Exec(m.ctx, "INSERT INTO "+schemaTable+" (version, dirty) VALUES ($1, $2)", version, dirty)
	return err
}

func (m *migrationTarget) Version() (version int, dirty bool, err error) {
	s, err := readSchema(m.ctx, m.tx)
	if s.version == 0 {
		return database.NilVersion, false, err
	}
	return s.version, s.dirty, err
}
