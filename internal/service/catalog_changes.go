package service

import (
	"cmp"
	"context"

	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/store"
)

// setBy is the revision that gave a value what it is at revision upTo. The key is an engine.Parameter's.
func (s *Service) setBy(ctx context.Context, key string, upTo int64) (store.Revision, error) {
	c, err := s.numbered(ctx, upTo)
	if err != nil {
		return store.Revision{}, err
	}
	revisions, err := s.changesOf(ctx, c, key, 1)
	if err != nil {
		return store.Revision{}, err
	}
	return revisions[0], nil
}

// changesOf finds the last revisions up to c that changed an entry or a value, or anything if there is no key.
// It finds at least one, or fails.
func (s *Service) changesOf(ctx context.Context, c *Catalog, key string, limit int) ([]store.Revision, error) {
	if key == "" {
		return s.db.Revisions(ctx, c.Revision.Number+1, limit)
	}
	changes, err := s.db.History(ctx, key, c.Revision.Number+1, limit)
	if err != nil {
		return nil, err
	}
	var revisions []store.Revision
	for _, change := range changes {
		revisions = append(revisions, change.Revision)
	}
	if len(revisions) == 0 {
		if revisions, err = s.changesOfValue(ctx, c, key, limit); err == nil && len(revisions) == 0 {
			_, err = c.Snapshot().Value(key)
			err = cmp.Or(err, error(problem.New(problem.NotFound, "%s has no history", problem.Shorten(key))))
		}
	}
	return revisions, err
}

// changesOfValue steps back through the revisions in which an entry said something else about the value.
func (s *Service) changesOfValue(ctx context.Context, c *Catalog, key string, limit int) (revisions []store.Revision, err error) {
	snapshot, since := c.Snapshot(), map[string]int64{}
	for number := c.Revision.Number; number > 0 && len(revisions) < limit; {
		entries, says, err := snapshot.Bearing(key)
		if problem.IsRefusal(err) {
			break
		}
		if err != nil {
			return nil, err
		}
		last := int64(1)
		for _, entry := range entries {
			if known, ok := since[entry]; !ok || known > number {
				if since[entry], err = s.saidSince(ctx, entry, says, number); err != nil {
					return nil, err
				}
			}
			last = max(last, since[entry])
		}
		before, err := s.snapshotAt(ctx, last-1)
		if err != nil {
			return nil, err
		}
		difference, err := before.DiffValue(key, snapshot)
		if difference != nil {
			var revision store.Revision
			revision, err = s.db.Revision(ctx, last)
			revisions = append(revisions, revision)
		}
		if err != nil {
			return nil, err
		}
		snapshot, number = before, last-1
	}
	return revisions, nil
}

// saidSince finds the revision since which an entry has said what it says at upTo. It is 0 if there never was such an entry.
func (s *Service) saidSince(ctx context.Context, entry string, says func(*document.Node) string, upTo int64) (since int64, err error) {
	var now string
	for page, below := 4, upTo+1; ; page, below = min(4*page, 256), since {
		versions, err := s.db.Versions(ctx, entry, below, page)
		if err != nil {
			return 0, err
		}
		for _, version := range versions {
			then := ""
			if len(version.Body) > 0 {
				root, err := document.ParseStored(version.Body)
				if err != nil {
					return 0, audit.Altered("the catalog entry %s of revision %d cannot be read", entry, version.Revision)
				}
				then = says(root)
			}
			if since != 0 && then != now {
				return since, nil
			}
			since, now = version.Revision, then
		}
		if len(versions) < page {
			return since, nil
		}
	}
}
