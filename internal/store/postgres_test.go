package store_test

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/audit/audittest"
	"github.com/costwright/costwright/internal/need"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/store"
)

func TestOnAPrivateServer(t *testing.T) {
	server := pgtest.Private(t)
	database := func(t *testing.T, name string) string {
		pgtest.Exec(t, server.URL, "CREATE DATABASE "+name)
		return strings.Replace(server.URL, "/postgres?", "/"+name+"?", 1)
	}
	t.Run("least privilege", func(t *testing.T) { testLeastPrivilege(t, database(t, "least")) })
	t.Run("hostile defaults", func(t *testing.T) { testHostileDefaults(t, database(t, "hostile")) })
	t.Run("pgbouncer", func(t *testing.T) { testPgBouncer(t, server, database(t, "pooled")) })
	t.Run("crash", func(t *testing.T) { testCrash(t, server) })
}

func testLeastPrivilege(t *testing.T, owner string) {
	pgtest.Exec(t, owner, "CREATE ROLE app LOGIN; REVOKE CREATE ON SCHEMA public FROM PUBLIC")
	app := strings.Replace(owner, "postgres@", "app@", 1)
	_, err := store.Open(t.Context(), app)
	wantProblem(t, err, problem.Unavailable, "engine migrate")
	_, err = store.Open(t.Context(), strings.Replace(app, "/least?", "/absent?", 1))
	wantProblem(t, err, problem.Unavailable, "createdb")

	_, err = store.Migrate(t.Context(), owner)
	must(t, err)
	pgtest.Exec(t, owner, `GRANT SELECT ON costwright_schema TO app; GRANT SELECT, UPDATE ON log_head TO app;
		GRANT SELECT, INSERT ON log, log_methods, entries, revisions, entry_keys, changes TO app`)
	must(t, firstRun(t.Context(), app))
	wantLogSize(t, audittest.Open(t, app), 2)
}

func testHostileDefaults(t *testing.T, location string) {
	pgtest.Exec(t, location, `ALTER DATABASE hostile SET synchronous_commit = off;
		ALTER DATABASE hostile SET default_transaction_isolation = 'repeatable read'`)
	startTogether(t, location)
	pgtest.Exec(t, location, "ALTER TABLE log ADD CHECK (current_setting('synchronous_commit') = 'on') NOT VALID")
	db := audittest.Open(t, location)
	must(t, audit.New(db).Append(t.Context(), record()))
	must(t, publishOnHead(t.Context(), db))
}

func testPgBouncer(t *testing.T, server *pgtest.Server, direct string) {
	settings := filepath.Join(server.Dir, "pgbouncer.ini")
	must(t, os.WriteFile(settings, fmt.Appendf(nil, `[databases]
pooled = host=%s port=5432 user=postgres
[pgbouncer]
unix_socket_dir = %[1]s
listen_port = 6432
auth_type = any
pool_mode = transaction
server_round_robin = 1
default_pool_size = 3
`, server.Dir), 0o644))
	bouncer := exec.CommandContext(t.Context(), need.Tool(t, "pgbouncer", "/usr/sbin/pgbouncer"), settings)
	bouncer.Dir = server.Dir
	must(t, pgtest.Unprivileged(bouncer))
	must(t, bouncer.Start())
	t.Cleanup(func() { _ = bouncer.Wait() }) // the test's context kills it
	eventually(t, func() error {
		conn, err := net.Dial("unix", filepath.Join(server.Dir, ".s.PGSQL.6432"))
		if err != nil {
			return err
		}
		return conn.Close()
	})
	pooled := strings.Replace(direct, "port=5432", "port=6432", 1)
	startTogether(t, pooled)
	log := audit.New(audittest.Open(t, pooled))
	var writers sync.WaitGroup
	for range 16 { // enough to share commits, which on a direct connection prepares statements
		writers.Go(func() {
			for range 10 {
				if err := log.Append(t.Context(), record()); err != nil {
					t.Error(err)
				}
			}
		})
	}
	writers.Wait()
	locks, err := store.Value[int](t.Context(), audittest.Open(t, direct), "SELECT count(*) FROM pg_locks WHERE locktype = 'advisory'")
	if err != nil || locks != 0 {
		t.Errorf("%d advisory locks are left (%v)", locks, err)
	}
}

func eventually(t *testing.T, try func() error) {
	t.Helper()
	err := try()
	for deadline := time.Now().Add(time.Minute); err != nil && time.Now().Before(deadline); err = try() {
		time.Sleep(10 * time.Millisecond)
	}
	must(t, err)
}

// testCrash kills the server under sixteen writers, who keep the pool that they had.
func testCrash(t *testing.T, server *pgtest.Server) {
	log := audit.New(audittest.Open(t, server.URL))
	var logged []string
	for round := range 2 {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		ids := make(chan string)
		var writers sync.WaitGroup
		for range 16 {
			writers.Go(func() {
				for r := record(); log.Append(ctx, r) == nil; r = record() {
					ids <- r.ID
				}
			})
		}
		go func() { writers.Wait(); close(ids) }()
		killAt := len(logged) + 100
		for id := range ids {
			if logged = append(logged, id); len(logged) == killAt {
				server.Kill(t)
			}
		}
		cancel()
		if len(logged) < killAt {
			t.Fatalf("in round %d the writers failed while the server was up", round)
		}
		wantProblem(t, log.Append(t.Context(), record()), problem.Unavailable, "check that Postgres is running")
		server.Start(t)
	}
	must(t, log.Append(t.Context(), record()))
	server.Stop(t)
	server.Start(t)
	must(t, log.Append(t.Context(), record())) // on a pooled connection that has died unnoticed
	for _, id := range logged {
		_, err := log.Get(t.Context(), id)
		must(t, err)
	}
	_, err := log.Verify(t.Context(), audit.VerifyOptions{})
	must(t, err)
}
