package store

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/costwright/costwright/engine/problem"
)

// Revision is one numbered state of the catalog. Revision 1 has parent 0.
type Revision struct {
	Number int64     `json:"number"`
	Parent int64     `json:"parent"`
	Digest string    `json:"digest"`
	Author string    `json:"author"`
	Time   time.Time `json:"time"`
	Reason string    `json:"reason"`
	// LogIndex is the index of the audit record that made it.
	LogIndex int64 `json:"log_index"`
}

// Change is what a revision did to one key.
type Change struct {
	Key string
	// Digest names the key's new entry. It is empty when the key is removed.
	Digest string
	// Body is that entry, for AddRevision; it may be nil if the entry is stored already. Reads leave it nil.
	Body []byte
}

// KeyChange is one step in the history of a key. Entry is the digest it was given, or empty for a removal.
type KeyChange struct {
	Revision Revision
	Entry    string
}

// ErrStaleParent means that another revision landed first. Read the head again, redo the change on it, and retry.
var ErrStaleParent error = problem.New(problem.Conflict, "the catalog changed while this change was being made").WithHint("try again")

// AddRevision stores a revision if its parent is the head, and otherwise returns ErrStaleParent.
// tx must be the transaction that appends its log record, whose lock keeps other revisions out.
func AddRevision(ctx context.Context, tx Querier, r Revision, changes []Change) error {
	head, err := Value[int64](ctx, tx, "SELECT coalesce(max(number), 0) FROM revisions")
	if err != nil {
		return err
	}
	if head != r.Parent {
		return ErrStaleParent
	}
	_, err = tx.Exec(ctx, "INSERT INTO revisions ("+revisionColumns+") VALUES ($1, $2, $3, $4, $5, $6, $7)",
		r.Number, r.Parent, r.Digest, Text(r.Author), r.Time.UnixMicro(), Text(r.Reason), r.LogIndex)
	if err != nil {
		return err
	}
	return addChanges(ctx, tx, r.Number, changes)
}

// AddEntries stores the bodies that the changes hold, and changes no revision.
func AddEntries(ctx context.Context, tx Querier, changes []Change) error {
	var entries [][]any
	for _, c := range changes {
		if c.Digest != "" && c.Body != nil {
			entries = append(entries, []any{c.Digest, c.Body})
		}
	}
	return insertRows(ctx, tx, "INSERT INTO entries (digest, body)", "ON CONFLICT DO NOTHING", entries)
}

func addChanges(ctx context.Context, tx Querier, revision int64, changes []Change) error {
	var keys, rows [][]any
	for _, c := range changes {
		keys = append(keys, []any{c.Key})
		rows = append(rows, []any{c.Key, revision, c.Digest})
	}
	if err := AddEntries(ctx, tx, changes); err != nil {
		return err
	}
	if err := insertRows(ctx, tx, "INSERT INTO entry_keys (key)", "ON CONFLICT DO NOTHING", keys); err != nil {
		return err
	}
	if err := insertRows(ctx, tx, "INSERT INTO changes (key, revision, digest)", "", rows); err != nil {
		return err
	}
	dangling, err := All(ctx, tx, Column[string], `SELECT key FROM changes c WHERE revision = $1 AND digest <> ''
		AND (SELECT 1 FROM entries e WHERE e.digest = c.digest) IS NULL`, revision)
	if len(dangling) > 0 {
		return problem.New(problem.Missing, "the change to %s names an entry that is not stored", dangling[0])
	}
	return err
}

const revisionColumns = "number, parent, digest, author, time, reason, log_index"

func scanRevision(row Row) (Revision, error) { return scanRevisionAnd(row) }

func scanRevisionAnd(row Row, more ...any) (Revision, error) {
	var r Revision
	var micros int64
	err := row.Scan(append([]any{&r.Number, &r.Parent, &r.Digest, &r.Author, &micros, &r.Reason, &r.LogIndex}, more...)...)
	r.Time = time.UnixMicro(micros).UTC()
	return r, err
}

// findRevision returns the first revision that clause selects, or ErrNoRows.
func (db *DB) findRevision(ctx context.Context, clause string, args ...any) (Revision, error) {
	return One(ctx, db, scanRevision, "SELECT "+revisionColumns+" FROM revisions "+clause+" LIMIT 1", args...)
}

// Head returns the newest revision. Its Number is 0 while the catalog is empty.
func (db *DB) Head(ctx context.Context) (Revision, error) {
	r, err := db.findRevision(ctx, "ORDER BY number DESC")
	if errors.Is(err, ErrNoRows) {
		return Revision{}, nil
	}
	return r, err
}

// Revision returns a revision by its number, or problem.NotFound.
func (db *DB) Revision(ctx context.Context, number int64) (Revision, error) {
	r, err := db.findRevision(ctx, "WHERE number = $1", number)
	if !errors.Is(err, ErrNoRows) {
		return r, err
	}
	head, err := db.Head(ctx)
	if err != nil {
		return r, err
	}
	return r, problem.New(problem.NotFound, "the catalog has no revision %d", number).WithHint("the newest is %d", head.Number)
}

// RevisionAt returns the revision that was in force at a moment, or problem.NotFound.
func (db *DB) RevisionAt(ctx context.Context, moment time.Time) (Revision, error) {
	r, err := db.findRevision(ctx, "WHERE time <= $1 ORDER BY time DESC, number DESC", moment.UnixMicro())
	if !errors.Is(err, ErrNoRows) {
		return r, err
	}
	first, err := db.Revision(ctx, 1)
	if err != nil {
		return r, err
	}
	return r, problem.New(problem.NotFound, "the catalog did not exist at %s", moment.Format(time.RFC3339)).
		WithHint("its first revision dates from %s", first.Time.Format(time.RFC3339))
}

// Revisions returns up to limit revisions numbered below before, newest first. Zero leaves either unbounded.
func (db *DB) Revisions(ctx context.Context, before int64, limit int) ([]Revision, error) {
	return All(ctx, db, scanRevision, "SELECT "+revisionColumns+" FROM revisions WHERE number < $1 ORDER BY number DESC LIMIT $2",
		orUnbounded(before), orUnbounded(int64(limit)))
}

// History returns the changes to one key, paged like Revisions.
func (db *DB) History(ctx context.Context, key string, before int64, limit int) ([]KeyChange, error) {
	scan := func(row Row) (c KeyChange, err error) {
		c.Revision, err = scanRevisionAnd(row, &c.Entry)
		return c, err
	}
	return All(ctx, db, scan, `SELECT `+revisionColumns+`, entry FROM (
			SELECT revision, digest AS entry FROM changes WHERE key = $1 AND revision < $2 ORDER BY revision DESC LIMIT $3
		) c JOIN revisions ON number = revision ORDER BY number DESC`, Text(key), orUnbounded(before), orUnbounded(int64(limit)))
}

func orUnbounded(bound int64) int64 {
	if bound <= 0 {
		return math.MaxInt64
	}
	return bound
}

func scanChange(row Row) (c Change, err error) {
	err = row.Scan(&c.Key, &c.Digest)
	return c, err
}

// Changes returns what one revision changed, in order of key.
func (db *DB) Changes(ctx context.Context, revision int64) ([]Change, error) {
	return All(ctx, db, scanChange, "SELECT key, digest FROM changes WHERE revision = $1 ORDER BY key", revision)
}

// Manifest returns the digest of each key's entry at a revision, which must exist.
// It takes one index lookup a key, however long the history is.
func (db *DB) Manifest(ctx context.Context, revision int64) (map[string]string, error) {
	manifest := map[string]string{}
	err := db.Each(ctx, `SELECT key, coalesce((
			SELECT digest FROM changes c WHERE c.key = k.key AND c.revision <= $1 ORDER BY c.revision DESC LIMIT 1
		), '') FROM entry_keys k`, []any{revision}, func(row Row) error {
		c, err := scanChange(row)
		if c.Digest != "" {
			manifest[c.Key] = c.Digest
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return manifest, nil
}

// Entry returns the body stored under a digest, or problem.NotFound. The caller checks it against the digest.
func (db *DB) Entry(ctx context.Context, digest string) ([]byte, error) {
	body, err := Value[[]byte](ctx, db, "SELECT body FROM entries WHERE digest = $1", Text(digest))
	if errors.Is(err, ErrNoRows) {
		return nil, problem.New(problem.NotFound, "the catalog has no entry with digest %q", problem.Shorten(digest))
	}
	return body, err
}
