package audit_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/audit/audittest"
	"github.com/costwright/costwright/internal/pgtest"
)

type tamperer = audittest.Tamperer

func statement(sql string, args ...any) func(*tamperer) {
	return func(x *tamperer) { x.Exec(sql, args...) }
}

// tamperings are made to a log of 13 records.
var tamperings = []struct {
	name            string
	do              func(*tamperer)
	says            string
	needsCheckpoint bool
}{
	{name: "edit", do: func(x *tamperer) { x.Edit(9, "9.50", "9.5"); x.Edit(5, "5.50", "1.50") }, says: "record 5 (id"},
	{name: "edit with its hash", do: func(x *tamperer) { x.Edit(4, "4.50", "1.50"); x.Rehash(4) }, says: "records 4 to 5 do not match"},
	{name: "edit the last with its hash", do: func(x *tamperer) { x.Edit(12, "2.50", "1.50"); x.Rehash(12) }, says: "head does not match"},
	{name: "garble", do: func(x *tamperer) { x.Edit(3, "{", "["); x.Rehash(3) }, says: "cannot be read"},
	{name: "delete", do: func(x *tamperer) { x.Delete(6) }, says: "record 6 is missing"},
	{name: "delete the first", do: func(x *tamperer) { x.Delete(0) }, says: "record 0 is missing"},
	{name: "delete the last", do: func(x *tamperer) { x.Delete(12) }, says: "record 12 is missing"},
	{name: "reorder", do: func(x *tamperer) { x.Swap(2, 8) }, says: "out of place: it was written as record 8"},
	{name: "insert", do: func(x *tamperer) { x.Insert(7) }, says: `record 7 (id "forged")`},
	{name: "insert past the end", do: func(x *tamperer) { x.Insert(13) }, says: "record 13 lies outside"},
	{name: "insert before the start", do: func(x *tamperer) { x.Insert(-1) }, says: "record -1 lies outside"},
	{name: "id", do: statement("UPDATE log SET id = 'other' WHERE idx = 3"), says: "was written with id"},
	{name: "actor", do: statement("UPDATE log SET actor = 'other' WHERE idx = 3"), says: "another actor"},
	{name: "time", do: statement("UPDATE log SET time = time - 1 WHERE idx = 3"), says: "another time"},
	{name: "hide from a method", do: statement("DELETE FROM log_methods WHERE idx = 3 AND method = 'compressor'"), says: "other methods"},
	{name: "add to a method", do: statement("INSERT INTO log_methods VALUES (3, 'pump')"), says: "other methods"},
	{name: "inner hash", do: statement("UPDATE log SET hashes = substr(hashes, 1, 96) WHERE idx = 7"), says: "records 0 to 7"},
	{name: "head", do: statement("UPDATE log_head SET peaks = $1", make([]byte, 96)), says: "head does not match"},
	{name: "shrink the head", do: statement("UPDATE log_head SET size = 11"), says: "record 11 lies outside"},
	{name: "delete the head", do: statement("DELETE FROM log_head"), says: "head row has been deleted"},
	{name: "cut off the tail", do: func(x *tamperer) { x.CutTail(11) }, says: "record 11 is missing", needsCheckpoint: true},
	{name: "empty", do: func(x *tamperer) { x.CutTail(0) }, says: "record 0 is missing", needsCheckpoint: true},
	{name: "rewrite", do: func(x *tamperer) { x.Rewrite(0, "0.50", "9.50") }, says: "the first 13 audit records are not", needsCheckpoint: true},
}

func TestVerifyCatchesTampering(t *testing.T) {
	key := newKey(t)
	for _, c := range tamperings {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			pgtest.Both(t, func(t *testing.T, location string) {
				log := openLog(t, location)
				fill(t, log, 13)
				checkpoint, err := log.Checkpoint(t.Context(), key)
				must(t, err)
				c.do(audittest.Tamper(t, location))
				if _, err = log.Verify(t.Context(), audit.VerifyOptions{}); c.needsCheckpoint {
					must(t, err)
					_, err = log.Verify(t.Context(), audit.VerifyOptions{Checkpoint: checkpoint})
				}
				wantProblem(t, err, problem.Mismatch, c.says)
			})
		})
	}
}

func TestAnEditedRecordIsNotShown(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, location string) {
		log := openLog(t, location)
		r := fill(t, log, 1)[0]
		audittest.Tamper(t, location).Edit(0, "0.50", "0.40")
		_, err := log.Get(t.Context(), r.ID)
		wantProblem(t, err, problem.Mismatch, "does not match its hash")
	})
}

func TestVerifyReportsEachRecordAndItsProgress(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, location string) {
		log := openLog(t, location)
		fill(t, log, 3)
		var seen, progress []int64
		_, err := log.Verify(t.Context(), audit.VerifyOptions{
			Each:     func(r *audit.Record) error { seen = append(seen, r.Index); return log.Append(t.Context(), sample(0)) },
			Progress: func(done, total int64) { progress = append(progress, done, total) },
		})
		if err != nil || !slices.Equal(seen, []int64{0, 1, 2}) || !slices.Equal(progress, []int64{0, 3, 3, 3}) {
			t.Errorf("it saw %v, reported %v, and returned %v", seen, progress, err)
		}
		stop := errors.New("stop")
		if _, err := log.Verify(t.Context(), audit.VerifyOptions{Each: func(*audit.Record) error { return stop }}); !errors.Is(err, stop) {
			t.Errorf("the callback's error came back as %v", err)
		}
	})
}

func TestANewerFormatIsNotCalledTampering(t *testing.T) {
	_, err := audit.Decode([]byte(`{"format":2,"index":7,"actor":{"name":"estimator"}}`))
	wantProblem(t, err, problem.Unavailable, "upgrade Costwright")
}
