package store_test

import (
	"fmt"
	"testing"

	"github.com/costwright/costwright/internal/audit/audittest"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/store"
)

// BenchmarkManifest reads the manifest of 250 keys after 1,000 revisions and after 10,000.
func BenchmarkManifest(b *testing.B) {
	pgtest.Both(b, func(b *testing.B, location string) {
		ctx, db, head := b.Context(), audittest.Open(b, location), int64(0)
		for _, revisions := range []int64{1000, 10_000} {
			must(b, db.Transact(ctx, func(tx store.Querier) (err error) {
				for ; head < revisions && err == nil; head++ {
					key := head // the first 250 revisions add the keys; the rest change five of them
					if head >= 250 {
						key %= 5
					}
					change := put(fmt.Sprint("methods.m", key), fmt.Sprint(head))
					err = store.AddRevision(ctx, tx, store.Revision{Number: head + 1, Parent: head}, []store.Change{change})
				}
				return err
			}))
			b.Run(fmt.Sprint(revisions), func(b *testing.B) {
				for b.Loop() {
					if manifest, err := db.Manifest(ctx, head); err != nil || len(manifest) != 250 {
						b.Fatal(len(manifest), err)
					}
				}
			})
		}
	})
}

// BenchmarkOpen opens and closes an up-to-date database, as each command does.
func BenchmarkOpen(b *testing.B) {
	pgtest.Both(b, func(b *testing.B, location string) {
		_, err := store.Migrate(b.Context(), location)
		must(b, err)
		for b.Loop() {
			db, err := store.Open(b.Context(), location)
			must(b, err)
			db.Close()
		}
	})
}
