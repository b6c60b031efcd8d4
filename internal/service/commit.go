package service

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/store"
)

// CatalogBody is the body of a record that made a revision.
type CatalogBody struct {
	// Action is the command's name: publish, set, revert…
	Action string `json:"action"`
	Reason string `json:"reason"`
	// Changes maps each changed key to its new entry's digest, which is empty for a removal.
	Changes map[string]string `json:"changes"`
}

// Published is what a change to the catalog did.
type Published struct {
	// ID is the audit record. It is empty if nothing changed, and Revision is then the one that stands.
	ID       string   `json:"id,omitempty"`
	Revision int64    `json:"revision"`
	Digest   string   `json:"digest"`
	Changed  []string `json:"changed"`
}

// edit works out the entries to change on a given head. It is called again if another revision lands first.
type edit func(head *Catalog) ([]catalog.Entry, error)

// commit is the one way in which the catalog changes. It checks the changes, and makes no revision if there are none.
func (s *Service) commit(ctx context.Context, action, reason string, change edit) (*Published, error) {
	if strings.TrimSpace(reason) == "" {
		return nil, problem.New(problem.Missing, "a change to the catalog needs a reason").WithHint(`say why, with -m "…"`)
	}
	for {
		head, err := s.head(ctx)
		if err != nil {
			return nil, err
		}
		changes, err := change(head)
		if err != nil {
			return nil, err
		}
		if changes = effective(head.Snapshot(), changes); len(changes) == 0 {
			return &Published{Revision: head.Revision.Number, Digest: head.Revision.Digest, Changed: []string{}}, nil
		}
		if err := head.CheckChanges(ctx, changes); err != nil {
			return nil, err
		}
		published, err := s.addRevision(ctx, head.Revision.Number, head.Snapshot(), action, reason, changes)
		if !errors.Is(err, store.ErrStaleParent) {
			return published, err
		}
	}
}

// effective drops the changes that would leave an entry as it is.
func effective(snapshot *catalog.Snapshot, changes []catalog.Entry) []catalog.Entry {
	return slices.DeleteFunc(slices.Clone(changes), func(e catalog.Entry) bool {
		return digestOf(e) == snapshot.Manifest()[e.Key]
	})
}

func digestOf(change catalog.Entry) string {
	if change.Document == nil {
		return ""
	}
	return change.Digest()
}

func (s *Service) addRevision(ctx context.Context, parent int64, base *catalog.Snapshot, action, reason string, changes []catalog.Entry) (*Published, error) {
	body := CatalogBody{Action: action, Reason: reason, Changes: map[string]string{}}
	rows := make([]store.Change, len(changes))
	for i, change := range changes {
		if rows[i] = (store.Change{Key: change.Key, Digest: digestOf(change)}); change.Document != nil {
			rows[i].Body = change.Body()
		}
		body.Changes[change.Key] = rows[i].Digest
	}
	made := audit.Catalog{Revision: parent + 1, Digest: base.With(changes...).Manifest().Digest()}
	encoded, err := json.Marshal(body)
	if err != nil {
		return nil, err
	}
	record := &audit.Record{Header: newHeader(ctx, audit.KindCatalog, made), Body: encoded}
	record.Name = reason
	if err := s.log.Append(ctx, record, audit.AddRevision(reason, rows)); err != nil {
		return nil, err
	}
	return &Published{ID: record.ID, Revision: made.Revision, Digest: made.Digest, Changed: slices.Sorted(maps.Keys(body.Changes))}, nil
}

// seed makes the shipped catalog revision 1. Of several processes that try at once, one does.
func (s *Service) seed(ctx context.Context) (store.Revision, error) {
	var entries []catalog.Entry
	for key := range catalog.Shipped().Manifest() {
		entry, err := catalog.Shipped().Entry(key)
		if err != nil {
			return store.Revision{}, err
		}
		entries = append(entries, entry)
	}
	_, err := s.addRevision(WithActor(ctx, "costwright"), 0, catalog.NewSnapshot(nil, nil), "seed", "The shipped catalog", entries)
	if err != nil && !errors.Is(err, store.ErrStaleParent) {
		return store.Revision{}, err
	}
	return s.db.Head(ctx)
}
