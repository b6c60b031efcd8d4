package service

import (
	"context"
	"encoding/json"
	"maps"
	"slices"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/store"
)

// historyCheck rebuilds the catalog's history from the log, and holds the catalog's tables to it.
type historyCheck struct {
	db *store.DB
	// head was the newest revision before the log was read, so the log must account for it.
	head     int64
	manifest catalog.Manifest
	// digests holds each revision's by its number. There is no revision 0, and so no digest.
	digests []string
	changes int64
}

func newHistoryCheck(ctx context.Context, db *store.DB) (*historyCheck, error) {
	head, err := db.Head(ctx)
	return &historyCheck{db: db, head: head.Number, manifest: catalog.Manifest{}, digests: []string{""}}, err
}

func (h *historyCheck) revisions() int64 { return int64(len(h.digests) - 1) }

func (h *historyCheck) record(ctx context.Context, r *audit.Record) error {
	if madeRevision(r) {
		if err := h.revision(ctx, r); err != nil {
			return err
		}
	}
	if n := r.Catalog.Revision; n < 0 || n > h.revisions() || h.digests[n] != r.Catalog.Digest {
		return audit.Altered("audit record %d (id %q) names a catalog revision %d that the log before it did not make", r.Index, r.ID, n)
	}
	return nil
}

func madeRevision(r *audit.Record) bool { return r.Kind == audit.KindCatalog && r.Outcome == audit.OK }

func (h *historyCheck) revision(ctx context.Context, r *audit.Record) error {
	number := h.revisions() + 1
	var body CatalogBody
	if json.Unmarshal(r.Body, &body) != nil || r.Catalog.Revision != number {
		return audit.Altered("audit record %d (id %q) should make catalog revision %d, and does not", r.Index, r.ID, number)
	}
	stored, err := h.db.Revision(ctx, number)
	if problem.Has(err, problem.NotFound) {
		return audit.Altered("catalog revision %d, which audit record %d made, is missing", number, r.Index)
	}
	if err != nil {
		return err
	}
	for what, same := range map[string]bool{
		"digest": stored.Digest == r.Catalog.Digest, "parent": stored.Parent == number-1, "time": stored.Time.Equal(r.Time),
		"author": stored.Author == store.Text(r.Actor), "record": stored.LogIndex == r.Index,
		// JSON and the column put different numbers of marks in place of bytes that are not text.
		"reason": stored.Reason == store.Text(body.Reason) || stored.Reason == store.Text(r.Name),
	} {
		if !same {
			return audit.Altered("catalog revision %d has another %s than audit record %d gave it", number, what, r.Index)
		}
	}
	if err := h.apply(ctx, r, body.Changes); err != nil {
		return err
	}
	h.digests = append(h.digests, h.manifest.Digest())
	return nil
}

// apply holds a revision's stored changes and entries to the logged ones, and makes them in the manifest.
func (h *historyCheck) apply(ctx context.Context, r *audit.Record, logged map[string]string) error {
	number := r.Catalog.Revision
	stored, err := h.db.Changes(ctx, number)
	if err != nil {
		return err
	}
	unseen := maps.Clone(logged)
	for _, change := range stored {
		if digest, ok := unseen[change.Key]; !ok || digest != change.Digest {
			return audit.Altered("catalog revision %d has a change to %s that audit record %d did not make", number, problem.Shorten(change.Key), r.Index)
		}
		delete(unseen, change.Key)
		if delete(h.manifest, change.Key); change.Digest == "" {
			continue
		}
		h.manifest[change.Key] = change.Digest
		body, err := h.db.Entry(ctx, change.Digest)
		switch {
		case problem.Has(err, problem.NotFound):
			return audit.Altered("the catalog entry %s of revision %d is missing", change.Key, number)
		case err != nil:
			return err
		case audit.EntryDigest(body) != change.Digest:
			return audit.Altered("the catalog entry %s of revision %d does not match its digest", change.Key, number)
		}
	}
	if len(unseen) > 0 {
		return audit.Altered("catalog revision %d lacks the change to %s that audit record %d made", number, slices.Min(slices.Collect(maps.Keys(unseen))), r.Index)
	}
	h.changes += int64(len(stored))
	return nil
}

// finish looks for rows that no record accounts for, and returns the number of entries.
func (h *historyCheck) finish(ctx context.Context) (entries int64, err error) {
	if h.head > h.revisions() {
		return 0, audit.Altered("catalog revision %d was made by no audit record", h.head)
	}
	rows, err := h.db.CountCatalog(ctx, h.revisions())
	if err != nil {
		return 0, err
	}
	if rows != (store.CatalogRows{Revisions: h.revisions(), Changes: h.changes}) {
		return 0, audit.Altered("the catalog holds revisions or changes that no audit record made")
	}
	unlisted, err := h.db.UnlistedKeys(ctx)
	if err != nil {
		return 0, err
	}
	if len(unlisted) > 0 {
		return 0, audit.Altered("%s is missing from the catalog's list of keys", problem.Shorten(unlisted[0]))
	}
	err = h.db.EachEntry(ctx, func(digest string, body []byte) error {
		if entries++; audit.EntryDigest(body) != digest {
			return audit.Altered("the catalog entry stored under %q does not match that digest", problem.Shorten(digest))
		}
		return nil
	})
	return entries, err
}
