package service

import (
	"context"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
)

// SetRequest changes one value.
type SetRequest struct {
	catalog.Setting
	Reason string `json:"reason"`
	Terms
}

// Set changes one value of the catalog.
func (s *Service) Set(ctx context.Context, request SetRequest) (*Published, error) {
	var notes []string
	var seen *Catalog
	published, err := s.commit(ctx, "set", request.Reason, request.Terms, func(parent *Catalog) (changes []catalog.Entry, err error) {
		seen = parent
		changes, notes, err = parent.Snapshot().Set(request.Setting)
		return changes, err
	})
	if err == nil && len(published.Changed) == 0 {
		err = s.checkUntouched(ctx, request.Setting, seen, published.Revision)
	}
	if err != nil {
		return nil, err
	}
	published.Notes = notes
	return published, nil
}

// checkUntouched finds the conflicts that a merge lets pass: a setting that restates the parent's value, or another's
// change to it. Its author has not seen that change either.
func (s *Service) checkUntouched(ctx context.Context, setting catalog.Setting, parent *Catalog, head int64) error {
	now, err := s.snapshotAt(ctx, head)
	if err != nil {
		return err
	}
	since, err := parent.Snapshot().DiffValue(strings.TrimSpace(setting.Key), now)
	if since == nil {
		return err
	}
	return conflictsSince(parent.Revision.Number, []catalog.Conflict{{Key: since.Key, Was: since.Old, Kept: since.New, Incoming: setting.Value}})
}

// RemoveRequest names entries to take out of the catalog.
type RemoveRequest struct {
	Keys   []string `json:"keys"`
	Reason string   `json:"reason"`
	Terms
}

// Remove makes a revision without some entries. Earlier revisions keep them.
func (s *Service) Remove(ctx context.Context, request RemoveRequest) (*Published, error) {
	return s.commit(ctx, "remove", request.Reason, request.Terms, func(parent *Catalog) ([]catalog.Entry, error) {
		var changes []catalog.Entry
		var problems problem.List
		seen := map[string]bool{}
		for _, key := range request.Keys {
			if _, err := parent.Snapshot().Entry(key); err != nil {
				problems.Add(err)
			} else if !seen[key] {
				changes, seen[key] = append(changes, catalog.Entry{Key: key}), true
			}
		}
		return changes, problems.Err()
	})
}
