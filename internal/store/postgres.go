package store

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"strings"
	"time"

	"github.com/jackc/pgerrcode"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/costwright/costwright/engine/problem"
)

const (
	connectTimeout = 10 * time.Second
	poolSize       = 10
	// schemaLock is the advisory lock that migrators share: "costwrit" in ASCII.
	schemaLock = 0x636f737477726974

	beginPostgres = "BEGIN ISOLATION LEVEL READ COMMITTED"
	// guardTransaction makes the commit durable whatever the server's default, and frees the locks of a client
	// that has frozen. The settings are local to the transaction because a pooler keeps no others.
	guardTransaction = `set_config('synchronous_commit', coalesce(nullif(current_setting('synchronous_commit'), 'off'), 'on'), true),
		set_config('idle_in_transaction_session_timeout', '60s', true)`
)

// Pool returns the connection pool, or nil on SQLite.
func (db *DB) Pool() *pgxpool.Pool {
	if p, ok := db.backend.(*postgres); ok {
		return p.pool
	}
	return nil
}

// PostgresTx returns the pgx transaction behind tx, for libraries that join it, or nil if there is none.
func PostgresTx(tx Querier) pgx.Tx {
	q, _ := tx.(postgresQuerier)
	inner, _ := q.on.(pgx.Tx)
	return inner
}

type postgres struct {
	postgresQuerier
	pool  *pgxpool.Pool
	label string
}

func connectPostgres(ctx context.Context, location string) (backend, error) {
	config, err := parsePostgresURL(location)
	if err != nil {
		return nil, err
	}
	conn := config.ConnConfig
	if conn.ConnectTimeout == 0 {
		conn.ConnectTimeout = connectTimeout
	}
	if !strings.Contains(location, "default_query_exec_mode=") {
		// Named prepared statements, pgx's default, break behind PgBouncer in transaction mode.
		conn.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	}
	if !strings.Contains(location, "pool_max_conns=") {
		config.MaxConns = max(config.MaxConns, poolSize)
	}
	if conn.RuntimeParams["application_name"] == "" {
		conn.RuntimeParams["application_name"] = "costwright"
	}
	p := &postgres{label: fmt.Sprintf("postgres://%s@%s:%d/%s", conn.User, conn.Host, conn.Port, conn.Database)}
	if p.pool, err = pgxpool.NewWithConfig(context.WithoutCancel(ctx), config); err != nil {
		return nil, newFailure(p.label, err.Error(), "check the pool_ settings in the URL", otherFault, err)
	}
	p.postgresQuerier = postgresQuerier{p.pool, p}
	return p, nil
}

// parsePostgresURL never quotes the URL: in a malformed one, any part may be a piece of the password.
func parsePostgresURL(location string) (*pgxpool.Config, error) {
	malformed := problem.New(problem.Unavailable, "the Postgres URL cannot be read").WithHint(
		"write postgres://user:password@host:5432/database, with any @ / ? # or %% in a value as %%40 %%2F %%3F %%23 or %%25")
	_, rest, _ := strings.Cut(location, "://")
	if at := strings.LastIndex(rest, "@"); at >= 0 && strings.ContainsAny(rest[:at], "@/?#") {
		return nil, malformed
	}
	config, err := pgxpool.ParseConfig("postgres://" + rest)
	if err == nil {
		return config, nil
	}
	if _, syntax := url.Parse(location); syntax == nil && errors.Unwrap(err) != nil && !strings.Contains(rest, "password") {
		malformed.Message += ": " + errors.Unwrap(err).Error()
	}
	return nil, malformed
}

func (p *postgres) dialect() string { return "postgres" }
func (p *postgres) name() string    { return p.label }
func (p *postgres) close()          { p.pool.Close() }

// begin takes a connection and starts a transaction on it with start. A pooled connection may have died with
// its server; nothing has been written yet, so a second try on a new one is safe.
func (p *postgres) begin(ctx context.Context, start func(*pgxpool.Conn) error) (*pgxpool.Conn, error) {
	for try := 0; ; try++ {
		conn, err := p.pool.Acquire(ctx)
		if err != nil {
			return nil, p.explain(err)
		}
		if err = start(conn); err == nil {
			return conn, nil
		}
		broken := conn.Conn().IsClosed()
		conn.Release()
		if !broken || try > 0 || ctx.Err() != nil {
			return nil, p.explain(err)
		}
		p.pool.Reset()
	}
}

func (p *postgres) transact(ctx context.Context, work func(tx Querier) error) error {
	var tx pgx.Tx
	conn, err := p.begin(ctx, func(conn *pgxpool.Conn) (err error) {
		tx, err = conn.BeginTx(ctx, pgx.TxOptions{BeginQuery: beginPostgres + "; SELECT " + guardTransaction})
		return err
	})
	if err != nil {
		return err
	}
	defer conn.Release()
	defer func() { _ = tx.Rollback(ctx) }() // a failed rollback closes the connection, which also rolls back
	if err := work(postgresQuerier{tx, p}); err != nil {
		return err
	}
	return p.explain(tx.Commit(ctx))
}

// transactSchema takes a lock that ends with the transaction, so none is left behind in a pooler's session.
func (p *postgres) transactSchema(ctx context.Context, work func(tx Querier) error) error {
	return p.transact(ctx, func(tx Querier) error {
		if _, err := tx.Exec(ctx, "SELECT pg_advisory_xact_lock($1)", int64(schemaLock)); err != nil {
			return err
		}
		return work(tx)
	})
}

// postgresQuerier runs SQL on the pool or in a transaction.
type postgresQuerier struct {
	on interface {
		Exec(ctx context.Context, sql string, args ...any) (pgconn.CommandTag, error)
		Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error)
	}
	db *postgres
}

func (q postgresQuerier) Exec(ctx context.Context, sql string, args ...any) (int64, error) {
	tag, err := q.on.Exec(ctx, sql, args...)
	return tag.RowsAffected(), q.db.explain(err)
}

func (q postgresQuerier) Each(ctx context.Context, sql string, args []any, visit func(Row) error) error {
	rows, err := q.on.Query(ctx, sql, args...)
	if err != nil {
		return q.db.explain(err)
	}
	defer rows.Close()
	return visitRows(rows, q.db.explain, visit)
}

func (p *postgres) explain(err error) error {
	if err == nil {
		return nil
	}
	if reply, ok := errors.AsType[*pgconn.PgError](err); ok {
		kind, hint := postgresCure(reply.Code)
		return newFailure(p.label, reply.Message, hint, kind, err)
	}
	what := err.Error()
	if connect, ok := errors.AsType[*pgconn.ConnectError](err); ok {
		first, _, _ := strings.Cut(connect.Unwrap().Error(), "\n") // one line for each address and TLS mode tried
		what = "cannot connect: " + first
	}
	return newFailure(p.label, what, "check that Postgres is running and can be reached at that host and port", otherFault, err)
}

func postgresCure(code string) (fault, string) {
	switch {
	case code == pgerrcode.UniqueViolation:
		return duplicate, ""
	case pgerrcode.IsIntegrityConstraintViolation(code), pgerrcode.IsDataException(code),
		pgerrcode.IsProgramLimitExceeded(code), code == pgerrcode.RaiseException:
		return rejected, ""
	case code == pgerrcode.UndefinedTable:
		return noTable, "check the database's name and the role's search_path, or restore it from a backup"
	case code == pgerrcode.DuplicateTable:
		return otherFault, "give Costwright a database of its own, or a schema of its own in the role's search_path"
	case pgerrcode.IsInvalidAuthorizationSpecification(code):
		return otherFault, "check the user and the password, in the URL or in PGPASSWORD or ~/.pgpass"
	case code == pgerrcode.InvalidCatalogName:
		return otherFault, "check its name, or create it with createdb"
	case code == pgerrcode.InsufficientPrivilege:
		return otherFault, "grant the role that right; to create or upgrade the tables, run `engine migrate` as the database's owner"
	case code == pgerrcode.ReadOnlySQLTransaction:
		return otherFault, "connect to the primary server, with a role that may write"
	case code == pgerrcode.DiskFull:
		return otherFault, "free some space on the server's disk"
	case code == pgerrcode.TooManyConnections:
		return otherFault, "try again, lower pool_max_conns in the URL, or raise the server's max_connections"
	}
	return otherFault, "try again, and see the server's log if it goes on"
}
