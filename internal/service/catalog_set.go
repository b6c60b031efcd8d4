package service

import (
	"context"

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
	published, err := s.commit(ctx, "set", request.Reason, request.Terms, func(parent *Catalog) (changes []catalog.Entry, err error) {
		if changes, notes, err = parent.Snapshot().Set(request.Setting); err == nil && len(effective(parent.Snapshot(), changes)) == 0 {
			err = s.checkStillStands(ctx, parent, request.Key)
		}
		return changes, err
	})
	if err != nil {
		return nil, err
	}
	published.Notes = notes
	return published, nil
}

// checkStillStands refuses to restate a value that has since been changed, which no merge would notice.
func (s *Service) checkStillStands(ctx context.Context, parent *Catalog, key string) error {
	head, err := s.head(ctx)
	if err != nil {
		return err
	}
	since, err := parent.Snapshot().DiffValue(key, head.Snapshot())
	if since == nil {
		return err
	}
	return conflictsSince(parent.Revision.Number, []catalog.Conflict{{Key: since.Key, Was: since.Old, Kept: since.New, Incoming: since.Old}})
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
