package service

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/store"
)

// Terms are what any request to change the catalog may add.
type Terms struct {
	// Parent is the revision that the author saw; 0 is the newest. What others have changed since is kept, and a
	// change to the same thing is a conflict.
	Parent int64 `json:"parent,omitempty"`
	// Propose makes a proposal in place of a revision.
	Propose bool `json:"propose,omitempty"`
	// DryRun checks the change and says what it would do, and stores nothing.
	DryRun bool `json:"dry_run,omitempty"`
}

// CatalogBody is the body of a record that made a revision, or of a decision that made none.
type CatalogBody struct {
	// Action is the command's name: publish, set, revert…
	Action string `json:"action"`
	Reason string `json:"reason"`
	// Changes maps each changed key to its new entry's digest, which is empty for a removal.
	Changes map[string]string `json:"changes"`
	// Proposal is the one that the record's actor decided on, and Remark what they said.
	Proposal string `json:"proposal,omitempty"`
	Remark   string `json:"remark,omitempty"`
	// Baseline is what later upgrades merge from, if this record changes that.
	Baseline *Baseline `json:"baseline,omitempty"`
}

// Published is what a change to the catalog did.
type Published struct {
	// ID is the audit record. It is empty if there was nothing to record.
	ID string `json:"id,omitempty"`
	// Revision is the one that was made or, if none was, the one that stands.
	Revision int64  `json:"revision"`
	Digest   string `json:"digest"`
	// Proposal is set if a proposal was made in place of a revision.
	Proposal    string               `json:"proposal,omitempty"`
	DryRun      bool                 `json:"dry_run,omitempty"`
	Changed     []string             `json:"changed"`
	Differences []catalog.Difference `json:"differences"`
	// Notes say what the author should know, such as a basis whose own price comes first.
	Notes []string `json:"notes,omitempty"`
	// Conflicts are where an upgrade kept the organisation's own edits.
	Conflicts []catalog.Conflict `json:"conflicts,omitempty"`
}

// edit works out the entries to change on the revision that the author saw.
type edit func(parent *Catalog) ([]catalog.Entry, error)

// amendment is a change on its way into the catalog.
type amendment struct {
	CatalogBody
	parent  *Catalog
	entries []catalog.Entry
	// shipped holds the baseline's entries, where they may not be stored yet.
	shipped []catalog.Entry
}

// commit is the one way in which the catalog changes. It checks the changes, and makes no revision if there are none.
func (s *Service) commit(ctx context.Context, action, reason string, terms Terms, change edit) (*Published, error) {
	return s.amend(ctx, &amendment{CatalogBody: CatalogBody{Action: action, Reason: reason}}, terms, change)
}

// amend is commit for an edit that adds to the amendment.
func (s *Service) amend(ctx context.Context, a *amendment, terms Terms, change edit) (_ *Published, err error) {
	if !terms.DryRun {
		if err := needReason(a.Reason, "a change to the catalog"); err != nil {
			return nil, err
		}
	}
	if !terms.DryRun && !terms.Propose {
		if err := checkUnreviewed(ctx, s.db); err != nil {
			return nil, err
		}
	}
	if terms.Parent == 0 {
		a.parent, err = s.head(ctx)
	} else {
		a.parent, err = s.numbered(ctx, terms.Parent)
	}
	if err != nil {
		return nil, err
	}
	if a.entries, err = change(a.parent); err != nil {
		return nil, err
	}
	// Review may be switched on meanwhile.
	return s.land(ctx, a, terms, func(ctx context.Context, tx store.Querier, _ *audit.Record) error { return checkUnreviewed(ctx, tx) })
}

func needReason(reason, what string) error {
	if strings.TrimSpace(reason) == "" {
		return problem.New(problem.Missing, "%s needs a reason", what).WithHint(`say why, with -m "…"`)
	}
	return nil
}

// land merges an amendment onto the head and checks it there, again if another revision gets in first.
// The guard runs in the transaction that publishes it.
func (s *Service) land(ctx context.Context, a *amendment, terms Terms, guard audit.Step) (*Published, error) {
	for {
		head, err := s.head(ctx)
		if err != nil {
			return nil, err
		}
		changes, err := a.onto(head)
		if err != nil {
			return nil, err
		}
		if err := head.CheckChanges(ctx, changes); err != nil {
			return nil, err
		}
		published := &Published{
			Revision: head.Revision.Number, Digest: head.Revision.Digest, DryRun: terms.DryRun, Changed: keysOf(changes),
		}
		slices.Sort(published.Changed)
		if published.Differences, err = head.Snapshot().Diff(head.Snapshot().With(changes...)); err != nil {
			return nil, err
		}
		switch {
		case terms.DryRun, len(changes) == 0 && a.Baseline == nil && a.Proposal == "":
		case terms.Propose:
			published.ID, published.Proposal, err = s.propose(ctx, a, head, changes)
		default:
			var header audit.Header
			header, err = s.addRevision(ctx, a, head.logged(), head.Snapshot(), changes, guard)
			published.ID, published.Revision, published.Digest = header.ID, header.Catalog.Revision, header.Catalog.Digest
		}
		if err == nil {
			return published, nil
		}
		if !errors.Is(err, store.ErrStaleParent) {
			return nil, err
		}
	}
}

// onto gives the changes that the amendment makes to a revision, which need not be its parent.
func (a *amendment) onto(c *Catalog) ([]catalog.Entry, error) {
	base := a.parent.Snapshot()
	if c.Revision.Digest == a.parent.Revision.Digest {
		return effective(base, a.entries), nil
	}
	changes, conflicts, err := c.Snapshot().Merge(base, base.With(a.entries...))
	if err != nil {
		return nil, err
	}
	return effective(c.Snapshot(), changes), conflictsSince(a.parent.Revision.Number, conflicts)
}

func conflictsSince(revision int64, conflicts []catalog.Conflict) error {
	var problems problem.List
	text := func(text string) string { return cmp.Or(problem.Shorten(text), "nothing") }
	for _, c := range conflicts {
		problems.Add(problem.New(problem.Conflict, "%s has changed since revision %d, from %s to %s; this would make it %s",
			c.Key, revision, text(c.Was), text(c.Kept), text(c.Incoming)).
			WithHint("`engine catalog log` says who changed it and why; if yours is still right, make the change again on the newest revision"))
	}
	return problems.Err()
}

// effective drops the changes that would leave an entry as it is.
func effective(snapshot *catalog.Snapshot, changes []catalog.Entry) []catalog.Entry {
	return slices.DeleteFunc(slices.Clone(changes), func(e catalog.Entry) bool {
		return digestOf(e) == snapshot.Manifest()[e.Key]
	})
}
