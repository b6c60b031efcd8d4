package store

import "context"

// CountLogByIDLength counts the matching records below filter.To whose id has so many characters.
func (db *DB) CountLogByIDLength(ctx context.Context, filter LogFilter, length int) (int64, error) {
	start, end, err := db.logSpan(ctx, filter, filter.To)
	if err != nil {
		return 0, err
	}
	from, args := db.logSource(filter, filter.tests(), start, end)
	sql := "SELECT count(*)" + from + " AND length(id) = " + args.add(length)
	return Value[int64](ctx, db, sql, args...)
}
