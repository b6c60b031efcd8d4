package audit_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/audit/audittest"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/store"
)

var must, wantProblem = audittest.Must, audittest.WantProblem

// sample returns the nth of a series of records whose columns repeat with different periods.
func sample(n int) *audit.Record {
	return &audit.Record{
		Header: audit.Header{
			ID: audit.NewID(), Actor: fmt.Sprint("estimator-", n%3), Engine: "test",
			Kind:    []string{audit.KindEstimate, audit.KindStudy}[n%2],
			Outcome: []string{audit.OK, audit.OK, audit.OK, audit.Refused}[n%4],
			Catalog: audit.Catalog{Revision: int64(1 + n/10), Digest: "abc"},
			Name:    fmt.Sprint("plant ", n), Project: fmt.Sprint("project-", n%5),
			Methods: map[string]string{"compressor": "c0", fmt.Sprint("zo.", n%7): "d1"},
		},
		Body: fmt.Appendf(nil, `{"LCOW":%d.50}`, n),
	}
}

func openLog(t testing.TB, location string) *audit.Log {
	t.Helper()
	return audit.New(audittest.Open(t, location))
}

func fill(t testing.TB, log *audit.Log, count int) []*audit.Record {
	t.Helper()
	records := make([]*audit.Record, count)
	for n := range records {
		records[n] = sample(n)
		must(t, log.Append(t.Context(), records[n]))
	}
	return records
}

func wantSound(t testing.TB, log *audit.Log, size int) {
	t.Helper()
	verified, err := log.Verify(t.Context(), audit.VerifyOptions{})
	if err != nil || verified.Size != int64(size) {
		t.Fatalf("Verify found %d records and %v, want %d and no fault", verified.Size, err, size)
	}
}

func TestIDs(t *testing.T) {
	form, seen := regexp.MustCompile(`^[a-z][a-z0-9]{15}$`), map[string]bool{}
	for range 1000 {
		id := audit.NewID()
		if !form.MatchString(id) || seen[id] {
			t.Fatalf("id %q is malformed or repeated", id)
		}
		seen[id] = true
	}
}

func TestARecordReadsBackAsItWasHashed(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, location string) {
		log := openLog(t, location)
		r := &audit.Record{
			Header: audit.Header{
				ID: "first", Actor: "estimator", Kind: "estimate", Outcome: "ok", Engine: "1.0", Name: "n", Project: "p",
				Catalog: audit.Catalog{Revision: 2, Digest: "abc"}, Methods: map[string]string{"b": "2", "a": "1"},
			},
			Body: json.RawMessage("{\"z\": 1e6,\n \"a\": [-0.0, \"<\\u0000\"]}"),
		}
		must(t, log.Append(t.Context(), r))
		stamp, err := json.Marshal(r.Time)
		must(t, err)
		want := `{"format":1,"index":0,"time":` + string(stamp) + `,"id":"first","actor":"estimator","kind":"estimate","outcome":"ok","engine":"1.0",` +
			`"catalog":{"revision":2,"digest":"abc"},"name":"n","project":"p","methods":{"a":"1","b":"2"},"body":{"z":1e6,"a":[-0.0,"<\u0000"]}}`
		if string(r.Bytes) != want {
			t.Errorf("got  %s\nwant %s", r.Bytes, want)
		}
		byID, err := log.Get(t.Context(), "first")
		must(t, err)
		byIndex, err := log.At(t.Context(), 0)
		must(t, err)
		if !reflect.DeepEqual(byID, r) || !reflect.DeepEqual(byIndex, r) {
			t.Errorf("wrote %+v, read %+v and %+v", r, byID, byIndex)
		}
		_, err = log.Get(t.Context(), "no\x00such\xff")
		wantProblem(t, err, problem.NotFound, "no record")
		_, err = log.At(t.Context(), 1)
		wantProblem(t, err, problem.NotFound, "index 1")
	})
}

func TestAnyTextIsLoggedAndFound(t *testing.T) {
	var long strings.Builder
	for range 2000 {
		long.WriteString(audit.NewID() + "é")
	}
	texts := []string{"nul\x00here", "bad\xff\xfe bytes", `'); DROP TABLE log; --`, `{"a",NULL}\`, long.String() + "1", long.String() + "2"}
	pgtest.Both(t, func(t *testing.T, location string) {
		log := openLog(t, location)
		for _, text := range texts {
			r := sample(0)
			r.Actor, r.Name, r.Project, r.Methods, r.Body = text, text, text, map[string]string{text: "d"}, []byte("\"\xff\"")
			must(t, log.Append(t.Context(), r))
			page, err := log.List(t.Context(), audit.Filter{Actor: text, Project: text, Method: text}, 0, 0)
			if err != nil || len(page.Records) != 1 || page.Records[0].ID != r.ID {
				t.Fatalf("searching for %.30q found %d records and %v", text, len(page.Records), err)
			}
			read, err := log.Get(t.Context(), r.ID)
			must(t, err)
			if read.Name != strings.ToValidUTF8(text, "\uFFFD") || !bytes.Equal(read.Body, []byte("\"\uFFFD\"")) {
				t.Errorf("%.30q read back as %.30q, with body %q", text, read.Name, read.Body)
			}
		}
		wantSound(t, log, len(texts))
	})
}

func TestConcurrentWritersLeaveNoGap(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, location string) {
		logs := []*audit.Log{openLog(t, location), openLog(t, location)}
		var writers sync.WaitGroup
		for w := range 16 {
			writers.Go(func() {
				for n := range 20 {
					r := sample(n)
					if err := logs[w%2].Append(t.Context(), r); err != nil {
						t.Error(err)
					} else if read, err := logs[1-w%2].At(t.Context(), r.Index); err != nil || read.ID != r.ID {
						t.Errorf("record %d is not there once Append has returned: %v", r.Index, err)
					}
				}
			})
		}
		for range 5 {
			if _, err := logs[0].Verify(t.Context(), audit.VerifyOptions{}); err != nil {
				t.Errorf("verifying among writers: %v", err)
			}
		}
		writers.Wait()
		wantSound(t, logs[0], 320)
	})
}

// holdLock keeps the log locked, by a record's step, until release is called.
func holdLock(t *testing.T, log *audit.Log) (release func()) {
	held, released, done := make(chan struct{}), make(chan struct{}), make(chan error, 1)
	go func() {
		done <- log.Append(t.Context(), sample(0), func(context.Context, store.Querier, *audit.Record) error {
			close(held)
			<-released
			return nil
		})
	}()
	select {
	case <-held:
	case err := <-done:
		t.Fatal(err)
	}
	return func() {
		close(released)
		must(t, <-done)
	}
}

func TestOneBadOrCancelledAppendHarmsNoOther(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, location string) {
		log := openLog(t, location)
		first := fill(t, log, 1)[0]
		release := holdLock(t, log)
		cancelled, cancel := context.WithCancel(t.Context())
		const count, repeated, abandoned = 12, 4, 7
		records, results := make([]*audit.Record, count), make([]chan error, count)
		for n := range count {
			ctx := t.Context()
			records[n], results[n] = sample(n), make(chan error, 1)
			switch n {
			case repeated:
				records[n].ID = first.ID
			case abandoned:
				ctx = cancelled
			}
			go func() { results[n] <- log.Append(ctx, records[n]) }()
			log.AwaitQueue(n) // the first is taken at once, and waits for the lock
		}
		cancel()
		if err := <-results[abandoned]; !errors.Is(err, context.Canceled) {
			t.Errorf("the cancelled append returned %v", err)
		}
		release()
		for n, result := range results {
			if n == abandoned {
				continue
			}
			if err := <-result; (err != nil) != (n == repeated) {
				t.Errorf("append %d returned %v", n, err)
			}
		}
		if !records[count-1].Time.Equal(records[count-2].Time) {
			t.Error("appends that waited together did not share a commit")
		}
		wantSound(t, log, 2+count-2)
	})
}

func TestAStepCommitsWithItsRecordOrNotAtAll(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, location string) {
		db := audittest.Open(t, location)
		log := audit.New(db)
		_, err := db.Exec(t.Context(), "CREATE TABLE marks (mark bigint PRIMARY KEY, idx bigint)")
		must(t, err)
		mark := func(mark int) audit.Step {
			return func(ctx context.Context, tx store.Querier, r *audit.Record) error {
				_, err := tx.Exec(ctx, "INSERT INTO marks VALUES ($1, $2)", mark, r.Index)
				return err
			}
		}
		fill(t, log, 2)
		must(t, log.Append(t.Context(), sample(0), mark(1)))
		if err := log.Append(t.Context(), sample(0), mark(2), mark(1)); !store.IsDuplicate(err) {
			t.Errorf("a repeated mark gave %v", err)
		}
		malformed := sample(0)
		malformed.Body = []byte(`{"a":`)
		if log.Append(t.Context(), malformed) == nil || log.Append(t.Context(), &audit.Record{}) == nil {
			t.Error("a malformed record was logged")
		}
		must(t, log.Append(t.Context(), sample(0), mark(2)))
		indexes, err := store.All(t.Context(), db, store.Column[int64], "SELECT idx FROM marks ORDER BY mark")
		if err != nil || !reflect.DeepEqual(indexes, []int64{2, 3}) {
			t.Errorf("the marks are at %v (%v), want 2 and 3", indexes, err)
		}
		wantSound(t, log, 4)
	})
}
