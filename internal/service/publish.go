package service

import (
	"context"
	"maps"
	"slices"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
)

// CheckRequest holds catalog files to check against the newest revision.
type CheckRequest struct {
	Files []catalog.File `json:"files"`
	// Prune takes the files for the whole catalog.
	Prune bool `json:"prune,omitempty"`
}

// Checked lists the entries in files that passed their check.
type Checked struct {
	Entries []string `json:"entries"`
	// Changed lists the entries that publishing the files would change.
	Changed []string `json:"changed"`
	// Notes are those that publishing them would give.
	Notes []string `json:"notes,omitempty"`
}

// Check reports everything that would stand against publishing the files.
func (s *Service) Check(ctx context.Context, request CheckRequest) (*Checked, error) {
	head, err := s.head(ctx)
	if err != nil {
		return nil, err
	}
	entries, err := catalog.ReadFiles(request.Files)
	changes := entries
	if request.Prune && err == nil {
		changes = pruning(head.Snapshot(), entries)
	}
	problems := problem.From(err)
	problems.Add(head.CheckChanges(ctx, changes))
	if err := problems.Err(); err != nil {
		return nil, err
	}
	changes = effective(head.Snapshot(), changes)
	notes, err := head.Snapshot().PriceNotes(changes)
	if err != nil {
		return nil, err
	}
	return &Checked{Entries: keysOf(entries), Changed: keysOf(changes), Notes: notes}, nil
}

func keysOf(entries []catalog.Entry) []string {
	keys := make([]string, len(entries))
	for i, entry := range entries {
		keys[i] = entry.Key
	}
	return keys
}

// pruning adds to entries the removal of all others.
func pruning(snapshot *catalog.Snapshot, entries []catalog.Entry) []catalog.Entry {
	others := maps.Clone(snapshot.Manifest())
	for _, entry := range entries {
		delete(others, entry.Key)
	}
	for _, key := range slices.Sorted(maps.Keys(others)) {
		entries = append(slices.Clip(entries), catalog.Entry{Key: key})
	}
	return entries
}

// PublishRequest holds catalog files to publish, or to propose.
type PublishRequest struct {
	Files  []catalog.File `json:"files"`
	Reason string         `json:"reason"`
	// Prune takes the files for the whole catalog, and removes every entry that they lack.
	Prune bool `json:"prune,omitempty"`
	Terms
}

// Publish checks the files and makes one revision of them.
func (s *Service) Publish(ctx context.Context, request PublishRequest) (*Published, error) {
	entries, err := catalog.ReadFiles(request.Files)
	if err != nil {
		return nil, err
	}
	var notes []string
	published, err := s.commit(ctx, "publish", request.Reason, request.Terms, func(parent *Catalog) (_ []catalog.Entry, err error) {
		before := parent.Snapshot()
		if request.Prune {
			entries = pruning(before, entries)
		}
		notes, err = before.PriceNotes(effective(before, entries))
		return entries, err
	})
	if err != nil {
		return nil, err
	}
	published.Notes = notes
	return published, nil
}
