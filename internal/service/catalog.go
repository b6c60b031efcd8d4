package service

import (
	"context"
	"encoding/json"
	"fmt"
	"sync"
	"time"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/store"
	"github.com/costwright/costwright/registry"
)

// Catalog is one revision, ready to cost estimates against.
type Catalog struct {
	*registry.Registry
	Revision store.Revision
	// Trial is laid over the revision, if a proposal is being tried.
	Trial *Trial
}

// Trial is a proposal's changes. A record holds them whole, so that it replays whatever becomes of the proposal.
type Trial struct {
	Proposal string `json:"proposal"`
	// Entries maps each changed key to its entry, or to null if it is removed.
	Entries map[string]json.RawMessage `json:"entries"`
}

// Over lays the trial on a snapshot. A nil trial changes nothing.
func (t *Trial) Over(snapshot *catalog.Snapshot) (*catalog.Snapshot, error) {
	if t == nil {
		return snapshot, nil
	}
	var changes []catalog.Entry
	for key, body := range t.Entries {
		root, err := document.ParseStored(body)
		if err != nil {
			return nil, err
		}
		if root.IsNull() {
			root = nil
		}
		changes = append(changes, catalog.Entry{Key: key, Document: root})
	}
	return snapshot.With(changes...), nil
}

// WarnProposal marks a result that was costed against a proposal.
const WarnProposal = "proposal"

// warnings is what a result must say of the trial, if there is one.
func (t *Trial) warnings(revision int64) []engine.Warning {
	if t == nil {
		return nil
	}
	return []engine.Warning{{Code: WarnProposal, Message: fmt.Sprintf("costed with proposal %s laid over revision %d", t.Proposal, revision)}}
}

// logged is the revision as a record names it.
func (c *Catalog) logged() audit.Catalog {
	return audit.Catalog{Revision: c.Revision.Number, Digest: c.Revision.Digest}
}

// withTrial lays a proposal's changes, if there are any, over a revision.
func (s *Service) withTrial(c *Catalog, trial *Trial) (*Catalog, error) {
	if trial == nil {
		return c, nil
	}
	snapshot, err := trial.Over(c.Snapshot())
	if err != nil {
		return nil, err
	}
	return &Catalog{Registry: registry.New(snapshot, s.plugins), Revision: c.Revision, Trial: trial}, nil
}

// head is the newest revision. It asks the database every time, so that a publish elsewhere is seen at once.
func (s *Service) head(ctx context.Context) (*Catalog, error) {
	revision, err := s.db.SharedHead(ctx)
	if err == nil && revision.Number == 0 {
		revision, err = s.seed(ctx)
	}
	if err != nil {
		return nil, err
	}
	return s.open(ctx, revision)
}

// numbered is the revision with a number.
func (s *Service) numbered(ctx context.Context, number int64) (*Catalog, error) {
	if c := s.catalogs.get(number); c != nil {
		return c, nil
	}
	if _, err := s.head(ctx); err != nil {
		return nil, err
	}
	revision, err := s.db.Revision(ctx, number)
	if err != nil {
		return nil, err
	}
	return s.open(ctx, revision)
}

func (s *Service) open(ctx context.Context, revision store.Revision) (*Catalog, error) {
	// A database restored from a backup may reuse a number.
	if c := s.catalogs.get(revision.Number); c != nil && c.Revision.Digest == revision.Digest {
		return c, nil
	}
	manifest, err := s.db.Manifest(ctx, revision.Number)
	if err != nil {
		return nil, err
	}
	if catalog.Manifest(manifest).Digest() != revision.Digest {
		return nil, problem.New(problem.Mismatch, "the entries of catalog revision %d do not match its digest", revision.Number).
			WithHint("run `engine audit verify`, and restore the database from a backup")
	}
	c := &Catalog{Registry: registry.New(catalog.NewSnapshot(manifest, s.loadEntry), s.plugins), Revision: revision}
	s.catalogs.put(c)
	return c, nil
}

// loadEntry has a context of its own, since a snapshot outlives the request that opened it.
func (s *Service) loadEntry(digest string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	body, err := s.db.Entry(ctx, digest)
	if problem.Has(err, problem.NotFound) {
		return nil, problem.New(problem.Mismatch, "the catalog entry with digest %s is missing from the database", digest).
			WithHint("run `engine audit verify`, and restore the database from a backup")
	}
	return body, err
}

// catalogCache keeps a few revisions with their compiled methods.
type catalogCache struct {
	mu     sync.Mutex
	recent []*Catalog
}

func (c *catalogCache) get(number int64) *Catalog {
	c.mu.Lock()
	defer c.mu.Unlock()
	for i := len(c.recent) - 1; i >= 0; i-- {
		if c.recent[i].Revision.Number == number {
			return c.recent[i]
		}
	}
	return nil
}

func (c *catalogCache) put(opened *Catalog) {
	const most = 16
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.recent = append(c.recent, opened); len(c.recent) > most {
		c.recent = c.recent[1:]
	}
}
