package compat

import (
	"compress/gzip"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/store"
)

// answer is what a command printed as JSON. A later release may add fields.
type answer struct {
	Args   []string `json:"args"`
	Output any      `json:"output"`
}

func dialectOf(database string) string {
	if strings.HasPrefix(database, "postgres") {
		return "postgres"
	}
	return "sqlite"
}

func restore(t *testing.T, folder, database string) {
	file, err := os.Open(filepath.Join(folder, "database.gz"))
	check(t, err)
	defer file.Close()
	unzipped, err := gzip.NewReader(file)
	check(t, err)
	content, err := io.ReadAll(unzipped)
	check(t, err)
	if dialectOf(database) == "postgres" {
		pgtest.Exec(t, database, string(content))
	} else {
		check(t, os.WriteFile(database, content, 0o600))
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestWhatEachReleaseStoredOpensVerifiesAndReplays(t *testing.T) {
	releases, err := os.ReadDir(enginetest.Path("testdata", "releases"))
	if err != nil || len(releases) == 0 {
		t.Fatalf("no releases: %v", err)
	}
	for _, release := range releases {
		pgtest.Both(t, func(t *testing.T, database string) {
			folder := enginetest.Path("testdata", "releases", release.Name(), dialectOf(database))
			restore(t, folder, database)
			e := enginetest.New(t, database)
			trusted := "--trusted-key=" + filepath.Join(folder, "key.pub")
			verify := []string{"audit", "verify", trusted, "--checkpoint", filepath.Join(folder, "checkpoint")}
			e.Must(verify...)
			e.Must("audit", "replay", "--all")
			enginetest.Contains(t, e.Must("audit", "verify", trusted, "--bundle", filepath.Join(folder, "bundle.json")), "every figure matches")

			data, err := os.ReadFile(filepath.Join(folder, "answers.json"))
			check(t, err)
			var answers []answer
			check(t, json.Unmarshal(data, &answers))
			for _, a := range answers {
				got := json.RawMessage(e.Must(a.Args...))
				if differences := enginetest.Differences(a.Output, got, 1e-9); differences != nil {
					t.Errorf("engine %v: %v", a.Args, differences)
				}
			}

			e.Must("catalog", "upgrade")
			e.Must("estimate", enginetest.Path("examples", "zld.yaml"))
			enginetest.Contains(t, e.Must(verify...), "only grown")
		})
	}
}

func TestAnEngineThatMeetsANewerSchemaChangesNothing(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, database string) {
		e := enginetest.New(t, database)
		e.Must("migrate")
		db, err := store.Open(t.Context(), database)
		check(t, err)
		defer db.Close()
		_, err = db.Exec(t.Context(), "UPDATE costwright_schema SET version = 9999")
		check(t, err)
		for _, args := range [][]string{{"estimate", enginetest.Path("examples", "zld.yaml")}, {"migrate"}, {"worker"}, {"serve", "--listen", "127.0.0.1:0"}} {
			if outcome := e.Run("", args...); outcome.Status != 3 || !strings.Contains(outcome.Stderr, "newer than this engine's") || outcome.Stdout != "" {
				t.Errorf("engine %v: %+v", args, outcome)
			}
		}
		state, err := store.Value[int64](t.Context(), db, "SELECT version + (SELECT count(*) FROM log) FROM costwright_schema")
		if err != nil || state != 9999+1 {
			t.Errorf("the schema version and the records add up to %d: %v", state, err)
		}
	})
}
