package service

import (
	"context"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
)

// CheckRequest holds catalog files to check against the newest revision.
type CheckRequest struct {
	Files []catalog.File `json:"files"`
}

// Checked lists the entries in files that passed their check.
type Checked struct {
	Entries []string `json:"entries"`
	// Changed lists those that differ from the catalog's.
	Changed []string `json:"changed"`
}

// Check reports everything that would stand against publishing the files.
func (s *Service) Check(ctx context.Context, request CheckRequest) (*Checked, error) {
	head, err := s.head(ctx)
	if err != nil {
		return nil, err
	}
	entries, err := catalog.ReadFiles(request.Files)
	problems := problem.From(err)
	problems.Add(head.CheckChanges(ctx, entries))
	if err := problems.Err(); err != nil {
		return nil, err
	}
	return &Checked{Entries: keysOf(entries), Changed: keysOf(effective(head.Snapshot(), entries))}, nil
}

func keysOf(entries []catalog.Entry) []string {
	keys := make([]string, len(entries))
	for i, entry := range entries {
		keys[i] = entry.Key
	}
	return keys
}

// PublishRequest holds catalog files to publish.
type PublishRequest struct {
	Files  []catalog.File `json:"files"`
	Reason string         `json:"reason"`
}

// Publish checks the files and makes one revision of them.
func (s *Service) Publish(ctx context.Context, request PublishRequest) (*Published, error) {
	entries, err := catalog.ReadFiles(request.Files)
	if err != nil {
		return nil, err
	}
	return s.commit(ctx, "publish", request.Reason, func(*Catalog) ([]catalog.Entry, error) { return entries, nil })
}
