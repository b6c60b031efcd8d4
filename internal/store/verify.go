package store

import "context"

// CatalogRows counts the rows that make up the catalog's history.
type CatalogRows struct{ Revisions, Changes int64 }

// CountCatalog counts the rows up to a revision, with any changes that lie beyond every revision.
// It is one statement, so that a concurrent publish is not counted in part.
func (db *DB) CountCatalog(ctx context.Context, revision int64) (CatalogRows, error) {
	scan := func(row Row) (n CatalogRows, err error) {
		err = row.Scan(&n.Revisions, &n.Changes)
		return n, err
	}
	return One(ctx, db, scan, `SELECT (SELECT count(*) FROM revisions WHERE number <= $1),
		(SELECT count(*) FROM changes WHERE revision <= $1 OR revision > (SELECT coalesce(max(number), 0) FROM revisions))`, revision)
}

// UnlistedKeys returns the keys that some revision changed, but that manifests would leave out. A sound catalog has none.
func (db *DB) UnlistedKeys(ctx context.Context) ([]string, error) {
	return All(ctx, db, Column[string], "SELECT key FROM changes EXCEPT SELECT key FROM entry_keys ORDER BY key")
}

// EachEntry passes every stored entry to visit, which must not query.
func (db *DB) EachEntry(ctx context.Context, visit func(digest string, body []byte) error) error {
	return db.Each(ctx, "SELECT digest, body FROM entries", nil, func(row Row) error {
		var digest string
		var body []byte
		if err := row.Scan(&digest, &body); err != nil {
			return err
		}
		return visit(digest, body)
	})
}

// Pointer is a row of proposals, decisions or baselines, all of which only point into the log.
type Pointer struct {
	// What is "proposal", a decision's status, or "baseline". Number is the proposal's, or a baseline's revision.
	What             string
	Number, LogIndex int64
}

// Pointers returns those to the first records of the log, and any that point beyond its present end.
func (db *DB) Pointers(ctx context.Context, records int64) ([]Pointer, error) {
	scan := func(row Row) (p Pointer, err error) {
		err = row.Scan(&p.What, &p.Number, &p.LogIndex)
		return p, err
	}
	return All(ctx, db, scan, `SELECT what, number, log_index FROM (
			SELECT 'proposal' AS what, number, log_index FROM proposals
			UNION ALL SELECT status, proposal, log_index FROM decisions UNION ALL SELECT 'baseline', revision, log_index FROM baselines
		) pointers WHERE log_index < $1 OR log_index >= (SELECT size FROM log_head) ORDER BY log_index`, records)
}
