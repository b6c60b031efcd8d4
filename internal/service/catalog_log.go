package service

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/costwright/costwright/catalog"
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
