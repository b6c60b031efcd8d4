package service

import (
	"context"
	"encoding/json"
	"strings"
	"sync"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/registry"
)

// Exported is a record's evidence.
type Exported struct {
	// Bundle is the file's content.
	Bundle *audit.Bundle `json:"bundle"`
	// Key is the public key that signed it. NewKey is true if there was none, and it was just made.
	Key    string `json:"key"`
	NewKey bool   `json:"new_key,omitempty"`
}

// ExportRecord gathers what is needed to check a record without the database. It refuses one that does not replay.
func (s *Service) ExportRecord(ctx context.Context, request RecordRequest) (*Exported, error) {
	shown, err := s.ShowRecord(ctx, request)
	if err != nil {
		return nil, err
	}
	bundle := &audit.Bundle{
		Format: audit.BundleFormat, ID: strings.TrimSpace(request.ID), Record: shown.Bytes,
		Manifest: catalog.Manifest{}, Entries: map[string]json.RawMessage{},
	}
	if shown.Catalog.Revision != 0 {
		if err := s.addCatalog(ctx, bundle, shown); err != nil {
			return nil, err
		}
	}
	signed, err := s.Checkpoint(ctx, CheckpointRequest{})
	if err != nil {
		return nil, err
	}
	bundle.Checkpoint = signed.Signed
	if bundle.Proof, err = s.log.Prove(ctx, &shown.Record, &signed.Checkpoint); err != nil {
		return nil, err
	}
	// What is handed out has passed the reader, with its limit, as a file.
	file, err := json.MarshalIndent(bundle, "", "  ")
	if err != nil {
		return nil, err
	}
	read, err := audit.ReadBundle(file)
	if err == nil {
		_, err = read.Check(signed.Key)
	}
	if err != nil {
		return nil, err
	}
	return &Exported{Bundle: bundle, Key: signed.Key, NewKey: signed.NewKey}, nil
}

// addCatalog puts in the record's manifest, and the entries that it used.
func (s *Service) addCatalog(ctx context.Context, bundle *audit.Bundle, shown *ShownRecord) error {
	c, err := s.catalogOf(ctx, &shown.Record, nil)
	if err != nil {
		return err
	}
	bundle.Manifest = c.Snapshot().Manifest()
	used, err := s.entriesUsed(ctx, shown, c)
	if err != nil {
		return err
	}
	for key, digest := range bundle.Manifest {
		if !used(digest) {
			continue
		}
		entry, err := c.Snapshot().Entry(key)
		if err != nil {
			return err
		}
		bundle.Entries[key] = entry.Body()
	}
	return nil
}

// entriesUsed tells by digest which entries a record made, or else which its replay reads.
func (s *Service) entriesUsed(ctx context.Context, shown *ShownRecord, c *Catalog) (func(digest string) bool, error) {
	var used sync.Map
	isUsed := func(digest string) bool { _, ok := used.Load(digest); return ok }
	if madeRevision(&shown.Record) {
		var body CatalogBody
		err := json.Unmarshal(shown.Body, &body)
		for _, digest := range body.Changes {
			used.Store(digest, nil)
		}
		return isUsed, err
	}
	watched := catalog.NewSnapshot(c.Snapshot().Manifest(), func(digest string) ([]byte, error) {
		used.Store(digest, nil)
		return s.loadEntry(digest)
	})
	var replayed Replayed
	switch err := replayed.count(shown, replayRecord(ctx, shown, catalogOn(watched, s.plugins))); {
	case err != nil:
		return nil, err
	case replayed.Mismatched > 0:
		return nil, replayed.Err()
	case replayed.Blocked > 0:
		// The replay stopped early, so any entry may be needed by one that has the plugin.
		return func(string) bool { return true }, nil
	}
	return isUsed, nil
}

// catalogOn makes a snapshot of a record's revision into the catalog that it was costed with.
func catalogOn(snapshot *catalog.Snapshot, plugins registry.Plugins) catalogOpener {
	return func(_ context.Context, record *audit.Record, trial *Trial) (*Catalog, error) {
		tried, err := trial.Over(snapshot)
		if err != nil {
			return nil, problem.New(problem.Mismatch, "the record's proposal cannot be read: %v", err)
		}
		c := &Catalog{Registry: registry.New(tried, plugins), Trial: trial}
		c.Revision.Number, c.Revision.Digest = record.Catalog.Revision, record.Catalog.Digest
		return c, nil
	}
}
