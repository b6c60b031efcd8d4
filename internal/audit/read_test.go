package audit_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/audit/audittest"
	"github.com/costwright/costwright/internal/pgtest"
)

func matches(f audit.Filter, r *audit.Record) bool {
	is := func(want, got string) bool { return want == "" || want == got }
	return is(f.Actor, r.Actor) && is(f.Project, r.Project) && is(f.Kind, r.Kind) && is(f.Outcome, r.Outcome) &&
		(f.Method == "" || r.Methods[f.Method] != "") && (f.Revision == 0 || f.Revision == r.Catalog.Revision) &&
		!r.Time.Before(f.Since) && (f.Until.IsZero() || r.Time.Before(f.Until))
}

func sometimes[T any](random *rand.Rand, value T) (zero T) {
	if random.IntN(4) == 0 {
		return value
	}
	return zero
}

func TestFiltersAgreeWithAModelEvenWhenTheClockJumps(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, location string) {
		ctx, log, random := t.Context(), openLog(t, location), rand.New(rand.NewPCG(3, 4))
		hour := func(n int) time.Time { return time.Date(2026, 1, 1, n, 0, 0, 0, time.UTC) }
		records := make([]*audit.Record, 60)
		for n := range records {
			records[n] = sample(n)
			records[n].Time = hour(n/2 + sometimes(random, random.IntN(12)-8))
			must(t, log.AppendAt(ctx, records[n].Time, records[n]))
		}
		wantSound(t, log, len(records))
		for range 150 {
			like := sample(random.IntN(70))
			f := audit.Filter{
				Actor: sometimes(random, like.Actor), Project: sometimes(random, like.Project), Kind: sometimes(random, like.Kind),
				Outcome: sometimes(random, like.Outcome), Method: sometimes(random, "zo.3"), Revision: sometimes(random, like.Catalog.Revision),
				Since: sometimes(random, hour(random.IntN(50)-10)), Until: sometimes(random, hour(random.IntN(50)-10)),
			}
			var want, listed, scanned []string
			for _, r := range records {
				if matches(f, r) {
					want = append(want, r.ID)
				}
			}
			for before, more := int64(0), true; more; more = before != 0 {
				page, err := log.List(ctx, f, before, 6)
				must(t, err)
				for _, s := range page.Records {
					listed = append(listed, s.ID)
				}
				before = page.Next
			}
			slices.Reverse(listed)
			must(t, log.Scan(ctx, f, func(r *audit.Record) error { scanned = append(scanned, r.ID); return nil }))
			count, err := log.Count(ctx, f)
			must(t, err)
			if !slices.Equal(listed, want) || !slices.Equal(scanned, want) || count != int64(len(want)) {
				t.Fatalf("%+v: listed %d, scanned %d and counted %d, want %d", f, len(listed), len(scanned), count, len(want))
			}
		}
	})
}

func TestScanCrossesPagesAndHoldsNoConnection(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, location string) {
		db := audittest.Open(t, location)
		log := audit.New(db)
		records := make([]*audit.Record, 1100)
		for n := range records {
			records[n] = sample(n)
		}
		records[500].Body = []byte(`"` + strings.Repeat("x", 5<<20) + `"`) // more than a page by itself
		must(t, log.AppendAt(t.Context(), time.Now(), records...))
		seen := 0
		must(t, log.Scan(t.Context(), audit.Filter{}, func(r *audit.Record) error {
			if r.ID != records[seen].ID || db.Pool() != nil && db.Pool().Stat().AcquiredConns() != 0 {
				t.Fatalf("visit %d has record %d, or a connection is held", seen, r.Index)
			}
			if seen++; seen%500 == 0 {
				return log.Append(t.Context(), sample(0))
			}
			return nil
		}))
		if seen != len(records) {
			t.Errorf("it visited %d records, want %d", seen, len(records))
		}
		wantSound(t, log, len(records)+2)
		stop := errors.New("stop")
		if err := log.Scan(t.Context(), audit.Filter{}, func(*audit.Record) error { return stop }); !errors.Is(err, stop) {
			t.Errorf("the visitor's error came back as %v", err)
		}
	})
}
