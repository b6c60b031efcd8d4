// Package audittest alters a test's database the way somebody with the owner's rights could,
// so that tests can show that verification notices.
package audittest

import (
	"bytes"
	"testing"

	"golang.org/x/mod/sumdb/tlog"

	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/store"
)

// Open opens a database for the length of a test.
func Open(t testing.TB, location string) *store.DB {
	t.Helper()
	db, err := store.Open(t.Context(), location)
	Must(t, err)
	t.Cleanup(db.Close)
	return db
}

// Tamperer is a connection to a database whose triggers are gone. Records are named by index.
type Tamperer struct {
	t  testing.TB
	db *store.DB
}

// Tamper drops the triggers that keep the database at location append-only.
func Tamper(t testing.TB, location string) *Tamperer {
	t.Helper()
	x := &Tamperer{t, Open(t, location)}
	list := "SELECT 'DROP TRIGGER ' || name FROM sqlite_schema WHERE type = 'trigger'"
	if x.db.Pool() != nil {
		list = "SELECT format('DROP TRIGGER %I ON %s', tgname, tgrelid::regclass) FROM pg_trigger WHERE NOT tgisinternal"
	}
	drops, err := store.All(t.Context(), x.db, store.Column[string], list)
	Must(x.t, err)
	for _, drop := range drops {
		x.Exec(drop)
	}
	return x
}

// Exec runs any statement.
func (x *Tamperer) Exec(sql string, args ...any) {
	x.t.Helper()
	_, err := x.db.Exec(x.t.Context(), sql, args...)
	Must(x.t, err)
}

func (x *Tamperer) row(index int64) store.LogRow {
	x.t.Helper()
	row, err := x.db.LogRowAt(x.t.Context(), index)
	Must(x.t, err)
	return row
}

func (x *Tamperer) replace(data []byte, from, to string) []byte {
	x.t.Helper()
	if !bytes.Contains(data, []byte(from)) {
		x.t.Fatalf("there is no %q to replace in %s", from, data)
	}
	return bytes.Replace(data, []byte(from), []byte(to), 1)
}

// Edit replaces the first from in a record's bytes.
func (x *Tamperer) Edit(index int64, from, to string) {
	x.t.Helper()
	x.Exec("UPDATE log SET bytes = $1 WHERE idx = $2", x.replace(x.row(index).Bytes, from, to), index)
}

// Rehash makes a record's own hash fit its bytes, and leaves the hashes above it.
func (x *Tamperer) Rehash(index int64) {
	x.t.Helper()
	row := x.row(index)
	hash := tlog.RecordHash(row.Bytes)
	copy(row.Hashes, hash[:])
	x.Exec("UPDATE log SET hashes = $1 WHERE idx = $2", row.Hashes, index)
}

// EditEntry replaces the first from in the catalog entry with this digest.
func (x *Tamperer) EditEntry(digest, from, to string) {
	x.t.Helper()
	body, err := x.db.Entry(x.t.Context(), digest)
	Must(x.t, err)
	x.Exec("UPDATE entries SET body = $1 WHERE digest = $2", x.replace(body, from, to), digest)
}

// Delete removes a record.
func (x *Tamperer) Delete(index int64) {
	x.t.Helper()
	x.Exec("DELETE FROM log WHERE idx = $1", index)
	x.Exec("DELETE FROM log_methods WHERE idx = $1", index)
}

func (x *Tamperer) move(from, to int64) {
	x.t.Helper()
	x.Exec("UPDATE log SET idx = $1 WHERE idx = $2", to, from)
	x.Exec("UPDATE log_methods SET idx = $1 WHERE idx = $2", to, from)
}

// Swap makes two records change places.
func (x *Tamperer) Swap(a, b int64) {
	x.t.Helper()
	x.move(a, -1)
	x.move(b, a)
	x.move(-1, b)
}

func (x *Tamperer) size() int64 {
	x.t.Helper()
	size, err := audit.New(x.db).Size(x.t.Context())
	Must(x.t, err)
	return size
}

// Insert puts a copy of record 0 at index, under the id "forged", and moves any records from there on up by one.
func (x *Tamperer) Insert(index int64) {
	x.t.Helper()
	for i := x.size() - 1; i >= index && index >= 0; i-- {
		x.move(i, i+1)
	}
	x.Exec(`INSERT INTO log SELECT CAST($1 AS bigint), time, revision, late, 'forged', actor, kind, outcome, name, project, hashes, bytes
		FROM log WHERE idx = 0`, index)
}

// CutTail leaves the first size records, and a head that fits them. Only a checkpoint can show this.
func (x *Tamperer) CutTail(size int64) {
	x.t.Helper()
	x.Exec("DELETE FROM log WHERE idx >= $1", size)
	x.Exec("DELETE FROM log_methods WHERE idx >= $1", size)
	peaks := []byte{}
	for end := size; end > 0; end &= end - 1 {
		hashes := x.row(end - 1).Hashes
		peaks = append(bytes.Clone(hashes[len(hashes)-tlog.HashSize:]), peaks...)
	}
	x.Exec("UPDATE log_head SET size = $1, peaks = $2, latest = (SELECT coalesce(max(time), 0) FROM log)", size, peaks)
}

// Rewrite replaces the first from in a record's body, and then makes every hash and the head agree.
// Only a checkpoint can show this.
func (x *Tamperer) Rewrite(index int64, from, to string) {
	x.t.Helper()
	x.Edit(index, from, to)
	var stored []tlog.Hash
	reader := tlog.HashReaderFunc(func(positions []int64) (hashes []tlog.Hash, _ error) {
		for _, position := range positions {
			hashes = append(hashes, stored[position])
		}
		return hashes, nil
	})
	size := x.size()
	for i := range size {
		hashes, err := tlog.StoredHashes(i, x.row(i).Bytes, reader)
		Must(x.t, err)
		stored = append(stored, hashes...)
		var joined []byte
		for _, hash := range hashes {
			joined = append(joined, hash[:]...)
		}
		x.Exec("UPDATE log SET hashes = $1 WHERE idx = $2", joined, i)
	}
	x.CutTail(size)
}
