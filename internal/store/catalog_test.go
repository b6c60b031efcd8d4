package store_test

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/audit/audittest"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/store"
)

var must, wantProblem = audittest.Must, audittest.WantProblem

func put(key, body string) store.Change {
	return store.Change{Key: key, Digest: fmt.Sprintf("%x", sha256.Sum256([]byte(body))), Body: []byte(body)}
}

func record() *audit.Record {
	return &audit.Record{Header: audit.Header{
		ID: audit.NewID(), Actor: "cost-lead", Kind: audit.KindEstimate, Outcome: audit.OK, Methods: map[string]string{"compressor": "c0"},
	}}
}

func publish(ctx context.Context, db *store.DB, number int64, changes ...store.Change) error {
	r := record()
	r.Kind, r.Catalog = audit.KindCatalog, audit.Catalog{Revision: number, Digest: fmt.Sprint("digest", number)}
	return audit.New(db).Append(ctx, r, audit.AddRevision("new\x00quote", changes))
}

// publishOnHead is the loop that a caller runs: read the head, and go again if another revision got in first.
func publishOnHead(ctx context.Context, db *store.DB, changes ...store.Change) error {
	for {
		head, err := db.Head(ctx)
		if err == nil {
			err = publish(ctx, db, head.Number+1, changes...)
		}
		if !errors.Is(err, store.ErrStaleParent) {
			return err
		}
	}
}

func wantLogSize(t testing.TB, db *store.DB, size int64) {
	t.Helper()
	verified, err := audit.New(db).Verify(t.Context(), audit.VerifyOptions{})
	if err != nil || verified.Size != size {
		t.Fatalf("the log has %d records and %v, want %d and no fault", verified.Size, err, size)
	}
}

func TestRevisions(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, location string) {
		ctx, db := t.Context(), audittest.Open(t, location)
		if head, err := db.Head(ctx); err != nil || head.Number != 0 {
			t.Fatalf("an empty catalog's head is %v, %v", head, err)
		}
		cheap, dear, method := put("prices.electricity", "0.07\x00\xff"), put("prices.electricity", "0.11"), put("methods.compressor", "m")
		must(t, publish(ctx, db, 1, cheap, method))
		must(t, publish(ctx, db, 2, dear))
		must(t, publish(ctx, db, 3, store.Change{Key: method.Key}, store.Change{Key: cheap.Key, Digest: cheap.Digest}))

		all, err := db.Revisions(ctx, 0, 0)
		must(t, err)
		logged, err := audit.New(db).At(ctx, 1)
		must(t, err)
		second := store.Revision{Number: 2, Parent: 1, Digest: "digest2", Author: "cost-lead", Time: logged.Time, Reason: "new\uFFFDquote", LogIndex: 1}
		same := func(what string, want any) func(any, error) {
			return func(got any, err error) {
				t.Helper()
				if err != nil || !reflect.DeepEqual(got, want) {
					t.Errorf("%s: got %v, %v; want %v", what, got, err, want)
				}
			}
		}
		same("head", all[0])(db.Head(ctx))
		same("by number", second)(db.Revision(ctx, 2))
		same("page", []store.Revision{second})(db.Revisions(ctx, 3, 1))
		same("at its time", second)(db.RevisionAt(ctx, second.Time))
		same("just before", all[2])(db.RevisionAt(ctx, second.Time.Add(-time.Microsecond)))
		same("entry", cheap.Body)(db.Entry(ctx, cheap.Digest))
		same("changes", []store.Change{{Key: method.Key}, {Key: cheap.Key, Digest: cheap.Digest}})(db.Changes(ctx, 3))
		same("history", []store.KeyChange{{Revision: all[0]}, {Revision: all[2], Entry: method.Digest}})(db.History(ctx, method.Key, 0, 0))
		same("history page", []store.KeyChange{{Revision: second, Entry: dear.Digest}})(db.History(ctx, dear.Key, 3, 1))

		_, err = db.Revision(ctx, 9)
		wantProblem(t, err, problem.NotFound, "the newest is 3")
		_, err = db.RevisionAt(ctx, time.Date(2001, 1, 1, 0, 0, 0, 0, time.UTC))
		wantProblem(t, err, problem.NotFound, "did not exist at 2001")
		_, err = db.Entry(ctx, "absent\x00")
		wantProblem(t, err, problem.NotFound, "no entry")
		wantProblem(t, publish(ctx, db, 4, store.Change{Key: "prices.steam", Digest: "absent"}), problem.Missing, "prices.steam")
		for _, number := range []int64{1, 3, 5} {
			if err := publish(ctx, db, number, dear); !errors.Is(err, store.ErrStaleParent) {
				t.Errorf("revision %d on head 3 gave %v", number, err)
			}
		}
		wantLogSize(t, db, 3)
	})
}

func TestEveryManifestMatchesAModel(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, location string) {
		db, random := audittest.Open(t, location), rand.New(rand.NewPCG(1, 2))
		models := []map[string]string{{}}
		for number := range int64(20) {
			model := maps.Clone(models[number])
			var changes []store.Change
			for _, k := range random.Perm(100)[:random.IntN(80)] {
				c := put(fmt.Sprint("methods.m", k), fmt.Sprint(random.IntN(30)))
				model[c.Key] = c.Digest
				if random.IntN(4) == 0 {
					c = store.Change{Key: c.Key}
					delete(model, c.Key)
				}
				changes = append(changes, c)
			}
			must(t, publish(t.Context(), db, number+1, changes...))
			models = append(models, model)
		}
		for number, want := range models {
			if got, err := db.Manifest(t.Context(), int64(number)); err != nil || !maps.Equal(got, want) {
				t.Errorf("revision %d: got %v, %v; want %v", number, got, err, want)
			}
		}
	})
}

func TestRacingRevisionsAllLand(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, location string) {
		db := audittest.Open(t, location)
		var editors sync.WaitGroup
		for n := range 12 {
			editors.Go(func() {
				if err := publishOnHead(t.Context(), db, put(fmt.Sprint("prices.p", n), "same")); err != nil {
					t.Error(err)
				}
			})
		}
		editors.Wait()
		if manifest, err := db.Manifest(t.Context(), 12); err != nil || len(manifest) != 12 {
			t.Errorf("revision 12 has %d keys and %v", len(manifest), err)
		}
		wantLogSize(t, db, 12)
	})
}

func TestHistoryCannotBeChanged(t *testing.T) {
	columns := map[string]string{
		"log": "actor", "log_methods": "method", "log_head": "size", "entries": "body", "revisions": "author", "entry_keys": "key", "changes": "digest",
	}
	pgtest.Both(t, func(t *testing.T, location string) {
		db := audittest.Open(t, location)
		must(t, publish(t.Context(), db, 1, put("prices.steam", "1")))
		var attempts []string
		for table, column := range columns {
			attempts = append(attempts, "DELETE FROM "+table, fmt.Sprintf("UPDATE %s SET %s = %[2]s", table, column))
			if db.Pool() != nil {
				attempts = append(attempts, "TRUNCATE "+table)
			} else if table != "entries" && table != "entry_keys" {
				attempts = append(attempts, fmt.Sprintf("REPLACE INTO %s SELECT * FROM %[1]s", table))
			}
		}
		if db.Pool() == nil {
			attempts = append(attempts, "REPLACE INTO entries SELECT digest, x'00' FROM entries",
				"REPLACE INTO log SELECT 7, time, revision, late, id, actor, kind, outcome, name, project, hashes, bytes FROM log")
		}
		for _, attempt := range attempts {
			if _, err := db.Exec(t.Context(), attempt); err == nil || !strings.Contains(err.Error(), "append-only") {
				t.Errorf("%s gave %v", attempt, err)
			}
		}
		wantLogSize(t, db, 1)
	})
}
