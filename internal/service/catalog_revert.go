package service

import (
	"context"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
)

// RevertRequest undoes one revision, or all since one. It has one of Revision and To, each a number or a tag.
type RevertRequest struct {
	// Revision is undone, and what others changed since is kept.
	Revision string `json:"revision,omitempty"`
	// To is the revision that the whole catalog goes back to.
	To     string `json:"to,omitempty"`
	Reason string `json:"reason"`
	Terms
}

// Revert makes a new revision that undoes earlier ones. The history keeps them.
func (s *Service) Revert(ctx context.Context, request RevertRequest) (*Published, error) {
	if (strings.TrimSpace(request.Revision) == "") == (strings.TrimSpace(request.To) == "") {
		return nil, problem.New(problem.Invalid, "name one revision to undo, or one to go back to").WithHint("write revert 7, or revert --to 6")
	}
	a := &amendment{CatalogBody: CatalogBody{Action: "revert", Reason: request.Reason}}
	return s.amend(ctx, a, request.Terms, func(parent *Catalog) ([]catalog.Entry, error) {
		if request.To == "" {
			return s.undo(ctx, a, request.Revision)
		}
		target, err := s.revisionAt(ctx, At{Revision: request.To})
		if err != nil {
			return nil, err
		}
		if err := s.restoreBaseline(ctx, a, target.Revision.Number); err != nil {
			return nil, err
		}
		return changesTo(parent.Snapshot(), target.Snapshot())
	})
}

func (s *Service) undo(ctx context.Context, a *amendment, name string) ([]catalog.Entry, error) {
	undone, err := s.revisionAt(ctx, At{Revision: name})
	if err != nil {
		return nil, err
	}
	number := undone.Revision.Number
	if number == 1 {
		return nil, problem.New(problem.Invalid, "revision 1 is the shipped catalog, and cannot be undone").WithHint("to go back to it, write revert --to 1")
	}
	before, err := s.snapshotAt(ctx, number-1)
	if err != nil {
		return nil, err
	}
	changes, conflicts, err := a.parent.Snapshot().Merge(undone.Snapshot(), before)
	if err != nil {
		return nil, err
	}
	if len(conflicts) > 0 {
		return nil, conflictsSince(number, conflicts)
	}
	current, err := s.db.Baseline(ctx, a.parent.Revision.Number)
	if err == nil && current == undone.Revision.LogIndex {
		err = s.restoreBaseline(ctx, a, number-1)
	}
	return changes, err
}

// restoreBaseline lets an upgrade that is undone be made again, where it would otherwise pass for the organisation's edits.
func (s *Service) restoreBaseline(ctx context.Context, a *amendment, revision int64) error {
	now, err := s.baselineAt(ctx, a.parent.Revision.Number)
	if err != nil {
		return err
	}
	then, err := s.baselineAt(ctx, revision)
	if err == nil && then.Manifest.Digest() != now.Manifest.Digest() {
		a.Baseline = then
	}
	return err
}
