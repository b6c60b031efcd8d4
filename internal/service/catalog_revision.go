package service

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/store"
)

func digestOf(change catalog.Entry) string {
	if change.Document == nil {
		return ""
	}
	return change.Digest()
}

func storedChanges(changes []catalog.Entry) []store.Change {
	rows := make([]store.Change, len(changes))
	for i, change := range changes {
		if rows[i] = (store.Change{Key: change.Key, Digest: digestOf(change)}); change.Document != nil {
			rows[i].Body = change.Body()
		}
	}
	return rows
}

// addRevision logs an amendment. One that changes no entry is logged as a decision, and makes no revision.
func (s *Service) addRevision(ctx context.Context, a *amendment, head audit.Catalog, base *catalog.Snapshot, changes []catalog.Entry,
	steps ...audit.Step,
) (audit.Header, error) {
	body, rows := a.CatalogBody, storedChanges(changes)
	body.Changes = map[string]string{}
	for _, row := range rows {
		body.Changes[row.Key] = row.Digest
	}
	header := newHeader(ctx, kindDecision, head)
	if header.Name = a.Reason; len(changes) > 0 {
		header.Kind = audit.KindCatalog
		header.Catalog = audit.Catalog{Revision: head.Revision + 1, Digest: base.With(changes...).Manifest().Digest()}
		steps = append(steps, audit.AddRevision(a.Reason, rows))
	}
	if a.Baseline != nil {
		steps = append(steps, a.storeShipped, func(ctx context.Context, tx store.Querier, r *audit.Record) error {
			return store.AddBaseline(ctx, tx, r.Index, r.Catalog.Revision)
		})
	}
	return header, s.logAct(ctx, header, body, steps...)
}

func (a *amendment) storeShipped(ctx context.Context, tx store.Querier, _ *audit.Record) error {
	return store.AddEntries(ctx, tx, storedChanges(a.shipped))
}

// logAct logs something that was done to the catalog.
func (s *Service) logAct(ctx context.Context, header audit.Header, body any, steps ...audit.Step) error {
	encoded, err := json.Marshal(body)
	if err != nil {
		return err
	}
	return s.log.Append(ctx, &audit.Record{Header: header, Body: encoded}, steps...)
}

// seed makes the shipped catalog revision 1. Of several processes that try at once, one does.
func (s *Service) seed(ctx context.Context) (store.Revision, error) {
	entries, err := entriesOf(catalog.Shipped())
	if err != nil {
		return store.Revision{}, err
	}
	a := &amendment{CatalogBody: CatalogBody{Action: "seed", Reason: "The shipped catalog"}}
	_, err = s.addRevision(WithActor(ctx, "costwright"), a, audit.Catalog{}, catalog.NewSnapshot(nil, nil), entries)
	if err != nil && !errors.Is(err, store.ErrStaleParent) {
		return store.Revision{}, err
	}
	return s.db.Head(ctx)
}

func entriesOf(snapshot *catalog.Snapshot) ([]catalog.Entry, error) {
	var entries []catalog.Entry
	for key := range snapshot.Manifest() {
		entry, err := snapshot.Entry(key)
		if err != nil {
			return nil, err
		}
		entries = append(entries, entry)
	}
	return entries, nil
}
