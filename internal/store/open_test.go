package store_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/audit/audittest"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/store"
	"github.com/costwright/costwright/migrations"
)

const firstRunVariable = "STORE_TEST_FIRST_RUN"

func TestMain(m *testing.M) {
	location := os.Getenv(firstRunVariable)
	if location == "" {
		os.Exit(m.Run())
	}
	_, _ = os.Stdin.Read(make([]byte, 1)) // closing it is the starting signal
	if err := firstRun(context.Background(), location); err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
}

// firstRun does what the engine does on a new database: migrate, seed, and log.
func firstRun(ctx context.Context, location string) error {
	db, err := store.Open(ctx, location)
	if err != nil {
		return err
	}
	defer db.Close()
	if err := publish(ctx, db, 1, put("prices.steam", "1")); err != nil && !errors.Is(err, store.ErrStaleParent) {
		return err
	}
	return audit.New(db).Append(ctx, record())
}

func TestTwentyProcessesStartTogether(t *testing.T) {
	pgtest.Both(t, startTogether)
}

func startTogether(t *testing.T, location string) {
	wait, start, err := os.Pipe()
	must(t, err)
	defer wait.Close()
	processes := make([]*exec.Cmd, 20)
	for i := range processes {
		cmd := exec.CommandContext(t.Context(), os.Args[0])
		cmd.Env, cmd.Stdin, cmd.Stdout, cmd.Stderr = append(os.Environ(), firstRunVariable+"="+location), wait, os.Stdout, os.Stderr
		must(t, cmd.Start())
		processes[i] = cmd
	}
	must(t, start.Close())
	for i, cmd := range processes {
		if err := cmd.Wait(); err != nil {
			t.Errorf("process %d: %v", i, err)
		}
	}
	wantLogSize(t, audittest.Open(t, location), 21)
}

func TestMigrateReportsVersions(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, location string) {
		for _, from := range []int{0, migrations.Latest()} {
			if m, err := store.Migrate(t.Context(), location); err != nil || m.From != from || m.To != migrations.Latest() {
				t.Errorf("got %+v, %v; want from %d to %d", m, err, from, migrations.Latest())
			}
		}
	})
}

func TestANewerOrDirtySchemaIsLeftAlone(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, location string) {
		db := audittest.Open(t, location)
		must(t, db.Ping(t.Context()))
		for words, version := range map[string]int{"newer than this engine's": migrations.Latest() + 1, "part-way": migrations.Latest()} {
			_, err := db.Exec(t.Context(), "UPDATE costwright_schema SET version = $1, dirty = $2", version, words == "part-way")
			must(t, err)
			_, err = store.Open(t.Context(), location)
			wantProblem(t, err, problem.Unavailable, words)
			_, err = store.Migrate(t.Context(), location)
			wantProblem(t, err, problem.Unavailable, words)
			wantProblem(t, db.Ping(t.Context()), problem.Unavailable, words)
			if now, err := store.Value[int](t.Context(), db, "SELECT version FROM costwright_schema"); err != nil || now != version {
				t.Errorf("the version became %d (%v)", now, err)
			}
		}
	})
}

func TestAFailedMigrationLeavesNothing(t *testing.T) {
	location := pgtest.New(t)
	pgtest.Exec(t, location, "CREATE TABLE changes ()")
	_, err := store.Open(t.Context(), location)
	wantProblem(t, err, problem.Unavailable, "give Costwright a database of its own")
	pgtest.Exec(t, location, "DROP TABLE changes")
	if m, err := store.Migrate(t.Context(), location); err != nil || m.From != 0 {
		t.Errorf("the second try gave %+v, %v", m, err)
	}
}

func TestSQLitePathsMayHoldAnything(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, path := range []string{"plain.db", "new/folders/x.db", "a b?mode=ro&c#d%20é'.db", "100%.db", "me@work/x.db"} {
		db := audittest.Open(t, path)
		if info, err := os.Stat(path); err != nil || info.Size() == 0 {
			t.Errorf("%s was not written: %v", path, err)
		}
		for pragma, want := range map[string]string{"journal_mode": "wal", "synchronous": "2"} {
			if got, err := store.Value[string](t.Context(), db, "PRAGMA "+pragma); err != nil || got != want {
				t.Errorf("%s is %q (%v), want %q", pragma, got, err, want)
			}
		}
	}
}

func TestOtherFilesAreRefusedAndLeftAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("plant.yaml", []byte(strings.Repeat("name: a plant\n", 20)), 0o600))
	must(t, os.WriteFile("one-byte", []byte("x"), 0o600))
	other, err := sql.Open("sqlite", "other.db")
	must(t, err)
	_, err = other.ExecContext(t.Context(), "CREATE TABLE recipes (name)")
	must(t, errors.Join(err, other.Close()))
	for path, words := range map[string]string{
		"plant.yaml": "not a SQLite database", "one-byte": "not a SQLite database", "other.db": "another program's tables",
		".": "not a file", "absent/": "not a file", "plant.yaml/x.db": "choose a folder", " ": "no database is named",
	} {
		before, _ := os.ReadFile(path)
		_, err := store.Open(t.Context(), path)
		wantProblem(t, err, problem.Unavailable, words)
		if after, _ := os.ReadFile(path); string(after) != string(before) {
			t.Errorf("%s was changed", path)
		}
	}
}

func TestErrorsNeverShowAPassword(t *testing.T) {
	t.Chdir(t.TempDir())
	silent, err := net.Listen("tcp", "127.0.0.1:0") // takes connections and never answers
	must(t, err)
	defer silent.Close()
	host := silent.Addr().String()
	for location, words := range map[string]string{
		"postgres://u:hunter2@HOST/db?connect_timeout=1":          "cannot connect",
		"postgresql://u@/db?password=hunter2&host=" + t.TempDir(): "check that Postgres is running",
		"postgres://u:hunter2@HOST/db?sslmode=sometimes":          "sslmode",
		"postgres://u:12/hunter2@HOST/db":                         "%2F",
		"postgres://u:a@hunter2@HOST/db":                          "%40",
		"postgres://u:%zzhunter2@HOST/db":                         "cannot be read",
		"postgres://u@HOST/db?password=hunter2&sslmode=sometimes": "cannot be read",
		"mysql://u:hunter2@HOST/db":                               "neither",
		"jdbc:postgresql://HOST/db?password=hunter2":              "neither",
		"postgres:/u:hunter2@HOST/db":                             "neither",
		"u:hunter2@HOST/db":                                       "neither",
		"host=HOST password=hunter2":                              "neither",
		"sslmode=require password=hunter2":                        "neither",
		":memory:":                                                "neither",
	} {
		_, err := store.Open(t.Context(), strings.Replace(location, "HOST", host, 1))
		wantProblem(t, err, problem.Unavailable, words)
		if strings.Contains(err.Error(), "hunter2") || strings.Contains(err.Error(), "%!") {
			t.Errorf("%s gave %v", location, err)
		}
	}
	if files, _ := filepath.Glob("*"); len(files) > 0 {
		t.Errorf("it made %v", files)
	}
}

func TestAFullDiskGivesAnErrorAndNoRecord(t *testing.T) {
	db := audittest.Open(t, filepath.Join(t.TempDir(), "small.db"))
	log := audit.New(db)
	must(t, log.Append(t.Context(), record()))
	_, err := store.Value[int](t.Context(), db, "PRAGMA max_page_count = 1") // no more pages than it has; the pool has this one connection
	must(t, err)
	big := record()
	big.Body = []byte(`"` + strings.Repeat("x", 1<<20) + `"`)
	wantProblem(t, log.Append(t.Context(), big), problem.Unavailable, "the disk is full")
	wantLogSize(t, db, 1)
}

func TestTransactRollsBackOnAnError(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, location string) {
		ctx, db, mine := t.Context(), audittest.Open(t, location), errors.New("mine")
		_, err := db.Exec(ctx, "CREATE TABLE marks (mark bigint)")
		must(t, err)
		for mark, want := range []error{mine, nil} {
			err := db.Transact(ctx, func(tx store.Querier) error {
				if (store.PostgresTx(tx) == nil) != (db.Pool() == nil) {
					t.Error("a pgx transaction and a pool should go together")
				}
				_, err := tx.Exec(ctx, "INSERT INTO marks VALUES ($1)", mark)
				return errors.Join(err, want)
			})
			if !errors.Is(err, want) {
				t.Errorf("got %v, want %v", err, want)
			}
		}
		if marks, err := store.All(ctx, db, store.Column[int], "SELECT mark FROM marks"); err != nil || len(marks) != 1 || marks[0] != 1 {
			t.Errorf("the marks are %v (%v)", marks, err)
		}
	})
}
