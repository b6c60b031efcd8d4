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
