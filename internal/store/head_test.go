package store_test

import (
	"sync"
	"sync/atomic"
	"testing"

	"github.com/costwright/costwright/internal/audit/audittest"
	"github.com/costwright/costwright/internal/pgtest"
)

func TestASharedHeadIsNeverStale(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, location string) {
		db := audittest.Open(t, location)
		const last = 20
		var published atomic.Int64
		var readers sync.WaitGroup
		defer readers.Wait()
		for range 8 {
			readers.Go(func() {
				for known := int64(0); known < last && !t.Failed(); {
					known = published.Load()
					if head, err := db.SharedHead(t.Context()); err != nil || head.Number < known {
						t.Errorf("revision %d had been published, but the head was %d (%v)", known, head.Number, err)
					}
				}
			})
		}
		for number := int64(1); number <= last; number++ {
			must(t, publish(t.Context(), db, number, put("prices.steam", "1")))
			published.Store(number)
		}
	})
}
