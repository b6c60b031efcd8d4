package service

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/store"
)

// CatalogLogRequest asks for a page of the catalog's history, or of one entry's or value's.
type CatalogLogRequest struct {
	Key string `json:"key,omitempty"`
	Paging
}

// CatalogHistory is a page of revisions, newest first.
type CatalogHistory struct {
	Revisions []LoggedRevision `json:"revisions"`
	// Next is the Before of the next page, or 0 if this is the last.
	Next int64 `json:"next,omitempty"`
}

// LoggedRevision is a revision with what it did.
type LoggedRevision struct {
	store.Revision
	// ID is its audit record.
	ID     string   `json:"id"`
	Action string   `json:"action"`
	Tags   []string `json:"tags,omitempty"`
	// Proposal is set if the revision's author approved it, with this Remark.
	Proposal string   `json:"proposal,omitempty"`
	Remark   string   `json:"remark,omitempty"`
	Changed  []string `json:"changed"`
	// Differences holds those under the key, if one was given. Otherwise it is empty for the seed.
	Differences []catalog.Difference `json:"differences"`
}

// CatalogLog says who changed the catalog, when and why.
func (s *Service) CatalogLog(ctx context.Context, request CatalogLogRequest) (*CatalogHistory, error) {
	limit, err := request.size()
	if err != nil {
		return nil, err
	}
	c, err := s.head(ctx)
	if err == nil && request.Before > 0 && request.Before <= c.Revision.Number {
		c, err = s.numbered(ctx, max(1, request.Before-1))
	}
	if err != nil {
		return nil, err
	}
	history, key := &CatalogHistory{Revisions: []LoggedRevision{}}, strings.TrimSpace(request.Key)
	revisions, err := s.changesOf(ctx, c, key, limit+1)
	if err != nil || request.Before == 1 {
		return history, err
	}
	if len(revisions) > limit {
		revisions, history.Next = revisions[:limit], revisions[limit-1].Number
	}
	tags, err := s.Tags(ctx, TagsRequest{})
	if err != nil {
		return nil, err
	}
	for _, revision := range revisions {
		var body CatalogBody
		record, err := s.bodyAt(ctx, revision.LogIndex, &body)
		if err != nil {
			return nil, err
		}
		logged := LoggedRevision{
			Revision: revision, ID: record.ID, Action: body.Action, Tags: tags.of(revision.Number),
			Proposal: body.Proposal, Remark: body.Remark, Changed: slices.Sorted(maps.Keys(body.Changes)),
		}
		if logged.Differences, err = s.differencesIn(ctx, revision.Number, key); err != nil {
			return nil, err
		}
		history.Revisions = append(history.Revisions, logged)
	}
	return history, nil
}

// snapshotAt is a revision's entries. Revision 0 has none.
func (s *Service) snapshotAt(ctx context.Context, number int64) (*catalog.Snapshot, error) {
	if number == 0 {
		return catalog.NewSnapshot(nil, s.loadEntry), nil
	}
	c, err := s.numbered(ctx, number)
	if err != nil {
		return nil, err
	}
	return c.Snapshot(), nil
}

// differencesIn lists what a revision did to an entry or a value, or to everything if there is no key.
func (s *Service) differencesIn(ctx context.Context, number int64, key string) ([]catalog.Difference, error) {
	before, err := s.snapshotAt(ctx, number-1)
	if err != nil {
		return nil, err
	}
	after, err := s.snapshotAt(ctx, number)
	switch {
	case err != nil, key == "" && number == 1:
		return []catalog.Difference{}, err
	case key == "":
		return before.Diff(after)
	case after.Has(key):
		entry, err := after.Entry(key)
		if err != nil {
			return nil, err
		}
		return before.Diff(before.With(entry))
	case before.Has(key):
		return before.Diff(before.With(catalog.Entry{Key: key}))
	}
	difference, err := before.DiffValue(key, after)
	if difference == nil {
		return []catalog.Difference{}, err
	}
	return []catalog.Difference{*difference}, nil
}

// changesOf finds the last revisions up to c that changed an entry or a value, or anything if there is no key.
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
	if len(revisions) > 0 {
		return revisions, nil
	}
	value, err := c.Snapshot().Value(key)
	for err == nil && len(revisions) < limit {
		var revision store.Revision
		if revision, err = s.lastChange(ctx, c, value); err != nil {
			return nil, err
		}
		if revisions = append(revisions, revision); revision.Number == 1 {
			break
		}
		if c, err = s.numbered(ctx, revision.Number-1); err != nil {
			return nil, err
		}
		if value, err = c.Snapshot().Value(key); problem.IsRefusal(err) {
			// That revision brought the value in.
			return revisions, nil
		}
	}
	return revisions, err
}

// setBy is the revision that gave a value what it is at revision upTo. The key is an engine.Parameter's.
func (s *Service) setBy(ctx context.Context, key string, upTo int64) (store.Revision, error) {
	c, err := s.numbered(ctx, upTo)
	if err != nil {
		return store.Revision{}, err
	}
	number, err := s.lastStated(ctx, c, key)
	if err != nil {
		return store.Revision{}, err
	}
	return s.db.Revision(ctx, number)
}

// lastChange finds the revision since which a value, inherited or not, has been what it is in c.
func (s *Service) lastChange(ctx context.Context, c *Catalog, value *catalog.Value) (store.Revision, error) {
	var since int64
	for _, key := range slices.Compact([]string{value.Key, value.StatedAt}) {
		number, err := s.lastStated(ctx, c, key)
		if err != nil {
			return store.Revision{}, err
		}
		since = max(since, number)
	}
	// A later change to what inherits from what can have brought the value in. Halving finds it.
	for low, high, probe := since, c.Revision.Number, since; low < high; probe = (low + high) / 2 {
		then, err := s.snapshotAt(ctx, probe)
		if err != nil {
			return store.Revision{}, err
		}
		difference, err := then.DiffValue(value.Key, c.Snapshot())
		if err != nil {
			return store.Revision{}, err
		}
		if difference == nil {
			high = probe
		} else {
			low = probe + 1
		}
		since = high
	}
	return s.db.Revision(ctx, since)
}

// lastStated finds the last revision up to c that changed what one entry says under a value's key, or else made the entry.
func (s *Service) lastStated(ctx context.Context, c *Catalog, key string) (int64, error) {
	entry, statement, err := c.Snapshot().Statement(key)
	if err != nil {
		return 0, err
	}
	since, now := c.Revision.Number+1, ""
	for page := 4; ; page = min(4*page, 256) {
		versions, err := s.db.Versions(ctx, entry, since, page)
		if err != nil || len(versions) == 0 {
			return since, err
		}
		for _, version := range versions {
			if len(version.Body) == 0 {
				return since, nil
			}
			root, err := document.ParseStored(version.Body)
			if err != nil {
				return 0, audit.Altered("the catalog entry %s of revision %d cannot be read", entry, version.Revision)
			}
			then := statement(root)
			if now != "" && then != now {
				return since, nil
			}
			since, now = version.Revision, then
		}
	}
}
